// Nested fan-outs, some of which are held back. To fix one of them must not release another.
import assert from "node:assert/strict";
import fc from "fast-check";
import { check, fix } from "../../engine/engine.js";
import { vendoredFileText } from "../../rewrite/shipped/vendored-file.js";
import { lint } from "../support/lint.js";
import { Project } from "../support/packed-project.js";

/** `task` is an expression that uses `item`. */
const SHAPES = [
  ({ list, item, task }) => `return Promise.all(${list}.map((${item}) => ${task}));`,
  ({ list, item, task }) => `return await Promise.allSettled(${list}.map(async (${item}) => await ${task}));`,
  ({ list, item, task }) => `return Promise.all(Array.from(${list}, (${item}) => ${task}));`,
  ({ list, item, task }) => `await Promise.all([work(0), ...${list}.map((${item}) => ${task})]);`,
  ({ list, item, task }) =>
    `const all = []; for (const ${item} of ${list}) all.push(${task}); await Promise.all(all); state.current = 0;`,
  ({ list, item, task }) =>
    `const all = []; for (const ${item} of ${list}) { if (${item}.isDue) all.push(${task}); } all.push(work(0)); return Promise.all(all);`,
  ({ list, item, task }) =>
    `const all = [work(0)]; for (const ${item} of ${list}) { const one = ${task}; all.push(one); } await Promise.all(all);`,
  ({ list, item, task }) =>
    `const all = []; ${list}.forEach((${item}) => { all.push(${task}.catch(warn)); }); await Promise.all(all);`,
];

/** What a level does before its fan-out, or the innermost task before and after its work. */
const STEPS = [
  ["send(state.next++);"],
  ["state.current = ITEM.id;", "send(state.current);"],
  ["state.seen.add(ITEM.id);", "send(state.seen.size);"],
  ["ITEM.parent.total++;", "send(ITEM.parent.total);"],
  ["send(state.loader.load(ITEM.id));", "await work(0);"],
  ["await ITEM.finished;", "await once(ITEM, 'exit');", "ITEM.stop();", "JSON.parse(ITEM.text);"],
];

/** Ways from a task to the next level, whose code is `body`. */
const ROUTES = [
  ({ body }) => `(async () => { ${body} })()`,
  ({ body }) => `retry(async () => { ${body} })`,
  ({ body }) => `prisma.$transaction(async (tx) => { ${body} })`,
  // The next level's call is itself the task.
  ({ body }) => /^return (?:await )?(Promise.*);$/.exec(body)?.[1] ?? `(async () => { ${body} })()`,
  ({ body, name, item }, { main }) => {
    main.push(`async function ${name}(${item}) { ${body} }`);
    return `${name}(${item})`;
  },
  ({ body, name, item }, { main, other, isOutermost }) => {
    (isOutermost ? other : main).push(`export async function ${name}(${item}) { ${body} }`);
    if (!isOutermost) return `${name}(${item})`;
    other.push(...main.splice(0));
    main.push(`import { ${name} } from "./other.mjs";`);
    return `${name}(${item})`;
  },
];

const nesting = fc.constantFrom(...STEPS).chain((steps) => {
  const step = fc.constantFrom("", ...steps);
  const level = fc.record({ shape: fc.constantFrom(...SHAPES), route: fc.constantFrom(...ROUTES), before: step });
  return fc.record({
    levels: fc.array(level, { minLength: 2, maxLength: 3 }),
    early: step,
    late: fc.oneof(fc.constant(""), step),
    recurses: fc.constantFrom(false, false, false, false, true),
    runtime: fc.constantFrom("headgate", "inline", "./limiter.mjs"),
    imports: fc.constantFrom("", "", 'import { mapLimit as each } from "headgate";'),
  });
});

function filesOf({ levels, early, late, recurses, imports }) {
  const parts = { main: [], other: [] };
  const about = (code, item) => code.replaceAll("ITEM", item);
  const last = `item${levels.length}`;
  let body = about(`${early} await ${recurses ? "run" : "work"}(ITEM); ${late}`, last);
  for (const [depth, { shape, route, before }] of [...levels.entries()].reverse()) {
    const item = `item${depth + 1}`;
    const task = route({ body, name: `level${depth + 1}`, item }, { ...parts, isOutermost: depth === 0 });
    const code = shape({ list: `item${depth}.list${depth}`, item, task });
    body = `${about(before, `item${depth}`)} ${code}`.trim();
  }
  const header = `${imports}\nimport { state } from "./state.mjs";\n`;
  return {
    "state.mjs": "export const state = { next: 0, seen: new Set() };",
    "other.mjs": `${header}import { run } from "./main.mjs";\n${parts.other.join("\n")}\n`,
    "main.mjs": `${header}${parts.main.join("\n")}\nexport async function run(item0) { ${body} }\n`,
  };
}

const SOURCES = ["main.mjs", "other.mjs"];
const countCalls = (text) => text.split("function headgateRuntime")[0].match(/Promise\.all(Settled)?\(/g)?.length ?? 0;

const HOSTS = {
  "ESLint's passes": (name, project, options) =>
    lint(project.read(name), name, { cwd: project.directory, options }).output,
  "the engine's passes": (name, project, options) => fix(sourceOf(name, project, options)).text,
};

function sourceOf(name, project, options) {
  return { path: `${project.directory}/${name}`, text: project.read(name), projectRoot: project.directory, options };
}

describe("a call that is held back in the original text", () => {
  for (const [index, [host, fixFile]] of Object.entries(HOSTS).entries()) {
    it(`is changed neither by ${host}, nor by a second run`, () => {
      const tally = { mixed: 0 };
      const property = fc.property(nesting, fc.boolean(), (given, isCalleeFirst) => {
        const project = new Project({
          "package.json": { dependencies: { headgate: "*" } },
          "limiter.mjs": vendoredFileText({ language: "js", module: "esm" }),
          ...filesOf(given),
        });
        const options = { runtime: given.runtime };
        const names = isCalleeFirst ? SOURCES.toReversed() : SOURCES;
        const findings = names.map((name) => check(sourceOf(name, project, options)).findings);
        const held = findings.map((all) => all.filter((finding) => !finding.fix).length);
        const original = names.map((name) => project.read(name));
        const fixable = findings.flat().filter((finding) => finding.fix).length;
        if (fixable === 0) return;
        if (held.some(Boolean)) tally.mixed++;
        for (const name of [...names, ...names]) project.write({ [name]: fixFile(name, project, options) });
        for (const [at, name] of names.entries()) {
          const rewritten = countCalls(original[at]) - countCalls(project.read(name));
          const reasons = findings[at].map(({ message }) => message).join("\n");
          assert.ok(rewritten <= findings[at].length - held[at], [...original, reasons, project.read(name)].join("\n"));
        }
      });
      fc.assert(property, { seed: 20_261_224 + index, numRuns: 40 });
      assert.ok(tally.mixed > 5, `only ${tally.mixed} programs had both a fix and a call that is held back`);
    });
  }
});
