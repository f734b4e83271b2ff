import assert from "node:assert/strict";
import typescriptParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import fc from "fast-check";
import plugin from "../../../eslint-plugin/index.js";
import { RULE_ID } from "../../support/lint.js";
import { run, tree } from "./run-fixed.js";

const LIMIT = 2;
const FUNCTIONS = 3;

const SITES = {
  map: (list, item, task) => `Promise.all(${list}.map((${item}) => ${task}))`,
  settled: (list, item, task) => `Promise.allSettled(${list}.map(async (${item}) => {\nreturn await ${task};\n}))`,
  from: (list, item, task) => `Promise.all(Array.from(${list}, (${item}) => ${task}))`,
  spread: (list, item, task) => `Promise.all([work({ id: "first" }), ...${list}.map((${item}) => ${task})])`,
  loop: (list, item, task) =>
    `(async () => {\nconst all = [];\nfor (const ${item} of ${list}) all.push(${task});\nreturn await Promise.all(all);\n})()`,
  counted: (list, item, task) =>
    `(async () => {\nconst all = [];\nfor (let i = 0; i < ${list}.length; i++) {\nconst ${item} = ${list}[i];\nall.push(${task});\n}\nreturn Promise.all(all);\n})()`,
  variable: (list, item, task) =>
    `(async () => {\nconst all = ${list}.map((${item}) => ${task});\nreturn await Promise.all(all);\n})()`,
};

const target = fc.nat(FUNCTIONS - 1);
const { site } = fc.letrec((tie) => ({
  site: fc.record({ shape: fc.constantFrom("byName", ...Object.keys(SITES)), task: tie("task") }),
  task: fc.oneof(
    { maxDepth: 2 },
    fc.constant({}),
    { weight: 4, arbitrary: fc.record({ target }) },
    { weight: 2, arbitrary: tie("site") },
    fc.record({ beside: fc.tuple(tie("task"), tie("task")) }),
  ),
}));
const step = fc.oneof(
  { weight: 5, arbitrary: site },
  fc.record({ beside: fc.tuple(site, site) }),
  fc.record({ target }),
);
const program = fc.record({
  form: fc.constantFrom("declarations", "arrows", "mixed", "class", "object", "assigned", "inner"),
  order: fc.shuffledSubarray([0, 1, 2], { minLength: FUNCTIONS }),
  bodies: fc.array(fc.array(step, { minLength: 1, maxLength: 2 }), { minLength: FUNCTIONS, maxLength: FUNCTIONS }),
  picks: fc.array(fc.nat(20), { minLength: 5, maxLength: 5 }),
});

function textOf({ form, order, bodies }) {
  const callee = (index) =>
    ({ class: "this.", object: "this.", assigned: "api." })[form]?.concat(`f${index}`) ?? `f${index}`;
  function expression({ target, beside, shape, task }, depth) {
    const node = `n${depth}`;
    if (beside) return `Promise.all([${beside.map((part) => expression(part, depth)).join(", ")}])`;
    // Each call goes one level down, so that every program ends.
    if (!shape) return target === undefined ? `work(${node})` : `${callee(target)}(${depth ? node : "n0.kids[0]"})`;
    const isByName = shape === "byName" && task.target !== undefined && !callee(0).startsWith("this");
    if (isByName) return `Promise.all(${node}.kids.map(${callee(task.target)}))`;
    return (SITES[shape] ?? SITES.map)(`${node}.kids`, `n${depth + 1}`, expression(task, depth + 1));
  }
  const functions = order.map((index) => {
    const results = bodies[index].map((each) => `await ${expression(each, 0)}`).join(", ");
    const rest = `(n0, index = -1) {\nif (n0.kids.length === 0) return work(n0);\nreturn [index, ${results}];\n}`;
    if (form === "class") return `async f${index}${rest}`;
    if (form === "object") return `async f${index}${rest},`;
    if (form === "assigned") return `api.f${index} = async function ${rest};`;
    const isArrow = form === "arrows" || (form === "mixed" && index === 1);
    return isArrow ? `const f${index} = async ${rest.replace(") {", ") => {")};` : `async function f${index}${rest}`;
  });
  const all = functions.join("\n");
  if (form === "inner") return `export async function main(root) {\n${all}\nreturn await f0(root);\n}`;
  const holders = {
    class: `const api = new (class {\n${all}\n})();`,
    object: `const api = {\n${all}\n};`,
    assigned: `const api = {};\n${all}`,
  };
  const entry = form in holders ? "api.f0" : "f0";
  return `${holders[form] ?? all}\nexport const main = async (root) => [${entry}.name, ${entry}.length, await ${entry}(root)];`;
}

