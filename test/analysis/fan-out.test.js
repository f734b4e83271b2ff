import { describeOutcomes, over } from "./outcomes.js";

describe("is it a fan-out?", () => {
  describeOutcomes("the call", {
    fix: [
      "await globalThis.Promise.all(ids.map(get));",
      'await Promise["allSettled"](ids.map(get));',
      "await window.Promise.all((ids.map(get)));",
      "await Promise.all([...ids.map(get)]);",
      "await Promise.all(ids?.map(get) ?? []);",
      "await Promise.all((flag ? ids : rows).map(this.get));",
      "await Promise.all((await list()).map(function (id) { return get(id); }));",
    ],
    report: [
      "const globalThis = rows; await globalThis.Promise.all(ids.map(get));",
      "await rows.Promise.all(ids.map(get));",
      "await Promise.all(rows?.ids.map(get) ?? []);",
      "await Promise.all(ids.map(get), n);",
      "const all = []; const add = () => { for (const id of ids) all.push(get(id)); }; on(add); await Promise.all(all);",
    ],
    silent: [
      "await Promise.race(ids.map(get));",
      "const Promise = rows; await Promise.all(ids.map(get));",
      "await Promise[all](ids.map(get));",
      "await Promise.all();",
      "await Promise.all(...rows);",
      "await Promise.all([...ids, get(n)]);",
      "await Promise.all(Object.values(rows));",
      "await Promise.all(Array.from(ids));",
    ],
  });

  describeOutcomes(
    "casts",
    {
      fix: [
        "await Promise.all((ids as string[]).map(get));",
        "await Promise.all(ids!.map(get)!);",
        "await Promise.all(ids.map(get) as Promise<Row>[]);",
        "await (Promise as any).all(ids.map(get));",
        "interface Promise<T> { extra: T } await Promise.all(ids.map(get));",
      ],
      report: ["await Promise.all(ids.map(get) as Imported);", "await Promise.all(Array.from(ids, imported));"],
    },
    { name: "file.ts" },
  );

  describeOutcomes("other ways to map", {
    fix: ["await Promise.all(Array.from(ids, get));", "await Promise.all(Array.from(ids, (...all) => get(all)));"],
    report: [
      "await Promise.all(flag ? ids.map(get) : []);",
      "await Promise.all(rows.map((row) => row.ids.map(get)).flat());",
      "await Promise.all(ids.map(get).concat(rows.map(put)));",
      "await Promise.all(ids.flatMap((id) => [get(id), put(id)]));",
      "await Promise.all(ids.map(rows.get, rows));",
      "await Promise.all(Array.from(ids, makeGetter()));",
      "await Promise.all([].concat(...[first], ids.map(get)));",
      "await Promise.all(ids.map(get).filter(Boolean));",
      "await Promise.all(ids.map(get).slice(0, 3));",
      "await Promise.all(ids.map((id) => get(id)).map((task) => task.catch(log)));",
      "await Promise.all(_.map(ids, (id) => get(id)));",
      "await Promise.all([].map.call(ids, (id) => get(id)));",
      "await Promise.all(new Set(ids.map(get)));",
      "await Promise.all(ids.reduce((all, id) => [...all, get(id)], []));",
      "await Promise.all(ids.reduce((all, id) => { all.push(get(id)); return all; }, []));",
      "let all = []; for (const id of ids) all = all.concat(get(id)); await Promise.all(all);",
      "const all = {}; for (const id of ids) all[id] = get(id); await Promise.all(Object.values(all));",
      'import { map } from "ramda"; export const f = (ids) => Promise.all(map(get, ids));',
    ],
    silent: [
      "await Promise.all([1, 2].flatMap((id) => [get(id), put(id)]));",
      "await Promise.all(rows.flatMap((row) => row.tasks));",
      "await Promise.all([first(), ...[1, 2].map(get)]);",
      "await Promise.all(ids.concat(rows));",
      "await Promise.all([1, 2].reduce((all, id) => [...all, get(id)], []));",
      "await Promise.all(rows.reduce((all, row) => all.concat(row.tasks), []));",
      "const all = []; for (const id of ids) log([...all, get(id)]); await Promise.all(all);",
      "await Promise.all(Object.values({ a: get(1), b: get(2) }));",
      "await Promise.all(_.map([1, 2], (id) => get(id)));",
      "const Array = rows; await Promise.all(Array.from(ids, get));",
    ],
  });

  describeOutcomes("a variable in between", {
    fix: [
      "let tasks = ids.map(get); const [first] = await Promise.all(tasks);",
      "const tasks = ids.map(get); const count = ids.length; await Promise.all(tasks);",
      "const tasks = ids.map(get); const limit = 3; function other() {} return Promise.all(tasks);",
      "const tasks = ids.map(async (id) => get(id)); try { await Promise.all(tasks); } catch { undo(); }",
      "const tasks = ids.map(get); const seen = new Set(); for (const row of await Promise.all(tasks)) seen.add(row);",
      "const tasks = ids.map((id) => get(id)); tasks.push(first()); await Promise.all(tasks);",
      "const tasks = ids.map(get); return { all: await Promise.all(tasks) };",
    ],
    report: [
      "const tasks = ids.map(get); await Promise.all([...tasks]);",
      "const tasks = ids.map(get); tasks.push(first()); await Promise.all(tasks);",
      "const tasks = ids.map(get); log(); await Promise.all(tasks);",
      "const tasks = ids.map(get); n = 2; await Promise.all(tasks);",
      "const save = (id) => get(id, n++); const tasks = ids.map(save); const started = n; await Promise.all(tasks);",
      'import { stats } from "./get.js"; const tasks = ids.map(get); const { started } = stats; export default await Promise.all(tasks);',
      "const tasks = ids.map(get); if (flag) await Promise.all(tasks);",
      "const tasks = ids.map(get); if (flag) return; await Promise.all(tasks);",
      "const tasks = ids.map(get); flag && (await Promise.all(tasks));",
      "const tasks = ids.map(get); use(first(), await Promise.all(tasks));",
      "const tasks = ids.map(get), other = first(); await Promise.all(tasks);",
      "const tasks = ids.map(get); for (const row of rows) await Promise.all(tasks);",
      "const tasks = ids.map(get); return () => Promise.all(tasks);",
      "const tasks = ids.map(get); try { await Promise.all(tasks); } catch { undo(); }",
      "const tasks = ids.map((id) => get(id, n++)); const started = n; await Promise.all(tasks);",
      "let tasks = []; if (flag) tasks = ids.map(get); await Promise.all(tasks);",
      "export const tasks = ids.map(get); await Promise.all(tasks);",
    ],
    silent: [
      "const tasks = start(ids); await Promise.all(tasks);",
      "const { tasks } = rows; await Promise.all(tasks);",
      "const tasks = [get(1)]; tasks.push(get(2)); await Promise.all(tasks);",
      "const tasks = []; export const add = (id) => tasks.push(get(id)); export const end = () => Promise.all(tasks);",
    ],
  });

  const loop = (code) => `const tasks = []; ${code} await Promise.all(tasks);`;
  describeOutcomes("loops that push", {
    fix: [
      loop("for (const id of ids) tasks.push(get(id));"),
      loop("log(); for (const [key, { id }] of rows) { tasks.push(get(key, id)); }"),
      loop("for (const row of rows) { const { id } = row; tasks.push(get(id)); }"),
      loop("for (const id of ids) tasks.push((async () => { await get(id); })());"),
      loop("for (var id of ids) tasks.push(get(id));"),
      loop("for (const id in ids) tasks.push(get(id));"),
      loop("for (let i = 0; i < n; i++) tasks.push(get(i));"),
      loop("ids.forEach((id) => tasks.push(get(id)));"),
      loop("_.forIn(rows, (row) => tasks.push(get(row)));"),
      loop("for (const id of ids) if (id) tasks.push(get(id));"),
      loop("for (const id of ids) { const task = get(id); tasks.push(task); }"),
      loop("for (const id of ids) tasks.push(get(id), put(id));"),
      loop("for (const row of rows) for (const id of [1, 2]) tasks.push(get(row, id));"),
      "const tasks = [first()]; for (const id of ids) tasks.push(get(id)); await Promise.all(tasks);",
    ],
    report: [
      loop("for (const row of rows) tasks.push(...[1, 2].map(get));"),
      loop("for (const row of rows) tasks.push(...row.ids.map(get));"),
      loop("for (n of ids) tasks.push(get(n));"),
      loop("while (ids.length) tasks.push(get(ids.pop()));"),
      "const tasks = new Map(); for (const id of ids) tasks.set(id, get(id)); await Promise.all(tasks.values());",
      loop("for (let i = 0; i < ids.length; i++) tasks[i] = get(ids[i]);"),
      loop("for (const id of ids) { log(id); tasks.push(get(id)); }"),
      loop("for (const id of ids) tasks.push(get(await find(id)));"),
      loop("for (const id of ids) tasks.unshift(get(id));"),
      loop("const start = (id) => tasks.push(get(id)); for (const id of ids) start(id);"),
      loop("for (const id of ids) tasks.push(get(id)); log();"),
    ],
    silent: [
      loop("for (const id of [1, 2]) tasks.push(get(id));"),
      loop("for (let i = 0; i < 5; i++) tasks.push(get(i));"),
      loop("for (const row of rows) tasks.push(row.done);"),
      loop("for (const id of ids) tasks.push(await get(id));"),
      loop("const start = (id) => tasks.push(get(id)); start(1); for (const id of [2, 3]) start(id);"),
      loop("const track = (task) => tasks.push(task); for (const row of rows) track(row.done);"),
      loop("const start = (id) => tasks.push(get(id)); for (const id of ids) { await sema.acquire(); start(id); }"),
      loop(
        "async function start(id) { await sema.acquire(); tasks.push(get(id)); } for (const id of ids) await start(id);",
      ),
      loop("for (const id of ids) tasks.push(limit(() => get(id)));"),
      loop("for (const id of ids) { await sema.acquire(); tasks.push(get(id)); }"),
      loop("for (const id of ids) { tasks.push(get(id)); if (tasks.length >= n) await Promise.all(tasks.splice(0)); }"),
      loop("for (const id of ids) { tasks.push(get(id)); if (tasks.length >= n) await Promise.race(tasks); }"),
    ],
  });

  describeOutcomes(
    "Promise under another name",
    {
      report: [
        "const P = Promise; await P.all(ids.map(get));",
        "const { Promise: P } = globalThis; await P.allSettled(ids.map(get));",
        "const { all } = Promise; await all(ids.map(get));",
        "const collect = Promise.all.bind(Promise); await collect(ids.map(get));",
        "let P = Promise; if (flag) P = rows; await P.all(ids.map(get));",
        "class Task extends Promise {} await Task.all(ids.map(get));",
        "export const f = (ids, P = Promise) => P.all(ids.map(get));",
        "export class A { constructor(own) { this.P = own ?? Promise; } f(ids) { return this.P.all(ids.map(get)); } }",
        'import Promise from "lie"; export const f = (ids) => Promise.all(ids.map(get));',
        'import Q from "q"; export const f = (ids) => Q.all(ids.map(get));',
      ],
      silent: [
        "await rows.all(ids.map(get));",
        "const P = Promise; await P.race(ids.map(get));",
        "const MyPromise = { all: (list) => list.length }; await MyPromise.all(ids.map(get));",
        'import { Effect } from "effect"; export const f = (ids) => Effect.all(ids.map(get));',
      ],
    },
    { because: /not written as the built-in `Promise`/ },
  );

  describeOutcomes("promises that start before the call", {
    report: [
      "const jobs = ids.map((id) => ({ id, done: get(id) })); await Promise.all(jobs.map(({ done }) => done));",
      "const jobs = []; for (const id of ids) jobs.push({ done: get(id) }); await Promise.all(jobs.map((job) => job.done));",
      "const start = (list) => list.map((id) => get(id)); const jobs = start(ids); await Promise.all(jobs);",
    ],
    silent: [
      "const jobs = [1, 2].map((id) => ({ done: get(id) })); await Promise.all(jobs.map((job) => job.done));",
      "const start = (list) => list.map((id) => get(id)); await Promise.all(start([1, 2]));",
      "const start = (list) => list.map((id) => limit(() => get(id))); await Promise.all(start(ids));",
    ],
  });

  describeOutcomes("cycles and deep chains", {
    fix: [`const a = b, b = a; ${over("a")}`, `const a = [...a]; ${over("a")}`, `const g = () => g(); ${over("g()")}`],
    silent: ["const a = b, b = a; await Promise.all(a);"],
  });
});
