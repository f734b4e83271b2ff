import assert from "node:assert/strict";
import { lint } from "../support/lint.js";
import { asModule, describeOutcomes } from "./outcomes.js";

const loop = (code) => `const jobs = []; ${code} return Promise.all(jobs);`;
const forEach = (body) => loop(`for (const id of ids) { ${body} }`);

describe("code that can build a list of tasks", () => {
  describeOutcomes("is fixed where the result reads well", {
    fix: [
      loop("for (let page = 1; page <= Math.ceil(n / 10); page++) jobs.push(get(page));"),
      loop("for (var i = 0, end = ids.length; i < end; i += 2) { var url = `/${i}`; jobs.push(get(url)); }"),
      loop("for (let node = rows; node; node = node.next) jobs.push(get(node));"),
      loop("rows.forEach((row) => row.ok && jobs.push(get(row)));"),
      loop("outer: for (const row of rows) for (const id of row) { if (!id) continue outer; jobs.push(get(id)); }"),
      loop("if (flag) for (const id of ids) jobs.push(get(id)); if (jobs.length === 0) return [];"),
      loop("for (let i = 0; i < n; i++) jobs.push(rows[i].ok ? get(rows[i]) : null);"),
      forEach("if (!isValid(id)) continue; jobs.push(get(id));"),
      forEach("const stat = statOf(id); if (stat.big) jobs.push(get(stat)); else jobs.push(null);"),
      forEach("const now = Date.now(); jobs.push(get(id, now));"),
      forEach("const empty = { id }; jobs.push(id.big ? get(id) : empty);"),
      "const jobs = []; for (const id of ids) if (id) jobs.push(get(id)); if (jobs.length) await Promise.all(jobs);",
      "await Promise.all([get(0), ...ids.map((id) => get(id))]);",
    ],
    report: [
      forEach("let url = rows.base; if (flag) url += id; jobs.push(get(url));"),
      forEach("const query = { id }; if (flag) query.page = n; jobs.push(get(query));"),
      "const save = async (id) => get(id); const jobs = []; ids.forEach((id) => jobs.push(save(id))); try { await Promise.all(jobs); } catch {}",
      "const first = get(0); await Promise.all([first, ...ids.map((id) => get(id))]);",
      "return Promise.all((await list()).flatMap((row) => (row.ok ? [get(row)] : [])));",
      "return Promise.all([].concat(...rows.map((row) => row.ids.map((id) => get(id)))));",
    ],
  });

  for (const [because, report] of [
    [
      /`(total \+= id|log\(id\)|throw n;|return;|check\(id\)|day\.setDate\(1\)|query\.key = key|keyOf\(id\))` runs while/,
      [
        `let total = 0; ${forEach("total += id; jobs.push(get(id));")}`,
        forEach("log(id); jobs.push(get(id));"),
        forEach("if (!id) throw n; jobs.push(get(id));"),
        forEach("if (!id) return; jobs.push(get(id));"),
        forEach("const key = keyOf(id); if (flag) jobs.push(track(key));"),
        forEach("const query = {}; for (const key of id) { query.key = key; jobs.push(get(query)); }"),
        `const check = (id) => { if (!id) throw n; }; ${forEach("if (check(id)) jobs.push(get(id));")}`,
        loop("for (let day = new Date(n); day < rows; day.setDate(1)) jobs.push(get(day));"),
      ],
    ],
    [/waits while the earlier tasks run/, [forEach("const row = await find(id); jobs.push(get(row));")]],
    [
      /`i` can change/,
      [
        "const jobs = []; for (var i = 0; i < n; i++) jobs.push(get(i)); await Promise.all(jobs); return i;",
        loop("for (var i = 0; i < n; i++) jobs.push(get(i).then(() => i));"),
        loop("let i; for (i = 0; i < n; i++) jobs.push(get(i));"),
      ],
    ],
    [
      /`ids\[i\]` can change/,
      [
        loop("for (let i = 0; i < n; i++) jobs.push(flag ? get(ids[i]) : null);"),
        loop("for (let i = 0; i < n; i++) jobs.push((async () => get(ids[i]))());"),
      ],
    ],
    [
      /may depend on which tasks have started/,
      [
        forEach("if (rows.isFull()) break; jobs.push(rows.run(id));"),
        `const seen = new Set(); const load = (id) => { seen.add(id); return get(id); }; ${forEach("if (!seen.has(id)) jobs.push(load(id));")}`,
      ],
    ],
    [
      /may be a promise that already runs/,
      [
        "await Promise.all([n, ...ids.map((id) => get(id))]);",
        forEach("jobs.push(id.done ? id.promise : get(id), 1);"),
      ],
    ],
    [/one mapLimit cannot replace/, ["return Promise.all([get(0), ...ids.map((id) => get(id))]);"]],
    [
      /not every run/,
      [
        "const jobs = []; for (const row of rows) { jobs.push(get(row), put(row)); if (flag) await Promise.all(jobs); }",
      ],
    ],
    [
      /another use in `(track\(jobs\)|jobs\.length)`/,
      [forEach("jobs.push(get(id)); track(jobs);"), forEach("jobs.push(get(jobs.length));")],
    ],
    [/the type of `jobs`/, [`/** @type {Promise<void>[]} */ ${forEach("if (id) jobs.push(get(id));")}`]],
  ]) {
    describeOutcomes(`is held back: ${because.source.slice(0, 40)}`, { report }, { because });
  }

  describe("gets a limiter for each push as a suggestion", () => {
    const suggested = (code) => lint(asModule(code)).suggested;

    it("that the function makes for itself, so that it may recurse", () => {
      const [text] = suggested(`let total = 0; ${forEach("total += id; jobs.push(id.ids ? f(id.ids) : get(id));")}`);
      assert.match(text, /function f\([^]*const limit = createLimiter\(16\)[^]*limit\(\(\) =>/);
    });

    for (const code of [
      `const query = {}; ${forEach("query.id = id; jobs.push(get(query));")}`,
      `let table; const save = (id) => put(table, id); ${forEach("table = id; jobs.push(save(id));")}`,
      loop("for (const id of ids) jobs.push(rows.get(id)); rows.close();"),
      loop("for (var i = 0; i < n; i++) jobs.push(new Promise((done) => read(i, done)));"),
      `const seen = new Set(); const load = (id) => { seen.add(id); return get(id); }; ${forEach("log(id); if (!seen.has(id)) jobs.push(load(id));")}`,
      forEach('log(id); jobs.push(once(id, "exit"));'),
    ]) {
      it(`but not for ${code}`, () => {
        assert.equal(lint(asModule(code)).messages.length, 1);
        assert.deepEqual(suggested(code), []);
      });
    }
  });
});
