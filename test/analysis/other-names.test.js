import assert from "node:assert/strict";
import { Project } from "../support/packed-project.js";
import { lint, lintProject } from "../support/lint.js";
import { asModule, describeOutcomes } from "./outcomes.js";

const using = (imports) => (code) => `${imports}\n${asModule(code)}`;

describe("Promise.all under other names", () => {
  const wrapped = (wrapper, call = "await collect(ids.map((id) => get(id)));") => `${wrapper}\n${asModule(call)}`;
  describeOutcomes(
    "a wrapper",
    {
      report: [
        wrapped("const collect = (list) => Promise.all(list);"),
        wrapped("async function collect(list) { const all = await Promise.allSettled([...list]); return all; }"),
        wrapped("const collect = (list) => Promise.all(list.map((each) => each.catch(log)));"),
        wrapped("const all = (list) => Promise.all(list), collect = (list) => all(list);"),
        wrapped(
          "const collect = (list) => Promise.all(list);",
          "log({ a: 1 }); const jobs = ids.map(get); await collect(jobs);",
        ),
        wrapped("const collect = (...list) => Promise.all(list);", "await collect(...ids.map(get));"),
        wrapped("const collect = (label, list) => Promise.all(list);", 'await collect("x", ids.map(get));'),
        wrapped(
          "const collect = (list) => Promise.all(list);",
          "const jobs = []; for (const id of ids) jobs.push(get(id)); await collect(jobs);",
        ),
      ],
      silent: [
        wrapped("const collect = (list) => Promise.race(list);"),
        wrapped("const collect = (list, other) => Promise.all(other);"),
        wrapped("const collect = (list) => Promise.all(list);", "await collect([1, 2].map(get));"),
        wrapped(
          "const collect = (list) => Promise.all(list);",
          "await collect(ids.map((id) => limit(() => get(id))));",
        ),
        wrapped(""),
      ],
    },
    { because: /through a function that the fix cannot replace/ },
  );

  describeOutcomes(
    "a wrapper's list whose type holds a semicolon",
    {
      report: [
        wrapped(
          "const collect = (list) => Promise.all(list);",
          "const jobs: Promise<{ a: 1; b: 2 }>[] = ids.map(get); await collect(jobs);",
        ),
      ],
    },
    { name: "file.ts" },
  );

  for (const call of [
    "export const open = (ids) => collect(ids.map((id) => get(id)));",
    "export async function open(ids) { const opening = ids\n.filter(Boolean)\n.map(get);\nconst all = await collect(opening); }",
    "export async function open(ids) { const jobs = []; for (const id of ids) { const job = get(id); jobs.push(job); } await collect(jobs); }",
    "export const open = (ids) => { collect(ids.map(async (id) => get(id))).then(log); };",
    "export async function open(ids) { await collect([get(0), ...ids.map((id) => get(id))]); }",
  ]) {
    it(`finds a wrapper in another file: ${call}`, () => {
      const project = new Project({
        "package.json": { type: "module" },
        "wait.mjs": "export const collect = (list) => Promise.all(list);",
        "open.mjs": `import { collect } from "./wait.mjs";\n${call}`,
      });
      assert.equal(lintProject(project, ["open.mjs"]).reported, 1);
    });
  }

  const bluebird = using('import Promise from "bluebird";');
  const kin = using('import pMap from "p-map"; import pAll from "p-all"; import pTimes from "p-times";');
  describeOutcomes("a library", {
    report: [
      bluebird("await Promise.all(ids.map(get));"),
      bluebird("await Promise.map(ids, (id) => get(id));"),
      bluebird("await Promise.resolve(ids).map((id) => get(id));"),
      bluebird("const all = {}; for (const id of ids) all[id] = get(id); await Promise.props(all);"),
      bluebird("await Promise.props(_.mapValues(rows, (row) => get(row)));"),
      bluebird("await Promise.props(Object.fromEntries(ids.map((id) => [id, get(id)])));"),
      kin("await pMap(ids, get, { stopOnError: false });"),
      kin("await pAll(ids.map((id) => () => get(id)));"),
      kin("await pTimes(n, (index) => get(index));"),
    ],
    silent: [
      bluebird("await Promise.map(ids, get, { concurrency: 4 }); await Promise.mapSeries(ids, get);"),
      bluebird("await Promise.props({ a: get(1) }); await Promise.map([1, 2], get);"),
      kin("await pMap(ids, get, rows); await pMap(ids, get, { ...rows }); await pMap(ids, get, { concurrency: n });"),
      kin("await pAll(ids.map((id) => () => get(id)), { concurrency: 2 }); await pTimes(5, get);"),
      kin("await pMap(ids, (id) => id + 1);"),
    ],
  });

  for (const [before, after] of [
    ["pMap(ids, get)", "pMap(ids, get, { concurrency: 16 })"],
    ["pMap(ids, (get))", "pMap(ids, (get), { concurrency: 16 })"],
    ["pMap(ids, get, {})", "pMap(ids, get, { concurrency: 16 })"],
    ["pMap(ids, get, { signal })", "pMap(ids, get, { signal, concurrency: 16 })"],
    ["pMap(\n  ids,\n  get,\n)", "pMap(\n  ids,\n  get,\n  { concurrency: 16 },\n)"],
    ["pMap(ids, get, { concurrency: Infinity })", "pMap(ids, get, { concurrency: 16 })"],
  ]) {
    it(`suggests ${after}`, () => assert.deepEqual(lint(kin(`await ${before};`)).suggested, [kin(`await ${after};`)]));
  }
});

