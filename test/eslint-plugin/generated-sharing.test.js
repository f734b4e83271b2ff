// Programs whose tasks read and change shared places on both sides of a pause. Each runs before and after the fix.
import assert from "node:assert/strict";
import fc from "fast-check";
import * as runtime from "../../runtime/index.js";
import { Project } from "../support/packed-project.js";
import { lint } from "../support/lint.js";

/** Statements about the shared state `S` and the item `it`. What a task reads goes to its own list, `seen`. */
const STEPS = {
  number: ["S.count++;", "S.count += it.id;", "S.count = it.id;", "seen.push(S.count);", "seen.push(S.count++);"],
  flag: ["S.flag = true;", "if (it.id === 7) S.flag = true;", "if (S.flag) seen.push('set');"],
  map: [
    "S.map.set(it.id, seen.length);",
    "S.map.set(it.group, it.id);",
    "S.map.delete(it.needs.id);",
    "seen.push(S.map.get(it.id));",
    "seen.push(S.map.get(it.needs.id));",
    "seen.push(S.map.has(it.group));",
    "seen.push(S.map.size);",
  ],
  object: [
    "S.table[it.id] = seen.length;",
    "S.table[it.group] = (S.table[it.group] ?? 0) + 1;",
    "Object.assign(S.table, { [it.group]: it.id });",
    "seen.push(S.table[it.group]);",
    "seen.push(Object.keys(S.table).length);",
  ],
  list: ["S.list.push(it.id);", "seen.push(S.list.length);", "seen.push(S.list.pop());", "seen.push(S.list.at(-1));"],
  item: ["it.mark = it.id;", "it.needs.mark = -1;", "seen.push(it.mark);", "seen.push(it.needs.mark);"],
  resource: ["seen.push(S.link.send(it.id));", "if (it.id === 1) S.link.close();"],
};

/** Ways from a task to a statement. Each gives the task's code, and adds what that needs to the program. */
const ROUTES = {
  direct: (step) => step.replaceAll("S", "state"),
  alias: (step) => `{ const S = state; ${step} }`,
  destructured: (step) => `{ const { S } = { S: state }; ${step} }`,
  callback: (step) => `[state].forEach((S) => { ${step} });`,
  closure(step, name, { inner }) {
    inner.push(`const ${name} = (it, seen) => { ${ROUTES.direct(step)} };`);
    return `${name}(it, seen);`;
  },
  parameters(step, name, { outer }) {
    outer.push(
      `function ${name}({ S }, it, seen) { ${step} }`,
      `const to${name} = (...all) => ${name}(all[1], all[0], all[2]);`,
    );
    return `to${name}(it, { S: state }, seen);`;
  },
  method(step, name, { methods }) {
    methods.push(`${name}(it, seen) { ${step.replaceAll("S", "this.state")} }`);
    return `holder.${name}(it, seen);`;
  },
  otherFile(step, name, { exported }) {
    exported.push(`exports.${name} = function (S, it, seen) { ${step} };`);
    return `other.${name}(state, it, seen);`;
  },
};

const TASKS = [
  (early, late) => `async (it) => { const seen = []; ${early} await work(it); ${late} return seen; }`,
  (early, late) => `(it) => { const seen = []; ${early} return work(it).then(() => { ${late} return seen; }); }`,
  (early, late) => `async (it) => { const seen = []; ${early} if (it.id % 3) await work(it); ${late} return seen; }`,
  (early, late) =>
    `async (it) => { const seen = []; try { ${early} await work(it); } finally { ${late} } return seen; }`,
  (early, late) =>
    `async (it) => { const seen = []; for (const part of it.parts) { ${early} await work(part); } ${late} return seen; }`,
  (early, late) =>
    `async (it) => { const seen = []; await (async () => { ${early} await work(it); })(); ${late} return seen; }`,
];

const SITES = [
  (task) => `const results = await Promise.all(items.map(${task}));`,
  (task) =>
    `const run = ${task};\nconst all = [];\nfor (const it of items) all.push(run(it));\nconst results = await Promise.all(all);`,
];

const stepsOf = (kind) =>
  fc.array(fc.tuple(fc.constantFrom(...STEPS[kind]), fc.constantFrom(...Object.values(ROUTES))), { maxLength: 2 });

const program = fc
  .constantFrom(...Object.keys(STEPS))
  .chain((kind) => fc.tuple(stepsOf(kind), stepsOf(kind), fc.constantFrom(...TASKS), fc.constantFrom(...SITES)))
  .map(([early, late, task, site]) => {
    const parts = { inner: [], outer: [], methods: [], exported: [] };
    let names = 0;
    const write = (steps) => steps.map(([step, route]) => route(step, `step${names++}`, parts)).join(" ");
    const code = site(task(write(early), write(late)));
    const main = `const other = require("./other.cjs");
${parts.outer.join("\n")}
class Holder { constructor(state) { this.state = state; } ${parts.methods.join("\n")} }
module.exports = async (items, state, work) => {
const holder = new Holder(state);
${parts.inner.join("\n")}
${code}
return results;
};`;
    return { main, other: parts.exported.join("\n") };
  });

/** What the tasks saw and left. The order of a list that they only add to is that of finishing, which nothing promises. */
async function run({ main, other }) {
  const [module, exports] = [{}, {}];
  new Function("exports", other)(exports);
  new Function("module", "require", main)(module, (name) => (name === "headgate" ? runtime : exports));
  const items = Array.from({ length: 12 }, (_, id) => ({ id, group: `g${id % 2}`, parts: [1, 2] }));
  for (const item of items) item.needs = items[(item.id + 7) % items.length];
  let isOpen = true;
  const link = { send: () => isOpen, close: () => (isOpen = false) };
  const state = { count: 0, flag: false, map: new Map(), table: {}, list: [], link };
  const results = await module.exports(items, state, () => new Promise(setImmediate));
  const left = [state.flag, state.map.size, Object.keys(state.table).length, state.list.length];
  return JSON.stringify([results, left, items.map(({ mark }) => mark)]);
}

describe("generated programs that share state", () => {
  it("give the same result before and after the fix", async () => {
    const project = new Project({ "package.json": { dependencies: { headgate: "*" } } });
    const tally = { fixed: 0, heldRightly: 0 };
    let number = 0;
    const property = fc.asyncProperty(program, async ({ main, other }) => {
      const folder = `p${number++}`;
      project.write({ [`${folder}/other.cjs`]: other });
      const settings = { cwd: project.directory, options: { concurrency: 3 } };
      const { output, suggested } = lint(main, `${folder}/main.cjs`, settings);
      const before = await run({ main, other });
      if (output !== main) {
        tally.fixed++;
        assert.equal(await run({ main: output, other }), before, `${output}\n${other}`);
      } else if (suggested[0] && (await run({ main: suggested[0], other })) !== before) tally.heldRightly++;
    });
    await fc.assert(property, { seed: 20_261_220, numRuns: 250 });
    assert.ok(tally.fixed > 50, `only ${tally.fixed} programs were fixed`);
    assert.ok(tally.heldRightly > 30, `only ${tally.heldRightly} programs would have changed under a limit`);
  });
});
