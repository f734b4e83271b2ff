// Loops and lists from a seeded grammar, each run as written, after the fix, and after each suggestion.
import assert from "node:assert/strict";
import * as runtime from "../../runtime/index.js";
import { lint } from "../support/lint.js";

const LIMIT = 3;
const PROGRAMS = Number(process.env.HEADGATE_PROGRAMS ?? 250);

function chooser(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (...options) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    const option = options[(state >>> 12) % options.length];
    return typeof option === "function" ? option() : option;
  };
}

function generate(seed) {
  const pick = chooser(seed);
  const argument = (x) =>
    pick(
      x,
      x,
      x,
      `{ ${x} }`,
      `\`p\${${x}}\``,
      `[${x}, this.base]`,
      `[${x}, total]`,
      `[${x}, state.n]`,
      "arguments.length",
    );
  const start = (x) =>
    pick(
      () => `work(${argument(x)})`,
      () => `work(${argument(x)})`,
      () => `work(${argument(x)}).then((value) => [value, ${x}])`,
      () => `(async () => { const value = await work(${argument(x)}); return [value]; })()`,
      () => `this.send(${argument(x)})`,
      () => `${x} % 3 ? work(${x}) : null`,
      () => `failSome(${x})`,
      () => `mark(${x})`,
    );
  const test = (x) =>
    pick(`${x} % 2`, `${x} % 4 === 1`, `${x} > 6`, `!marked.has(${x} - 1)`, `isOdd(${x})`, "jobs.length > 7");
  const push = (x) =>
    pick(
      () => `jobs.push(${start(x)});`,
      () => `jobs.push(${start(x)});`,
      () => `jobs.push(/* why */ ${start(x)}, ${start(x)});`,
      () => `{ ${pick("const", "let", "var")} job = ${start(x)}; // held\n jobs.push(job); }`,
      () => `{ const key = keyOf(${x}); const job = work(key); jobs.push(job.catch(() => 0)); }`,
      () => `{ ${pick("const", "var")} twice = ${x} * 2; jobs.push(${start("twice")}); }`,
      () => `{ let path = "p"; if (${test(x)}) path += ${x}; jobs.push(work(path)); ${pick("", 'path = "";')} }`,
      () =>
        `{ const query = {}; for (const key of ["a", "b"]) { query[key] = ${x}; ${pick("", "jobs.push(work(query));")} } jobs.push(work(query)); }`,
      () => `jobs.push(...[${x}, 1].map((inner) => ${start("inner")}));`,
      () => `if (${test(x)}) ${push(x)}`,
      () => `if (${test(x)}) { ${push(x)} } else ${push(x)}`,
      () => `switch (${x} % 3) { case 0: ${push(x)} break; case 1: jobs.push(work(-${x})); }`,
    );
  const noise = (x, skip) =>
    pick(
      ...["", "", "", "", "", ""],
      () => `if (${test(x)}) ${skip};`,
      () => `if (${test(x)}) ${skip};`,
      () => (skip === "continue" ? `if (${x} > 9) break;` : ""),
      () => pick(`total += ${x} ?? 0;`, "state.n++;", `note(${x});`, `if (${x} === 9) throw new Error("nine");`),
    );
  const body = (x, skip = "continue") =>
    `{\n${noise(x, skip)}\n${push(x)}\n${pick("", "", "", () => noise(x, skip))}\n}`;
  const list = () => pick("items", "items", "sparse");
  const loop = () =>
    pick(
      () => `for (${pick("const", "let", "var")} x of ${pick(list, "new Set(items)")}) ${body("x")}`,
      () =>
        `for (${pick("let", "let", "var")} i = ${pick(0, 1)}; i ${pick("<", "<=")} ${pick("count", "count / 1.3")}; i++) ${body("i")}`,
      () => `for (let i = count; i > 0; i -= 2) ${body("i")}`,
      () => `for (${pick("let", "var")} i = 0; i < items.length; i++) { const x = items[i]; ${body("x")} }`,
      () => `for (let i = 0; i < sparse.length; i++) jobs.push(work(sparse[i]));`,
      () => `for (const key in ${list()}) ${body("key")}`,
      () => `${pick(list, "new Map(items.entries())")}.forEach((x, index) => ${body(pick("x", "index"), "return")});`,
      () => `for (const x of items) for (const y of [0, 1]) ${body(pick("x", "y"))}`,
      () => `var rest = [...items]; while (rest.length) jobs.push(work(rest.pop()));`,
    );
  const arrowMapping = () =>
    `${list()}.map(${pick(
      () => `(x) => ${start("x")}`,
      () => `async (x, index) => { await work(index); return ${argument("x")}; }`,
    )})`;
  const mapping = () =>
    pick(
      arrowMapping,
      () =>
        `${list()}.map(${pick("function (x) { return work([x, this, arguments.length]); }", "work", "world.echo")})`,
    );
  const expression = () =>
    pick(
      () => `[work("first"), ...${mapping()}, null, ...${mapping()}, work("last")]`,
      () => `[...${mapping()}, , ...(count > 3 ? ${mapping()} : [])]`,
      () => `${mapping()}.concat(${mapping()}, [work("last")])`,
      () =>
        `${list()}.flatMap((row) => ${pick("[work(row), work(-row)]", "[1, 2].map((x) => work([row, x]))", "row % 2 ? [work(row)] : []")})`,
      () => `${list()}.flatMap((row) => { if (row % 3) return [work(row)]; ${pick("", "return [];")} })`,
      () => `${list()}.map((row) => [work(row), failSome(row)]).flat()`,
    );
  const [building, waited] = pick(
    () => [`const jobs = ${pick("[]", "[]", '[work("first")]')};\n${loop()}`, "jobs"],
    () => [`const jobs = [];\n${loop()}`, "jobs"],
    () => [`const jobs = [];\n${loop()}\n${pick(loop, 'jobs.push(work("last"));')}`, "jobs"],
    () => ["", expression()],
    () => ["", `[work("first"), ...${arrowMapping()}, null, ...${arrowMapping()}]`],
  );
  // A literal is fixed only where its result is not used.
  const keeper = building ? "const results = " : pick("const results = ", ...Array(3).fill("let results;\n"));
  return `export async function run(items, sparse, count, { work, failSome, note, world }) {
const marked = new Set(), state = { n: 0 };
const mark = (x) => { marked.add(x); return work(x); }, isOdd = (x) => x % 2 === 1, keyOf = world.keyOf;
let total = 0;
${building}
${keeper}await Promise.${pick("all", "allSettled")}(${waited});
return [results, total, state, ${pick("0", "0", "0", "typeof i", "typeof twice")}];
}`;
}

