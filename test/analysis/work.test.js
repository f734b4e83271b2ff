import { tmpdir } from "node:os";
import { describeOutcomes, each } from "./outcomes.js";

describe("does the callback start work that nothing limits?", () => {
  describeOutcomes("no work", {
    silent: [
      ...["String", "(id) => id", "(id) => `${id}`", "(id) => ({ task: get(id) })", "(id) => { get(id); }"],
      ...["(id) => Promise.resolve(id)", "async (id) => id.trim().toUpperCase()", "(id) => JSON.parse(id)"],
      ...[
        "(id) => fs.readFileSync(id)",
        "(id) => new Row(id)",
        "async function* (id) { yield await get(id); }",
        "(id) => rows[id].promise",
        "(task) => task.then(show)",
      ],
      ...[
        "async (task) => { try { return await task; } catch { return null; } }",
        "(task) => Promise.resolve(task).catch(log)",
      ],
      "(child) => new Promise((done) => child.once('exit', done))",
      "(id) => new Promise((done) => { spawnSync(id); done(); })",
    ]
      .map(each)
      .concat([
        `const shape = (id) => ({ id }); ${each("shape")}`,
        `const shape = (id) => ({ id }); ${each("async (id) => shape(id)")}`,
        `const running = new Map(rows); ${each("(id) => running.get(id)")}`,
      ]),
    fix: [
      ...["(id) => import(id)", "(id) => sql`select ${id}`", "(id) => id.save()", "(task) => task()"],
      ...["(id) => new Promise((done) => get(id, done))", "(id) => { const task = get(id); return task; }"],
      ...["(id) => flag && get(id)", "(id) => Promise.resolve(get(id))", "(id) => Promise.all([get(id), put(id)])"],
      ...[
        "(id) => get(id).catch(log)",
        "(id) => Promise.resolve().then(() => get(id))",
        "(id) => rows.ready.then(() => get(id))",
        "(id) => new Promise((done) => { fs.mkdirSync(id); get(id, done); })",
      ],
      ...["async (id) => ({ row: await get(id) })", "async (id) => { for await (const row of open(id)) log(row); }"],
    ].map(each),
  });

  const withImport = (setup, callback) => `${setup} export const f = (ids) => Promise.all(ids.map(${callback}));`;
  const PROMISIFIED = 'import { promisify } from "util"; import fs from "fs"; const read = promisify(fs.readFile);';
  describeOutcomes("a promisified function gives a promise", {
    keep: [
      `${PROMISIFIED} export function f(ids) { const all = ids.map((id) => read(id)); log(all); return Promise.all(all.map((one) => show(one))); }`,
    ],
    fix: [withImport(PROMISIFIED, "(id) => read(id)")],
  });

  describeOutcomes("limiters, by their import", {
    silent: [
      withImport('import make from "p-limit"; const one = make(2);', "(id) => one(get, id)"),
      withImport('import { limitFunction } from "p-limit"; const one = limitFunction(get, {});', "one"),
      withImport('import Q from "p-queue"; const one = new Q({ concurrency: 2 });', "(id) => one.add(() => get(id))"),
      withImport('const one = require("promise-limit")(2);', "(id) => one(() => get(id))"),
      withImport(
        'import R from "retrier"; const one = new R(check, { concurrency: 9 });',
        "(id) => one.retry(() => get(id))",
      ),
      withImport(
        'import t from "p-throttle"; const throttle = t({ limit: 2 }), one = throttle(get);',
        "(id) => one(id)",
      ),
      withImport('import t from "throat";', "t(2, (id) => get(id))"),
      withImport('import make from "p-limit"; const one = make(2), guard = (fn) => (id) => one(fn, id);', "guard(get)"),
      withImport(
        'import make from "p-limit"; const one = make(2), guard = (fn) => (id) => one(fn, id), safe = guard(get);',
        "(id) => safe(id)",
      ),
      withImport('import B from "bottleneck"; const one = new B({}).wrap(get);', "(id) => one(id)"),
      withImport(
        'import { Sema as S } from "async-sema"; const s = new S(2);',
        "async (id) => { await s.acquire(); await get(id); }",
      ),
      withImport(
        'import { RateLimit } from "async-sema"; const s = RateLimit(2);',
        "async (id) => { await s(); await get(id); }",
      ),
      withImport(
        'import * as m from "async-mutex"; const one = new m.Mutex();',
        "(id) => one.runExclusive(() => get(id))",
      ),
      withImport('import fastq from "fastq"; const one = fastq.promise(get, 2);', "(id) => one.push(id)"),
      withImport('import { createLimiter as c } from "headgate"; const one = c(2);', "(id) => one(() => get(id))"),
      withImport('import make from "p-limit"; const one = make(2); const load = (id) => one(() => get(id));', "load"),
      withImport(
        'import make from "p-limit"; const one = make(2); async function load(id) { return one(() => get(id)); }',
        "(id) => load(id)",
      ),
      'import Q from "p-queue"; export class A { constructor() { this.jobs = new Q({ concurrency: 4 }); } f(ids) { return Promise.all(ids.map((id) => this.jobs.add(() => get(id)))); } }',
    ],
    fix: [
      withImport("const guard = (fn) => (id) => fn(id).catch(log);", "guard(get)"),
      withImport('import make from "p-limit"; const one = make(2);', "(id) => get(id)"),
      withImport('import make from "p-limit";', "(id) => { const limit = make(2); return limit(() => get(id)); }"),
      withImport('import { mapLimit } from "headgate";', "(id) => mapLimit(id.parts, 4, get)"),
      withImport('import retry from "p-retry";', "(id) => retry(() => get(id))"),
    ],
  });

  const viaHelper = (setup, body) => withImport(`${setup} function load(id) { ${body} }`, "(id) => load(id)");
  // Inside this repository, "headgate" would be followed into its own build.
  const ours = 'import { mapLimit, mapLimit as run, createBudget, createLimiter } from "headgate";';
  describeOutcomes(
    "a limit for one call limits nothing for its callers",
    {
      silent: [
        viaHelper(`${ours} const one = createLimiter(4);`, "return mapLimit(id.parts, one, (part) => get(part));"),
      ],
      fix: [
        viaHelper(ours, "return mapLimit(id.parts, 16, (part) => get(part));"),
        viaHelper(ours, "return run(id.parts, 16, (part) => get(part));"),
        viaHelper(ours, "return mapLimit(id.parts, createLimiter(4), (part) => get(part));"),
        viaHelper(ours, "const budget = createBudget(16); return mapLimit(id.parts, budget, (part) => get(part));"),
        viaHelper(ours, "let limit; limit = createLimiter(4); return limit(() => get(id));"),
        viaHelper('import pMap from "p-map";', "return pMap(id.parts, (part) => get(part), { concurrency: 4 });"),
        viaHelper('import async from "async";', "return async.eachLimit(id.parts, 4, async (part) => get(part));"),
      ],
    },
    { cwd: tmpdir() },
  );

  describeOutcomes("limiters, by name and shape", {
    silent: [
      ...["(id) => this.limiter.schedule(() => get(id))", "(id) => throttle(() => get(id))", "(id) => limit(get, id)"],
      ...["(id) => dbLimit(async () => get(id))", "(id) => pool.run(() => get(id))", "(id) => limitedFetch(id)"],
      ...["(id) => retry(() => limit(() => get(id)))", "(id) => limit(() => get(id)).then(put)"],
      "async (id) => { const response = await limit(() => get(id)); return response.json(); }",
      "(id) => cache.get(id) ?? limit(() => get(id))",
      "(id) => (n = n.then(() => get(id)))",
    ].map(each),
    fix: [
      ...["(id) => db.find(id).limit(10)", "(id) => db.find(id).limit(n)", "(id) => retry(() => get(id))"],
      ...['(id) => queue.add("job", { id })', "(id) => pool.query(id)", "(id) => checkRateLimit(id)"],
      ...[
        "(id) => setLimit(id, 5)",
        "(id) => retryWithLimit(() => get(id), 3)",
        "(id) => id.mutex.runExclusive(() => get(id))",
      ],
      "async (id) => { const row = await get(id); return limit(() => put(row)); }",
      "(id) => (flag ? limit(() => get(id)) : get(id))",
      "async (id) => { if (flag) await sema.acquire(); await get(id); }",
    ].map(each),
  });

  describeOutcomes("a definition comes before a name", {
    silent: [
      withImport(
        'import make from "p-limit"; const run = (ids, one) => Promise.all(ids.map((id) => one(() => get(id)))); run(all, make(2));',
        "String",
      ),
    ],
    found: [
      withImport("const limit = (task) => task();", "(id) => limit(() => get(id))"),
      withImport("const queue = [];", "async (id) => { await queue.push(() => put(id)); await get(id); }"),
    ],
  });

  describeOutcomes(
    "the limiters option",
    {
      silent: ["(id) => paced(id)", "paced", "(id) => this.paced(() => get(id))", "(id) => api.slow.get(id)"].map(each),
      fix: ["(id) => unpaced(id)", "(id) => api.get(id)"].map(each),
    },
    { options: { limiters: ["paced", "api.slow"] } },
  );
});
