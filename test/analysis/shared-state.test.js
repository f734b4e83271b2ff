import assert from "node:assert/strict";
import { HEADLINE_LENGTH, sentencesOf } from "../../eslint-plugin/messages/headline.js";
import { lint } from "../support/lint.js";
import { asModule, describeOutcomes, each } from "./outcomes.js";

const task = (body) => each(`async (id, i) => { ${body} }`);
const method = (members, body) => `export class A { ${members} async f(ids) { ${task(body)} } }`;
const SHARES_STATE = { because: /every callback starting/ };

describe("state that the tasks share", () => {
  describeOutcomes(
    "a variable or a property",
    {
      report: [
        task("n += await get(id);"),
        task("n = n + (await get(id));"),
        task("n = Math.max(n, await get(id));"),
        task("const before = rows.total; await get(id); rows.total = before + 1;"),
        task("const { total } = rows; await get(id); rows.total = total + 1;"),
        task("n = id; await get(id); return n;"),
        task("if (flag) return; flag = await get(id);"),
        task("rows = rows.concat(await get(id));"),
        task("flag = true; if (await get(id)) flag = false;"),
        task("rows.current = id; await get(id); await put(rows);"),
        task("[n, flag] = [id, true]; await get(id); log(n);"),
        task("process.env.TARGET = id; await get(id); log(process.env.TARGET);"),
        task("Object.assign(rows, { last: id }); await get(id); return rows.last;"),
        task("const before = JSON.stringify(rows); await get(id); rows.a.b = id; return before;"),
        `let text = ""; ${task("text += id; await get(id); text += id;")} return text;`,
      ],
      fix: [
        task("n = id; const mine = n; await get(id); log(mine);"),
        task("const ticket = n++; await get(id, ticket); log(ticket);"),
        task("await get(id); n = id; log(n);"),
        task("rows.a = id; await get(id); log(rows.b);"),
        task("let row; if (flag) row = rows[id]; await get(row); log(row);"),
        task("const copy = { ...rows }; copy.last = id; await get(id); log(copy.last);"),
        task("flag = true; await get(id); flag = true;"),
        task("flag = true; try { await get(id); } finally { flag = false; }"),
      ],
    },
    SHARES_STATE,
  );

  describeOutcomes(
    "an entry",
    {
      report: [
        task("rows.set(id.name, id); await get(id); return rows.get(id.needs);"),
        task("rows[id.name] = id; await get(id); return id.needs.map((name) => rows[name]);"),
        task("rows.add(id); await get(id); return rows.size;"),
        "await Promise.all(Array(n).fill(rows).map(async (shared) => { shared.total += await get(); }));",
        task("if (id.key in rows) return; await get(id); rows[id.key] = 1;"),
        task("rows.register(id.name); await get(id); return rows.lookup(id.needs);"),
        `const out = []; ${task("out.push(id); await get(id); return `${out}`;")}`,
        task("rows.push(id); await get(id); return [...rows];"),
        task("rows[id] = 1; await get(id); return Object.keys(rows);"),
        task("rows[id] = 1; await get(id); for (const key in rows) log(key);"),
        task("rows[id] = await get(id, rows);"),
        each("(id) => get(id, rows.length).then((row) => rows.push(row))"),
        task("const sum = rows[id.kind]; await get(id); rows[id.kind] = sum + 1;"),
        task("const sum = rows[i % 4]; await get(id); rows[i % 4] = sum + 1;"),
        task("const before = rows[i - 1]; rows[i] = await get(before);"),
        task("const sum = rows.get(id) ?? 0; await get(id); rows.set(id, sum + 1);"),
        task("if (rows.has(id)) return; await get(id); rows.add(id);"),
        task("if (rows.has(id)) return; rows.add(id); await get(id); rows.delete(id);"),
        task("if (!rows.has(id.host)) rows.set(id.host, await get(id.host));"),
        `async function add(to, id) { if (id.own) to = { ...to }; to.sum += await get(id); } ${task("await add(rows, id);")}`,
        `async function add(to, id) { to = { ...to }; to.all.sum += await get(id); } ${task("await add(rows, id);")}`,
        task("const seat = rows.pop(); await get(seat); rows.push(seat);"),
        task("log(rows.get(id.needs)?.done); const row = {}; rows.set(id.name, row); await get(id); row.done = true;"),
        `const key = uuid(); ${task("rows.set(key, id); await get(id); return rows.get(key);")}`,
        task("const text = await readFile(flag); await writeFile(flag, text + id);"),
        task("const sum = await rows.get('sum'); await rows.set('sum', sum + id);"),
      ],
      fix: [
        task("rows.set(id, 'started'); await get(id); rows.set(id, `${rows.get(id)}, ended`);"),
        task("rows[id.name] = { state: 1 }; await get(id); rows[id.name].state++;"),
        task("const key = `row:${id.id}`; rows[key] = 1; await get(id); log(rows[key]);"),
        task("log(rows[`${id.kind}Scripts`].first); await get(id); rows.folders.first = id;"),
        task("const watcher = rows.get(id.name); if (watcher) await get(watcher); rows.delete(id.name);"),
        `async function add(to, id) { to = { ...to }; to.sum += await get(id); } ${task("await add(rows, id);")}`,
        task("rows[i] ??= 0; await get(id); rows[i] += 1;"),
        task("const key = uuid(); rows.set(key, id); await get(id); log(rows.get(key));"),
        task("const row = { id }; rows.push(row); row.size = await get(id); log(row.size);"),
        task("rows.add(id); await get(id); rows.delete(id);"),
        task("if (rows.has(id)) return; rows.add(id); await get(id);"),
        task("const row = await rows.get(id.url); await rows.delete(row.other);"),
        task("const text = await readFile(id); await writeFile(id, text);"),
        "await Promise.all(Object.entries(ids).map(async ([key, id]) => { rows[key] ??= await get(id); }));",
        "await Promise.all([...new Set(ids)].map(async (id) => { if (!rows.has(id)) rows.set(id, await get(id)); }));",
      ],
    },
    SHARES_STATE,
  );

  it("is named in a headline that fits an editor's list", () => {
    const body = "rows.placesOfAllParts.set(id, id.folder); await get(id); return rows.placesOfAllParts.get(id.needs);";
    const [headline] = sentencesOf(lint(asModule(task(body))).messages[0].message);
    assert.match(headline, /tasks share state at `rows\.places.*` and `rows\.places.*`$/);
    assert.ok(headline.length <= HEADLINE_LENGTH, headline);
  });

  describeOutcomes(
    "a key that may come twice",
    { report: [task("if (rows[id]) throw new Error(); rows[id] = true; await get(id); delete rows[id];")] },
    { because: /Remove duplicates/ },
  );

  describeOutcomes(
    "a sibling item",
    {
      report: [
        task("id.started = true; await get(id); return id.needs.started;"),
        task("id.started = true; await get(id); return id.others.every((other) => other.started);"),
        task("const before = ids[i - 1]?.size; id.size = await get(before);"),
        task("id.path = `/out/${i}`; await get(id); return rows.get(id.needs).path;"),
        task("id.started = true; await get(id); return ids.filter((other) => other.started).length;"),
        task("id.place = i; await get(id); return ids[0].place;"),
        task("id.mark = 1; await get(id); id.needs.mark = 2;"),
        task("if (id.skip) return; await get(id); id.next.skip = true;"),
        task("const sum = id.parent.size; await get(id); id.parent.size = sum + 1;"),
      ],
      fix: [
        task("id.size += await get(id); rows.push(await get(id));"),
        task("if (id.done) return; id.state = 1; await get(id); id.done = true; log(id.state);"),
        task("id.details.size = await get(id.size);"),
        task("id.size = await get(id, ids.length);"),
      ],
    },
    SHARES_STATE,
  );

  const maker =
    "function tally(into) { let sum = 0; return { async add(id) { log(sum, into.sum); await get(id); sum++; into.sum++; } }; }";
  const chain = Array.from({ length: 12 }, (_, at) => `const h${at + 1} = (to, id) => h${at}(to, id);`).join(" ");
  describeOutcomes(
    "through other functions",
    {
      report: [
        `async function add(id) { n += await get(id); } ${task("await add(id);")}`,
        `const h0 = (to, id) => to.push(id); ${chain} ${task("h12(rows, id); await get(id); return rows.length;")}`,
        `const mark = ({ into, id }) => { into.last = id; }; ${task("mark({ into: rows, id }); await get(id); return rows.last;")}`,
        `const table = () => rows.table; ${task("table().push(id); await get(id); return rows.table.length;")}`,
        `const { table } = rows; ${task("table.push(id); await get(id); return rows.table.length;")}`,
        `${maker} ${task("await tally(rows).add(id);")}`,
        `${maker} const all = tally({}); ${task("await all.add(id);")}`,
        `const after = async (id, then) => { await get(id); then(); }; ${task("log(n); await after(id, () => n++);")}`,
        `const show = ({ sum }) => sum; ${task("rows.sum++; await get(id); return show(rows);")}`,
        `class Tally { #n = 0; get n() { return this.#n; } step() { this.#n++; } } ${task("rows.step(); await get(id); return rows.n;")}`,
        `const make = (into) => async (id) => { into.sum += await get(id); }; ${each("make(rows)")}`,
        `async function add(into, id) { into.sum += await get(id); } const bound = add.bind(null, rows); ${each("(id) => bound(id)")}`,
        `const using = (from, then) => then(from); ${each("(id) => using(rows, async (into) => { into.sum += await get(id); })")}`,
        method("async call(id) { this.token = await get(id, this.token); }", "await this.call(id);"),
        `async function add(id) { this.sum += await get(id); } ${each("(id) => add.call(rows, id)")}`,
        `const bump = () => n++; ${each("(id) => get(id, n).then(bump)")}`,
        `async function visit(id) { if (rows.has(id.kind)) return; rows.add(id.kind); await get(id); await visit(id.next); } ${each("visit")}`,
        `const run = (fn) => Promise.all(ids.map(fn)); await run(async (id) => { n += await get(id); });`,
        method(
          "open(id) { this.last = id; } read() { return this.last; }",
          "this.open(id); await get(id); return this.read();",
        ),
        method(
          "get isFull() { return this.rows.length > 9; }",
          "if (this.isFull) return; this.rows.push(await get(id));",
        ),
        `class Tally { add(id) { this.last = id; } } const tally = new Tally(); ${task("tally.add(id); await get(id); return tally.last;")}`,
        `class Job { constructor(into) { this.into = into; } async run(id) { this.into.sum += await get(id); } } ${each("(id) => new Job(rows).run(id)")}`,
        "const steps = ids.map((id) => async () => { n += await get(id); }); await Promise.all(steps.map((step) => step()));",
        each("(id) => __awaiter(this, void 0, void 0, function* () { n += yield get(id); })"),
        each("(id) => new Promise((done) => { log(n); get(id, (error) => done(n++)); })"),
      ],
      fix: [
        "const steps = []; for (const id of ids) steps.push(async () => { id.size += await get(id); }); await Promise.all(steps.map((step) => step()));",
        `${maker} ${task("await tally(id).add(id);")}`,
        `${maker} ${task("const own = tally({}); await own.add(id); await own.add(id.next);")}`,
        `const note = (id, log) => get(log.push(id)); ${each("(id) => note(id, rows)")}`,
        `async function add(into, id) { into.sum += await get(id); } ${task("await add({ sum: 0 }, id); await add(id, id);")}`,
        `const mark = (key, state) => rows.set(key, state); ${task("mark(id, 1); await get(id); mark(id, rows.get(id) + 1);")}`,
        `class Job { async run(id) { this.last = id; await get(id); return this.last; } } ${each("(id) => new Job().run(id)")}`,
        `const after = async (id, then) => { await get(id); then(); }; ${each("(id) => after(id, () => log(++n))")}`,
      ],
    },
    SHARES_STATE,
  );

  describeOutcomes(
    "a pause that may be skipped",
    {
      report: [
        task("if (id.slow) await get(id); log(n++);"),
        task("for (const part of id.parts) await get(part); log(n++);"),
        task("for (const part of id.parts) { log(n++); await get(part); }"),
        task("switch (id.kind) { case 1: await get(id); break; default: } log(n++);"),
        task("try { if (id.bad) throw new Error(); await get(id); } catch { log(n++); }"),
        task("id.known || (await get(id)); log(n++);"),
      ],
      fix: [
        task("if (id.slow) await get(id); else await put(id); log(n++);"),
        task("if (id.bad) return; await get(id); log(n++);"),
        task("switch (id.kind) { case 1: await get(id); break; default: await put(id); } log(n++);"),
        task("try { await get(id); } catch { log(n++); } finally { log(n); }"),
      ],
    },
    SHARES_STATE,
  );

  const trace = task("out.push(id); await get(id); out.push(id);");
  const results = task("if (id.bad) return void out.push(id); out.push(await get(id));");
  describeOutcomes(
    "harmless uses, and their near misses",
    {
      fix: [
        task("const size = await get(id); n += size;"),
        task("n++; await get(id); n--;"),
        task("rows.busy = rows.busy + 1; await get(id); rows.busy -= 1;"),
        task("rows[id] = await get(id); log(++n, rows.length);"),
        task("flag = Math.max(flag, ++n); await get(id); n--;"),
        task("n++; if (n > flag) flag = n; await get(id); n--;"),
        `const out = []; ${results} return out;`,
        `const out = []; ${results} return out.sort().join();`,
        `const load = (key) => (rows[key] ??= get(key)); ${task("await load(id.from); await load(id.to);")}`,
        `function load(key) { let found = rows.get(key); if (!found) rows.set(key, (found = get(key))); return found; } ${task("await load(id.from); await load(id.to);")}`,
        `const open = () => { if (!flag) flag = connect(); }; ${task("open(); await flag.get(id); open(); await flag.put(id);")}`,
        `const open = () => flag ?? (rows.opening ??= connect().then((link) => (flag = link))); ${task("await put(id, await open());")}`,
        task("flag ??= await import('zip'); await flag.pack(id);"),
        task("if (!flag) flag = (await import('zip')).default; await flag(id);"),
        task("if (!flag) ({ pack: flag } = await import('zip')); await flag(id);"),
      ],
      report: [
        task("log(++n); await get(id); log(n--);"),
        `const step = () => ++n; ${task("step(); await get(id); return step();")}`,
        task("if (++n > 9) throw new Error(); await get(id); n--;"),
        task("flag = Math.max(flag, n); await get(id); n++;"),
        `const out = []; ${trace} return out;`,
        `const out = []; ${results} return out[0];`,
        task("rows[id.kind] ??= get(id); await rows[id.kind]; return Object.keys(rows).length;"),
        task("if (id.isRoot) flag ??= make(id); await get(id); return flag;"),
        task("log(flag); flag = await import(id); await flag.run();"),
      ],
    },
    SHARES_STATE,
  );

  const connect = "async function open() { if (flag) return flag; n = await load(); flag = make(n); return flag; }";
  describeOutcomes(
    "a cache, and once-only set-up",
    {
      fix: [
        task("if (!rows.has(id.host)) rows.set(id.host, await get(id.host)); return rows.get(id.host);"),
        task("let row = rows[id.host]; if (!row) { row = await get(id.host); rows[id.host] = row; } return row;"),
        task("const hit = rows.cache.get(id.host); if (hit) return hit; rows.cache.set(id.host, await get(id));"),
        task("flag ??= await connect(); await flag.get(id);"),
        task(
          "if (!flag) flag = connect().catch((error) => { flag = undefined; throw error; }); await put(id, await flag);",
        ),
        task("const hit = rows.cache.get(id.host); await put(id, hit); rows.cache.delete(id.host);"),
        task(
          "const hits = id.hosts.map((host) => rows.cache.get(host)); const all = await get(id.hosts, hits); id.hosts.forEach((host, at) => rows.cache.set(host, all[at]));",
        ),
        `${connect} ${task("await put(id, await open());")}`,
      ],
      report: [
        task("if (rows.get(id.host)) return 'again'; rows.set(id.host, await get(id.host));"),
        task("if (!rows.has(id.kind)) rows.set(id.kind, await get(id)); return rows.get(id.kind);"),
        task("let own = id; own = own.next; rows[id.kind] ??= await get(own); return rows[id.kind];"),
        task("const base = rows.get(id.needs) ?? 0; rows.set(id.name, await get(id.name)); return base;"),
        task("const old = rows.get(id.kind) ?? 0; rows.set(id.kind, await get(id.kind, old));"),
        task("if (!flag) flag = renew().finally(() => { flag = undefined; }); await flag;"),
        task("if (!flag) { flag = renew(); await flag; flag = null; } await put(id, flag);"),
        task("flag ??= connect(); await put(id, await flag); flag = null;"),
        task("await put(id, flag); if (!flag) flag = make();"),
        task("rows.cache[id.host] ??= get(id.host); await rows.cache[id.host]; delete rows.cache[id.host];"),
        task("const base = rows.cache.get(id.needs); rows.cache.set(id.name, await get(id, base));"),
        task("flag ??= await connect(id); await flag.get(id);"),
      ],
    },
    SHARES_STATE,
  );

  describeOutcomes(
    "a call that runs several times at once",
    {
      report: [
        `rows.forEach(async (row) => { ${task("await get(id, n++);")} });`,
        `async function number() { ${task("await get(id, n++);")} } rows.map(number);`,
      ],
      fix: [
        `rows.forEach(async (row) => { let next = 0; ${task("await get(id, next++);")} });`,
        `rows.forEach(async (row) => { ${task("n++; await get(id);")} });`,
      ],
    },
    { because: /several times at once/ },
  );

  describeOutcomes(
    "the list itself",
    {
      report: [
        each("(id) => { ids.pop(); return get(id); }"),
        each("(id, i, all) => { all[i + 1] = id; return get(id); }"),
        "const all = []; for (const id of ids) all.push(get(ids.push(id))); await Promise.all(all);",
        "const visit = (id, left) => get(left.push(id.next)); const all = []; for (const id of ids) all.push(visit(id, ids)); await Promise.all(all);",
      ],
      fix: [
        task("ids[i] = await get(id);"),
        "await Promise.all([...ids].map((id) => { ids.pop(); return get(id); }));",
      ],
    },
    { because: /changes the list/ },
  );

  describeOutcomes(
    "a resource that is closed",
    {
      report: [
        task("if (await rows.query(id)) await rows.rollback();"),
        task("if (await rows.query(id)) await rows.query('ROLLBACK');"),
        task("if (await put(id, rows)) await rollback(rows);"),
        task("await get(id); if (await put(id, { transaction: rows })) rows.close();"),
        task("try { await fetch(id, { signal: flag.signal }); } catch { flag.abort(); }"),
        `async function save({ tx }, id) { if (await tx.query(id)) await tx.rollback(); } ${each("(id) => save({ tx: rows }, id)")}`,
      ],
      fix: [
        task("const tx = await rows.begin(); if (await tx.query(id)) await tx.rollback();"),
        task("const link = await rows.connect(); await link.query(id); link.release();"),
        task("const link = await rows.acquire(); await link.query(id); rows.release(link);"),
        task("await id.flush(); await id.close();"),
        task("await rows.get(id).flush(); await rows.get(id).close();"),
      ],
    },
    { because: /ends what/ },
  );

  const lazy =
    "function lazy(all) { const left = [...all]; return { async drain() { while (left.length > 0) await get(left.shift()); } }; }";
  describeOutcomes("a worker pool, whatever its list is called", {
    keep: [
      task("while (rows.length > 0) await get(rows.shift());"),
      task("await open(id); for (let job; (job = rows.pop()); ) await get(job);"),
      task("await open(id); while (n < rows.length) await get(rows[n++]);"),
      task("await open(id); for (;;) { const job = await rows.claim(); if (!job) return; await get(job); }"),
      task("for await (const job of rows) await get(job);"),
      `${lazy} const all = lazy(rows); ${each("() => all.drain()")}`,
      `const left = rows.values(); ${task("for (const job of left) await get(job);")}`,
      `async function lane() { await tick(); const job = rows.pop(); if (job) return get(job).then(lane); } ${each("() => lane()")}`,
      "await Promise.all(Array(n).fill(rows.values()).map(async (left) => { for (const job of left) await get(job); }));",
    ],
    fix: [
      task("while (id.parts.length > 0) await get(id.parts.shift());"),
      task("const left = [...rows]; while (left.length > 0) await get(left.pop());"),
      task("for (const row of rows) await get(id, row);"),
      `${lazy} ${each("(row) => lazy(row.ids).drain()")}`,
      `${lazy} ${task("const own = lazy(id.parts); await own.drain();")}`,
      task("for await (const chunk of id.stream) await put(chunk);"),
    ],
  });
});