/** Runs a program to the end of its last task, and gives all that could be seen of it. */
async function observe(code) {
  const [started, notes] = [[], []];
  let [running, peak] = [0, 0];
  async function work(...given) {
    started.push(structuredClone(given));
    peak = Math.max(peak, ++running);
    for (let ticks = (started.length * 7) % 5; ticks >= 0; ticks--) await null;
    running--;
    return given[0];
  }
  const failSome = (x) => work(x).then(() => (x === 5 ? Promise.reject(new Error("five")) : x));
  const echo = function (x) {
    return work([x, this === undefined]);
  };
  const tools = { work, failSome, note: (x) => notes.push(x), world: { echo, keyOf: (x) => `key${x}` } };
  const script = code.replace(/^import (.*) from "headgate";?/m, "const $1 = runtime;").replace("export ", "");
  const run = new Function("runtime", `"use strict"; ${script}; return run;`)(runtime);
  const items = Array.from({ length: 12 }, (_, index) => index);
  const sparse = Object.assign([], { 0: 0, 2: 2, 3: 3, 5: 5, 6: 6, 7: 7, 10: 10, length: 12 });
  const self = { base: 7, send: (x) => work(x) };
  const outcome = await run.call(self, items, sparse, 12, tools).catch(({ message }) => ({ message }));
  await new Promise(setImmediate);
  return { seen: { outcome, started, notes }, peak };
}

describe("generated loops and lists", () => {
  // A program that throws mid-loop leaves promises that nobody handles, before the fix as after it.
  let listeners;
  before(() => {
    listeners = process.rawListeners("unhandledRejection");
    process.removeAllListeners("unhandledRejection").on("unhandledRejection", () => {});
  });
  after(() => {
    process.removeAllListeners("unhandledRejection");
    for (const listener of listeners) process.on("unhandledRejection", listener);
  });

  it("give the same results, start the same tasks in the same order, and stay within the limit", async () => {
    const counts = { fixed: 0, suggested: 0 };
    for (let seed = 0; seed < PROGRAMS; seed++) {
      const code = generate(seed);
      const { output, suggested, messages } = lint(code, "file.mjs", { options: { concurrency: LIMIT } });
      // A rewrite that is offered in spite of a hazard makes no promise.
      const wrapped = suggested.filter(() => messages[0].suggestions[0].messageId === "limitEachStart");
      const before = await observe(code);
      for (const edited of output === code ? wrapped : [output]) {
        const after = await observe(edited);
        const context = `seed ${seed}:\n${code}\n\n${edited}`;
        // A suggestion leaves single starts where they are, so those may overtake the limited ones.
        if (output === code)
          for (const { seen } of [before, after])
            seen.started = seen.started.map((each) => JSON.stringify(each)).sort();
        assert.deepEqual(after.seen, before.seen, context);
        assert.ok(after.peak <= LIMIT + (output === code ? 2 : 0), `${after.peak} at once in ${context}`);
        counts[output === code ? "suggested" : "fixed"]++;
      }
    }
    assert.ok(counts.fixed > PROGRAMS * 0.3 && counts.suggested > PROGRAMS * 0.15, JSON.stringify(counts));
  });
});
