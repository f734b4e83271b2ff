import assert from "node:assert/strict";
import fc from "fast-check";
import * as runtime from "../../runtime/index.js";
import { lint } from "../support/lint.js";

// `§` marks the places where a comment or a line break may stand.
const RECEIVERS = [
  "items",
  "(§items§)",
  "items§.filter((item) => item !== 5)",
  "(await list())",
  "sparse",
  "own",
  "(n > 1 ? items : [])",
  "[...new Set(items)]",
];
const CALLBACKS = [
  "async (item) => work(item)",
  "(item, index) => work(`${item}\n  ${index}`)",
  "load",
  "service.load",
  "function () { return work(arguments.length); }",
  "(...all) => work(all.length)",
  "async (item) => {\n  await work(item);\n  if (item % 7 === 6) throw new Error(`item ${item}`);\n  return item;\n}",
  "(item) => (item % 2 ? item : { then: (done) => done(work(item)) }.then(work))",
  "(item) => Promise.all(few.map((other) => work(item * other)))",
];
const SHAPES = [
  (all, items, fn) => ["", `Promise§.${all}(§${items}§.map(§${fn}§)§)`],
  (all, items, fn) => ["", `globalThis.Promise.${all}(§${items}§.map(§${fn},§)§,§)`],
  (all, items, fn) => ["", `Promise.${all}(§Array.from(§${items}§,§${fn}§))`],
  (all, items, fn) => ["", `Promise.${all}(§${items}?.map(${fn})§??§[])`],
  (all, items, fn) => ["", `Promise.${all}(${items}.map(${fn},§service§))`],
  (all, items, fn) => [`const§tasks§=§${items}§.map(${fn})§;§`, `Promise.${all}(§tasks§)`],
  (all, items, fn) => [
    `const tasks = [§];§for (§const item of§${items}§) {§tasks§.push(§(${fn})(item, 0)§);§}§`,
    `Promise.${all}(tasks§)`,
  ],
  (all, items, fn) => [
    `const tasks = [];\nfor (const item of ${items})§tasks.push((${fn})(item, 0),§);\n`,
    `Promise.${all}(tasks)`,
  ],
];
const CONTEXTS = [
  (site) => `return ${site};`,
  (site) => `const rows = await ${site};\nreturn rows.length;`,
  (site) => `return ${site}§.then((rows) => rows.reverse());`,
  (site) => `return (await Promise.all([${site}, 1]))[0];`,
  (site) => `try { return await ${site}; } catch (error) { return [error.message, started]; }`,
  (site) => `try { return ${site}; } finally { label = "closed"; }`,
  (site) => `const later = ${site};\nlabel = "changed";\nreturn later;`,
];
const GAPS = ["", "", "", "\n  ", " /* block */ ", " // line\n", "\n// own line\n"];

const program = fc
  .record({
    all: fc.constantFrom("all", "allSettled"),
    receiver: fc.constantFrom(...RECEIVERS),
    callback: fc.constantFrom(...CALLBACKS),
    shape: fc.constantFrom(...SHAPES),
    context: fc.constantFrom(...CONTEXTS),
    gaps: fc.array(fc.constantFrom(...GAPS), { minLength: 1, maxLength: 9 }),
    lineEnd: fc.constantFrom("\n", "\r\n"),
  })
  .map(({ all, receiver, callback, shape, context, gaps, lineEnd }) => {
    const [setUp, site] = shape(all, receiver, callback);
    let gap = 0;
    const body = (setUp + context(site)).replace(/§/g, () => gaps[gap++ % gaps.length] || " ");
    return `let started = 0, label = "open";
const work = async (value) => { const seen = label; started++; await pause(value); return \`\${value}:\${seen}\`; };
const load = (item, index, third = "none") => work(\`\${item}/\${index}/\${third.length}\`);
const service = { load };
module.exports = async ({ items, sparse, own, few, list, n }) => {
${body}
};`.replaceAll("\n", lineEnd);
  });

async function run(code) {
  const items = Array.from({ length: 25 }, (_, index) => index);
  const sparse = [...items];
  delete sparse[3];
  const own = { map: (fn) => items.map((item, index) => fn(index + 1, item)), [Symbol.iterator]: () => items.values() };
  const module = {};
  new Function("module", "require", "pause", code)(
    module,
    () => runtime,
    () => new Promise(setImmediate),
  );
  const outcome = await Promise.allSettled([
    module.exports({ items, sparse, own, few: [1, 2, 3], list: async () => items, n: 2 }),
  ]);
  return JSON.stringify(outcome, (_, value) => (value instanceof Error ? value.message : value));
}

describe("generated programs", () => {
  it("give the same result before and after the fix", async () => {
    let changed = 0;
    const property = fc.asyncProperty(program, async (code) => {
      const { output } = lint(code, "program.cjs", { options: { concurrency: 3 } });
      if (output !== code) changed++;
      assert.equal(await run(output), await run(code), output);
      if (code.includes("\r")) assert.doesNotMatch(output, /[^\r]\n/);
    });
    await fc.assert(property, { seed: 20_261_220, numRuns: 400 });
    assert.ok(changed > 150, `only ${changed} programs were fixed`);
  });
});
