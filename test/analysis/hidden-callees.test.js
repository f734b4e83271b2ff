import { describeOutcomes, each } from "./outcomes.js";

const SHARES_STATE = { because: /every callback starting/ };
const body = (table) => `${table}.set(id.name, 1); await get(id); return ${table}.get(id.needs);`;
const STEP = `async function step(table, id) { ${body("table")} }`;
const SHARING = `const table = new Map(); async function sharing(id) { ${body("table")} } const plain = (id) => get(id);`;
const counting = (early) => each(`async (id) => { ${early}; await get(id); return rows.length; }`);

describe("shared state behind a callee that is not named plainly", () => {
  describeOutcomes(
    "a callback that an expression makes",
    {
      report: [
        `const step = (table) => async (id) => { ${body("table")} }; ${each("step(new Map())")}`,
        `${STEP} ${each("step.bind(null, new Map())")}`,
        `${STEP} const bound = step.bind(null, rows); ${each("(id) => bound(id)")}`,
        each(`(() => { const table = new Map(); return async (id) => { ${body("table")} }; })()`),
        `class Plan { table = new Map(); step = async (id) => { ${body("this.table")} }; } ${each("new Plan().step")}`,
        `const tracked = (fn) => async (id) => { rows.add(id); await fn(id); return rows.size; }; ${each("tracked((id) => get(id))")}`,
      ],
      fix: [
        `const step = (base) => async (id) => { const table = new Map(base); ${body("table")} }; ${each("step(rows)")}`,
        `${STEP} ${each("(id) => step(new Map(), id)")}`,
      ],
    },
    SHARES_STATE,
  );

  describeOutcomes(
    "a function that is picked at run time",
    {
      report: [
        `${SHARING} ${each("flag ? sharing : plain")}`,
        `${SHARING} const run = rows.run || sharing; ${each("(id) => run(id)")}`,
        `${SHARING} const handlers = { plain, sharing }; ${each("(id) => handlers[id.kind](id)")}`,
        `${SHARING} export async function f(ids, run = sharing) { ${each("(id) => run(id)")} }`,
      ],
      fix: [
        `${SHARING} ${each("flag ? get : plain")}`,
        `${SHARING} const handlers = { plain, get }; ${each("(id) => handlers[id.kind](id)")}`,
      ],
    },
    SHARES_STATE,
  );

  const BASE = "class Base { constructor() { rows.push(this); } }";
  describeOutcomes(
    "what `new` and a tag run",
    {
      report: [
        `class Job { place = rows.push(this); } ${counting("new Job()")}`,
        `${BASE} class Job extends Base {} ${counting("new Job()")}`,
        `${BASE} class Job extends Base { constructor() { super(); } } ${counting("new Job()")}`,
        `const note = (text, value) => rows.push(value); ${counting("note`${id}`")}`,
      ],
      fix: [
        `class Job { parts = []; async run(id) { this.parts.push(id); await get(id); return this.parts.length; } } ${each("(id) => new Job().run(id)")}`,
        `class Job { static first = rows.push(this); } ${counting("new Job()")}`,
      ],
    },
    SHARES_STATE,
  );

  describeOutcomes(
    "a change that is made in a roundabout way",
    {
      report: [
        counting("Array.prototype.push.apply(rows, id.names)"),
        each("async (id) => { id.names.forEach(rows.add, rows); await get(id); return rows.size; }"),
        `const go = async (id) => { go.last = id; await get(id); return go.last; }; ${each("go")}`,
        each("async (id) => { id.peer.waiting++; await get(id); return id.waiting; }"),
        each("async (id) => { merge(rows, id.parts); await get(id); return rows[id.needs]; }"),
        each("async (id) => { rows.addNode(id.name); await get(id); return rows.hasNode(id.needs); }"),
      ],
      fix: [
        each("async (id) => { const all = merge({}, rows, id.parts); await get(all); return rows[id.needs]; }"),
        each("async (id) => { await rows.addNode(id.name); return rows.hasNode(id.name); }"),
      ],
    },
    SHARES_STATE,
  );

  const jobs = (table) =>
    `const jobs = ids.map((id) => ({ id, table: ${table} })); await Promise.all(jobs.map(async ({ id, table }) => { ${body("table")} }));`;
  describeOutcomes(
    "an object that every item holds",
    { report: [jobs("rows")], fix: [jobs("new Map()"), jobs("id.table")] },
    SHARES_STATE,
  );

  const REGISTRY = "const table = new Map();";
  describeOutcomes(
    "TypeScript's classes and namespaces",
    {
      report: [
        `${REGISTRY} class Other { async build() {} } class Part { async build(id = this) { ${body("table")} } }
         export const f = (parts: Part[]) => Promise.all(parts.map((part) => part.build()));`,
        `class Names { static only: Names; static get() { return (Names.only ??= new Names()); } all = new Set(); note(id) { this.all.add(id); } count() { return this.all.size; } }
         ${each("async (id) => { Names.get().note(id); await get(id); return Names.get().count(); }")}`,
        `namespace Names { export const all = new Set(); export function note(id) { all.add(id); } }
         export async function f(ids) { ${each("async (id) => { Names.note(id); await get(id); return Names.all.size; }")} }`,
      ],
    },
    { name: "file.ts", ...SHARES_STATE },
  );
});