/** The bound of docs/nesting.md: the limit for a nest or a recursion, times the bound of the functions that it calls. */
function boundOf(bodies, index) {
  const targetsIn = ({ target, beside, task }) => target ?? (beside ?? (task ? [task] : [])).flatMap(targetsIn);
  const reachedFrom = (start) => {
    const reached = new Set([start]);
    for (const each of reached) for (const next of bodies[each].flatMap(targetsIn)) reached.add(next);
    return reached;
  };
  const cycle = [...reachedFrom(index)].filter((other) => reachedFrom(other).has(index));
  const weightOf = (part) => {
    if (part.task) return weightOf(part.task);
    if (!part.beside)
      return part.target === undefined || cycle.includes(part.target) ? 1 : boundOf(bodies, part.target);
    return weightOf(part.beside[0]) + weightOf(part.beside[1]);
  };
  return LIMIT * Math.max(...cycle.flatMap((each) => bodies[each].map(weightOf)));
}

const linter = new Linter();
const config = { plugins: { headgate: plugin }, rules: { [RULE_ID]: ["error", { concurrency: LIMIT }] } };
const verify = (code, settings = config) => linter.verify(code, settings, "generated.mjs");
const applied = (code, { range, text }) => code.slice(0, range[0]) + text + code.slice(range[1]);

const WAYS = {
  "in ESLint's passes": (code) => linter.verifyAndFix(code, config, "generated.mjs").output,
  "one site at a time": (code, picks) => {
    for (let count = 0; ; count++) {
      const fixes = verify(code).flatMap(({ fix }) => fix ?? []);
      if (fixes.length === 0) return code;
      code = applied(code, fixes[picks[count % picks.length] % fixes.length]);
    }
  },
  "in one pass": (code) => {
    // The rule knows oxlint by the name of its parser.
    const parser = { name: "oxlint", parseForESLint: typescriptParser.parseForESLint };
    const messages = verify(code, { ...config, languageOptions: { parser } });
    const [fix] = messages.flatMap(({ fix }) => fix ?? []);
    return fix ? applied(code, fix) : code;
  },
};

describe("generated nestings", () => {
  for (const [way, fix] of Object.entries(WAYS)) {
    it(`give the same output when fixed ${way}, and stay within the bound when no report is left`, async () => {
      const input = tree(4, 3);
      let bounded = 0;
      const property = fc.asyncProperty(program, async (model) => {
        const code = textOf(model);
        const fixed = fix(code, model.picks);
        const left = verify(fixed);
        assert.deepEqual(
          left.filter(({ fatal, fix }) => fatal || fix),
          [],
          fixed,
        );
        const [before, after] = [await run(code, input), await run(fixed, input)];
        assert.equal(after.output, before.output, fixed);
        if (left.length > 0) return;
        const bound = boundOf(model.bodies, 0);
        assert.ok(after.peak <= bound, `${after.peak} overlap, where the bound is ${bound}:\n${fixed}`);
        if (before.peak > bound) bounded++;
      });
      await fc.assert(property, {
        seed: Number(process.env.SEED ?? 9),
        numRuns: Number(process.env.RUNS ?? 60),
        endOnFailure: true,
      });
      assert.ok(bounded >= 10, `only ${bounded} programs needed the fix and got all of it`);
    });
  }
});
