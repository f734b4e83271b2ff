import assert from "node:assert/strict";
import { lint } from "../../support/lint.js";
import { itRewrites } from "../../rewrite/rewrites.js";

const limitsIn = (code) =>
  Array.from(lint(code).output.matchAll(/Limit\(\s*[\w.[\]]+,\s+(\w+),/g), ([, limit]) => limit).join();

describe("fan-outs inside one another", () => {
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
    "an arrow function's expression becomes a block",
    `
    export const f = (rows) => // all
      Promise.all(rows.map((row) => Promise.all(row.map(get))));
    `,
    `
    import { createBudget, mapLimit } from "headgate";

    export const f = (rows) => {
      const budget = createBudget(16);
      // all
      return mapLimit(rows, budget, (row) => mapLimit(row, budget, get));
    };
    `,
  );

  itRewrites(
    "onError is written where a rejection can happen",
    `
    export async function f(a) {
      await Promise.all(a.map((b) => Promise.allSettled(b.map(get))));
      await Promise.all(a.map(get));
    }
    `,
    `
    import { createBudget, mapLimit, mapSettledLimit } from "headgate";

    export async function f(a) {
      const budget = createBudget(16);
      await mapLimit(a, { concurrency: budget, onError: "drain" }, (b) => mapSettledLimit(b, budget, get));
      await mapLimit(a, { concurrency: 16, onError: "drain" }, get);
    }
    `,
    { options: { onError: "drain" } },
  );

  const inner = "Promise.all(b.map(get))";
  const outer = (task) => `Promise.all(a.map(${task}))`;
  for (const [kind, code, expected] of [
    [
      "held through a call",
      `export const f = (a) => ${outer("(x) => g(x)")}; export const g = (b) => ${inner};`,
      "16,16",
    ],
    ["in a class field", `export class A { f = async () => { await ${outer(`(b) => ${inner}`)}; }; }`, "budget,budget"],
    [
      "in a default",
      `export async function f(a, all = async () => await ${outer(`(b) => ${inner}`)}) {}`,
      "budget,budget",
    ],
    [
      "in a listener, which outlives the call",
      `export const f = (a) => ${outer(`async (x) => { await get(x); x.run = () => ${inner}; }`)};`,
      "16,16",
    ],
    [
      "in a helper of the task",
      `export const f = (a) => ${outer(`async (x) => { const g = (b) => ${inner}; await g(x); }`)};`,
      "budget,budget",
    ],
    [
      "pushed by a loop",
      `export async function f(a) { const all = []; for (const b of a) all.push(${inner}); await Promise.all(all); }`,
      "budget,budget",
    ],
    [
      "in a function that only repeats itself",
      `export async function f(b) { await ${inner}; if (b.next) return f(b.next); }`,
      "16",
    ],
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
      (name) => `await get(a); await ${outer(name)};`,
      () => "const all = []; for (const id of b) all.push(get(id)); await Promise.all(all);",
    ];
    const functions = Array.from(
      { length: 500 },
      (_, i) => `export async function f${i}(a, b) { ${kinds[i % 5](`f${i}`)} }`,
    );
    const { output } = lint(functions.join("\n"));
    assert.doesNotMatch(output, /Promise/);
    assert.equal(output.match(/^import /gm).length, 1);
    assert.doesNotMatch(output, /^const /m);
  });
});