describe("a limit that limits nothing", () => {
  const limited = using(
    'import pLimit from "p-limit"; import PQueue from "p-queue"; import { createLimiter, mapLimit } from "headgate";',
  );
  const through = (maker) => limited(`const gate = ${maker}; await Promise.all(ids.map((id) => gate(() => get(id))));`);
  describeOutcomes(
    "is infinite",
    {
      report: [
        through("pLimit(Infinity)"),
        through("createLimiter({ concurrency: Number.POSITIVE_INFINITY })"),
        limited("const ALL = Infinity; await mapLimit(ids, ALL, get);"),
        limited("await mapLimit(ids, createLimiter(Infinity), get);"),
        limited("const queue = new PQueue(); for (const id of ids) queue.add(() => get(id));"),
      ],
      silent: [
        through("pLimit(n ?? Infinity)"),
        through("createLimiter({ concurrency: Infinity, rate: n })"),
        limited("await mapLimit([1, 2], Infinity, get);"),
        limited("const gate = pLimit(Infinity); for (const id of ids) await gate(() => get(id));"),
        limited("const queue = new PQueue(); queue.concurrency = n; for (const id of ids) queue.add(() => get(id));"),
      ],
    },
    { because: /limits nothing/ },
  );

  const given = (code) => limited(`const limit = pLimit(2), started = ids.map((id) => get(id)); ${code}`);
  describeOutcomes(
    "is given work that has started",
    {
      report: [
        given("await Promise.all(started.map((each) => limit(() => each)));"),
        given("for (const each of started) limit(async () => log(await each));"),
        given("await mapLimit(started, 4, (each) => each.then(log));"),
        given("await Promise.all(ids.map((id) => limit(fetch(id))));"),
        given("await Promise.all(ids.map((id) => { const job = get(id); return limit(() => job); }));"),
      ],
      silent: [
        given("await Promise.all(started.map((row) => limit(async () => { await put(row); return row; })));"),
        given("await mapLimit(started, 4, (row) => put(row));"),
        given("await Promise.all(ids.map((id) => limit(taskFor(id))));"),
        given("const ready = open(); await Promise.all(ids.map((id) => limit(async () => get(await ready, id))));"),
      ],
    },
    { because: /has started before the limiter gets it/ },
  );
});

describe("promises that reach Promise.all by a detour", () => {
  const pairs = "ids.map((id) => [id, get(id)])";
  describeOutcomes("in a field, an entry or a helper", {
    report: [
      `const jobs = ${pairs}; await Promise.all(jobs.map(([, job]) => job));`,
      `const jobs = new Map(${pairs}); await Promise.all([...jobs.values()]);`,
      `const jobs = Object.fromEntries(${pairs}); await Promise.all(Object.values(jobs));`,
      "const start = (id) => ({ id, done: get(id) }), jobs = ids.map(start); await Promise.all(jobs.map((job) => job.done));",
      "const jobs = ids.map((id) => ({ id, done: get(id) })); await Promise.all(jobs.map(async (job) => ({ row: await job.done })));",
      "function start() { const all = []; for (const id of ids) all.push(get(id)); return all; } await Promise.all(start());",
    ].map((code) => asModule(code)),
    silent: [
      "const jobs = new Map([1, 2].map((id) => [id, get(id)])); await Promise.all(jobs.values());",
      "const jobs = new Map(ids.map((id) => [get(id), id])); await Promise.all(jobs.values());",
      "function start() { const all = []; for (const id of ids) all.push(id + 1); return all; } await Promise.all(start());",
    ].map((code) => asModule(code)),
  });

  it("finds a bound Promise.all that another file exports", () => {
    const project = new Project({
      "package.json": { type: "module" },
      "wait.mjs": "export const all = Promise.all.bind(Promise);",
      "open.mjs": 'import { all } from "./wait.mjs";\nexport const open = (ids) => all(ids.map((id) => get(id)));',
    });
    assert.equal(lintProject(project, ["open.mjs"]).reported, 1);
  });
});
