import { describeOutcomes, each } from "./outcomes.js";

describe("is it safe to start a callback later?", () => {
  describeOutcomes(
    "promises that already run",
    {
      report: [
        each("async (task) => put(await task)"),
        each("async ({ done }) => { await done; await put(); }"),
        each("async (id) => { await rows[id]; await put(id); }"),
        each("(task) => Promise.race([task, timeout(5)])"),
        each("(promise) => track(promise)"),
        each("(task) => withTimeout(task, 5)"),
        each("(task) => Promise.resolve(task).then(put)"),
        `const settle = async (task) => put(await task); ${each("(task) => settle(task)")}`,
        "await Promise.all(promises.map(reflect));",
        "await Promise.all([...ids, fetch(n).then(show)].map((task) => withTimeout(task)));",
      ],
      fix: [
        each("async (id) => { await flag; await put(id); }"),
        each("async (id) => { const task = get(id); await task; }"),
        each("async (id) => { rows[id] ??= get(id); await rows[id]; }"),
        "await Promise.all(promiseFactories.map((make) => make()));",
      ],
    },
    { because: /already run/ },
  );

  describeOutcomes("promises that the function starts", {
    report: [
      "const tasks = ids.map(async (id) => get(id)); await Promise.all(tasks.map((task) => withTimeout(task)));",
      "const jobs = ids.map((id) => ({ id, reply: fetch(id) })); await Promise.all(jobs.map((job) => save(job)));",
      "const byId = new Map(ids.map((id) => [id, fetch(id)])); await Promise.all([...byId].map((entry) => save(entry)));",
      "const byId = {}; for (const id of ids) byId[id] = fetch(id); await Promise.all(Object.values(byId).map(save));",
    ],
    keep: ["const tasks = ids.map((id) => get(id)); await Promise.all(tasks.map((task) => track(task)));"],
    fix: [
      "const urls = ids.map((id) => urlOf(id)); await Promise.all(urls.map((url) => get(url)));",
      "const jobs = ids.map((id) => ({ id, run: () => fetch(id) })); await Promise.all(jobs.map((job) => job.run()));",
    ],
  });

  describeOutcomes(
    "events",
    {
      report: [
        each("(socket) => once(socket, 'close')"),
        each("(socket) => events.once(socket, 'close')"),
        each("(stream) => finished(stream)"),
        each("(id) => flag.waitForResponse(id)"),
        each("(subject) => firstValueFrom(subject)"),
        each("(stream) => pipeline(stream, sink())"),
        `export class A { ask(id) { return new Promise((done) => { this.link.on(id, done); send(id); }); } async f(ids) { ${each("(id) => this.ask(id)")} } }`,
        each("(child) => new Promise((done) => { child.on('exit', done); child.kill(); })"),
        each("(id) => new Promise((done) => { flag.once(id, done); send(id); })"),
        each("(image) => new Promise((done) => { image.onload = done; })"),
        each("async (id) => { const socket = rows.get(id); await once(socket, 'close'); }"),
        `const closed = (socket) => new Promise((done) => { log(); socket.on("close", done); }); ${each("(id) => closed(id.socket)")}`,
      ],
      fix: [
        each("(id) => new Promise((done) => spawn(id).on('exit', done).on('error', done))"),
        each("async (id) => { const child = spawn(id); await once(child.stdout, 'end'); }"),
        each("(id) => pipeline(createReadStream(id), sink())"),
        each("(id) => firstValueFrom(request(id))"),
        `import { pipeline } from "./steps.js"; export async function f(ids) { ${each("(id) => pipeline(id, 1)")} }`,
        each("(id) => { const child = spawn(id); return new Promise((done) => child.on('exit', done)); }"),
        `export class A { async open() { this.link.on("error", log); await this.link.open(); } async f(ids) { ${each("() => this.open()")} } }`,
        each("(id) => new Promise((done) => https.get(id, (response) => response.on('end', done)))"),
        each("(id) => new Promise((done) => { const image = new Image(); image.onload = done; image.src = id; })"),
        `const closed = (child) => once(child, "close"); ${each("(id) => closed(spawn(id))")}`,
        `export class A { open() { return dial().then((link) => { this.link = link; this.link.on("error", log); }); } async f(ids) { ${each("() => this.open()")} } }`,
      ],
    },
    { because: /listens for an event/ },
  );

  describeOutcomes(
    "tasks that wait for one another",
    {
      report: [
        `const { promise, resolve } = Promise.withResolvers(); ${each("async (id) => { if (!--n) resolve(); await promise; await get(id); }")}`,
        `let open; const all = new Promise((done) => (open = done)); ${each("async (id) => { if (!--n) open(); await all; await get(id); }")}`,
        each("async (id) => { while (!rows.has(id.needs)) await sleep(5); await get(id); rows.add(id); }"),
        each("async (id) => { await get(id); await barrier.wait(); }"),
        each("async (id) => { n++; await waitUntil(() => n === ids.length); await get(id); }"),
        each("async (id) => { while (!id.needs.done) await sleep(5); await get(id); id.done = true; }"),
        each("async (id) => { await new Promise((go) => rows.push(go)); await get(id); }"),
        each("async (id) => { await tick(); await rows.get(id.needs); rows.set(id.name, get(id)); }"),
      ],
      fix: [
        each("async (id) => { await flag; await get(path.resolve(id)); }"),
        each("async (id) => { while (!(await isReady(id))) await sleep(5); }"),
        each("async (id) => { await waitUntil(() => flag.ready); await get(id); n++; }"),
        each("async (id) => { if (!rows.has(id)) rows.set(id, get(id)); await rows.get(id); }"),
        each("(id) => new Promise((resolve) => get(id, resolve))"),
      ],
    },
    { because: /wait for one another/ },
  );

  describeOutcomes(
    "staggered tasks",
    {
      report: [
        each("(id, i) => new Promise((done) => setTimeout(() => done(get(id)), i * 50))"),
        each("async (id, i) => { const ms = 10 * i; await delay(ms); await get(id); }"),
        each("async (id, i) => { await setTimeout(i * 10); await get(id); }"),
        each("async (id, i) => { await scheduler.wait(i); await get(id); }"),
        "await Promise.all([...Array(n).keys()].map((i) => sleep(i * 5).then(() => get(i))));",
        "await Promise.all([...ids.entries()].map(([i, id]) => sleep(i * 5).then(() => get(id))));",
        each("async (id) => { await sleep(ids.indexOf(id) * 10); await get(id); }"),
        each("async (id) => { await sleep((n += 100)); await get(id); }"),
        `const nap = (ms) => new Promise((done) => setTimeout(done, ms)); ${each("(id, i) => nap(i).then(() => get(id))")}`,
        "const all = []; for (const [i, id] of ids.entries()) all.push(sleep(i).then(() => get(id))); await Promise.all(all);",
      ],
      fix: [
        each("async (id, i) => { await sleep(100); await get(id, i); }"),
        each("(id, i) => new Promise((done) => setTimeout(() => done(get(i)), id.ms))"),
      ],
    },
    { because: /staggers/ },
  );

  describeOutcomes(
    "calls that are batched by tick",
    {
      report: [
        each("(id) => loaders.user.load(id)"),
        each("(id) => rows.loaders[n].load(id)"),
        `const { userLoader: users } = rows; ${each("(id) => users.load(id)")}`,
        each("async (id) => (await db.user.findUniqueOrThrow({ id })).name"),
        each("userLoader.load.bind(userLoader)"),
        'import D from "dataloader"; const users = new D(all); export const f = (ids) => Promise.all(ids.map((id) => users.load(id)));',
      ],
      fix: [
        each("(id) => yaml.load(id)"),
        each("(id) => new RowLoader(id).load()"),
        each("(id) => prisma.user.findFirst({ id })"),
        each("(id) => loader.read(id)"),
      ],
    },
    { because: /batched by tick/ },
  );

  describeOutcomes(
    "a deadline for all tasks",
    {
      report: [
        `const late = sleep(100); ${each("(id) => Promise.race([get(id), late])")}`,
        `const signal = AbortSignal.timeout(100); ${each("(id) => fetch(id, { signal })")}`,
      ],
      fix: [
        each("(id) => Promise.race([get(id), sleep(100)])"),
        each("(id) => fetch(id, { signal: AbortSignal.timeout(100) })"),
        each("(id) => fetch(id, { signal: flag })"),
      ],
    },
    { because: /deadline/ },
  );

  describeOutcomes(
    "tasks that never end",
    {
      report: [each("async (id) => { while (true) await poll(id); }")],
      fix: [each("async (id) => { while (true) if (await poll(id)) break; }")],
    },
    { because: /never leaves/ },
  );

  const site = "Promise.all(ids.map((id) => rows.get(id, n)))";
  describeOutcomes(
    "a caller that goes on",
    {
      report: [
        `const all = ${site}; show(); await all;`,
        `this.all = ${site}.then(show);`,
        `flag.push(${site});`,
        `${site};`,
        `void ${site};`,
        `await Promise.race([${site}, timeout()]);`,
        `await withTimeout(${site});`,
        `return { all: ${site} };`,
        `${site}.then(show); n = 2;`,
        `${site}.then(show); rows.close();`,
        `for (n = 0; n < 9; n++) ${site}.then(show);`,
        `for (var n of flag) ${site}.then(show);`,
        `await Promise.all([${site}, rows.flush()]);`,
        `await Promise.all([${site}, rows.close()]);`,
        `const save = () => ${site}; const saving = save(); n = 2; await saving;`,
        `export function* f(ids) { yield ${site}; }`,
      ],
      fix: [
        `${site}.then(show).catch(log); console.log("started");`,
        `return flag ? ${site} : [];`,
        `for (const n of flag) ${site}.then(show);`,
        `await ${site}.finally(() => rows.close()); n = 2;`,
        `const save = () => ${site}; await save(); n = 2;`,
        `return co(function* () { yield ${site}; });`,
      ],
    },
    { because: /caller goes on/ },
  );

  describeOutcomes(
    "clean-up before the result",
    {
      report: [
        `try { return ${site}.then(show); } finally { end(); }`,
        `try { first(); } catch { return ${site}; } finally { end(); }`,
        `using file = open(); return ${site};`,
        `await using file = open(); if (flag) { return ${site}; }`,
      ],
      fix: [
        `try { return await ${site}; } finally { end(); }`,
        `try { return ${site}; } catch { log(); }`,
        `try { first(); } finally { return ${site}; }`,
        `using file = open(); return await ${site};`,
        `{ using file = open(); } return ${site};`,
      ],
    },
    { because: /cleans up/ },
  );

  const throwing = "Promise.all(ids.map((id) => { if (!id) throw new Error(); return get(id); }))";
  describeOutcomes(
    "a synchronous throw",
    {
      report: [`try { return ${throwing}; } catch { return []; }`, `await ${throwing}.catch(log);`],
      fix: [`try { return await ${throwing}; } catch { return []; }`, `return ${throwing};`],
    },
    { because: /another handler/ },
  );

  describeOutcomes(
    "functions that run away from the imports",
    {
      report: [
        "await page.evaluate((urls) => Promise.all(urls.map((url) => fetch(url))), ids);",
        "function load(urls) { return Promise.all(urls.map((url) => fetch(url))); } return `(${load})()`;",
      ],
      fix: ["await Promise.all(ids.map((id) => page.evaluate(() => id)));"],
    },
    { because: /away from the file's imports/ },
  );
});
