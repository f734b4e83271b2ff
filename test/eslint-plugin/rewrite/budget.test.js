import assert from "node:assert/strict";
import { lint } from "../lint.js";
import { itRewrites } from "./rewrites.js";

const limitsIn = (code) =>
  Array.from(lint(code).output.matchAll(/Limit\([\w.]+, (\w+),/g), ([, limit]) => limit).join();

describe("nested and recursive fan-outs", () => {
  itRewrites(
    "one that holds another gets a budget of its own",
    `
    export async function f(teams) {
      // Everyone.
      await Promise.all(teams.map((team) => Promise.allSettled(team.ids.map(get))));
    }
    `,
    `
    import { createBudget, mapLimit, mapSettledLimit } from "headgate";

    export async function f(teams) {
      const budget = createBudget(16);
      // Everyone.
      await mapLimit(teams, budget, (team) => mapSettledLimit(team.ids, budget, get));
    }
    `,
  );

  itRewrites(
    "one that recurses gets the file's budget",
    `
    import { list } from "./list.js";

    export const walk = async (dir) => Promise.all((await list(dir)).map(walk));
    `,
    `
    import { createBudget, mapLimit } from "headgate";
    import { list } from "./list.js";

    const sharedBudget = createBudget(16);

    export const walk = async (dir) => mapLimit(await list(dir), sharedBudget, walk);
    `,
  );

  const inner = "Promise.all(b.map(get))";
  const outer = (task) => `Promise.all(a.map(${task}))`;
  for (const [kind, code, expected] of [
    [
      "through other functions",
      `const f = (a) => ${outer("g")}; function g(x) { return h(x); } const h = (x) => f(x); export { f };`,
      "sharedBudget",
    ],
    [
      "held through a call",
      `export const f = (a) => ${outer("(x) => g(x)")}; export const g = (b) => ${inner};`,
      "sharedBudget,sharedBudget",
    ],
    ["through this", `export class A { f(a) { return ${outer("(x) => this.f(x)")}; } }`, "sharedBudget"],
    ["through the item's method", `export class A { f(a) { return ${outer("(x) => x.f(x.a)")}; } }`, "sharedBudget"],
    ["through a prototype", `A.prototype.f = function (a) { return ${outer("(x) => this.f(x)")}; };`, "sharedBudget"],
    ["in an arrow's expression", `export const f = (a) => ${outer(`(b) => ${inner}`)};`, "sharedBudget,sharedBudget"],
    [
      "twice in a block",
      `export async function f(a, budget) { await ${outer(`(b) => ${inner}`)}; await ${outer(`(b) => ${inner}`)}; }`,
      "budget2,budget2,budget3,budget3",
    ],
    ["side by side", `export async function f(a, b) { await ${outer("get")}; await ${inner}; }`, "16,16"],
    ["around a small one", `export const f = (a) => ${outer("() => Promise.all([1].map(get))")};`, "16"],
    [
      "around a disabled one",
      `export const f = (a) => ${outer(`(b) =>\n// eslint-disable-next-line\n${inner}`)};`,
      "16",
    ],
    [
      "inside a disabled one",
      `/* eslint-disable */ export const f = (a) => ${outer(`(b) => /* eslint-enable */ ${inner}`)};`,
      "16",
    ],
    [
      "inside a call with a budget",
      `import { createBudget, mapLimit } from "headgate"; export function f(a) { const own = createBudget(2); return mapLimit(a, own, (b) => ${inner}); }`,
      "own,own",
    ],
  ]) {
    it(kind, () => assert.equal(limitsIn(code), expected));
  }

  it("fixes fifteen levels in one run", () => {
    const code = Array.from({ length: 15 }).reduce((task) => `(a) => ${outer(task)}`, "get");
    assert.doesNotMatch(lint(`export const f = ${code};`).output, /Promise/);
  });

  it("keeps the text of all fixes small enough to print, and still fixes every site", () => {
    const code = `export {}; /* ${"-".repeat(1_000_000)} */\n${`await ${inner};\n`.repeat(600)}`;
    const { messages, output } = lint(code);
    assert.ok(messages.reduce((length, { fix }) => length + (fix?.text.length ?? 0), 0) < 110_000_000);
    assert.doesNotMatch(output, /Promise/);
  });

  it("fixes 500 sites of every kind in one run, with one import", () => {
    const kinds = [
      () => `await ${inner};`,
      () => "await Promise.allSettled(b.map(get));",
      () => `await ${outer(`(b) => ${inner}`)};`,
      (name) => `await ${outer(name)};`,
      () => "const all = []; for (const id of b) all.push(get(id)); await Promise.all(all);",
    ];
    const functions = Array.from(
      { length: 500 },
      (_, i) => `export async function f${i}(a, b) { ${kinds[i % 5](`f${i}`)} }`,
    );
    const { output } = lint(functions.join("\n"));
    assert.doesNotMatch(output, /Promise/);
    assert.equal(output.match(/^import /gm).length, 1);
    assert.equal(output.match(/const sharedBudget/g).length, 1);
  });
});
