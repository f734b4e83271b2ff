import assert from "node:assert/strict";
import { lint } from "../support/lint.js";

const IMPORTS = `import { readFile } from "node:fs/promises";
import { execa } from "execa";
import pMap from "p-map";
import pg from "pg";
const pool = new pg.Pool();
`;

const TASKS = {
  query: "pool.query(id)",
  process: "execa(id)",
  request: "fetch(id).then(parse)",
  file: "readFile(id)",
  default: "work(id)",
};
const over = (task) => `Promise.all(ids.map(async (id) => ${task}))`;
const numbersIn = (code) => code.match(/\b\d+\b/g).map(Number);
const lintBody = (body, concurrency) =>
  lint(`${IMPORTS}export async function f(ids, groups) { ${body} }`, "file.mjs", {
    options: concurrency && { concurrency },
  });

function fixedNumbers(body, concurrency) {
  const { output, remaining } = lintBody(body, concurrency);
  assert.deepEqual(remaining, [], "the fixed call is not reported again");
  return numbersIn(output);
}

describe("the number that is written", () => {
  const forEachResource = (concurrency) =>
    Object.values(TASKS).flatMap((task) => fixedNumbers(`await ${over(task)};`, concurrency));

  it("fits the resource", () => assert.deepEqual(forEachResource(), [4, 4, 16, 16, 16]));
  it("is one number where that is set", () => assert.deepEqual(forEachResource(7), [7, 7, 7, 7, 7]));

  it("keeps the default for each key that is left out", () => {
    assert.deepEqual(forEachResource({ query: 2, file: 500, default: 9 }), [2, 4, 16, 500, 9]);
  });

  it("is the smallest of a task's resources", () => {
    const body = `await ${over("pool.query(await readFile(id))")};`;
    assert.deepEqual(fixedNumbers(body), [4]);
    assert.deepEqual(fixedNumbers(body, { file: 3 }), [3]);
  });

  it("differs between two calls in a file", () => {
    assert.deepEqual(fixedNumbers(`await ${over(TASKS.file)}; await ${over(TASKS.query)};`), [16, 4]);
  });

  it("is the smallest of the calls that share a budget", () => {
    const nested = `async (ids) => { await ${over(TASKS.file)}; await ${over(TASKS.query)}; }`;
    assert.deepEqual(fixedNumbers(`await Promise.all(groups.map(${nested}));`), [4]);
  });

  it("is that of a recursion's resource", () => {
    const body = "const { rows } = await pool.query(ids); await Promise.all(rows.map((row) => f(row)));";
    assert.deepEqual(fixedNumbers(body), [4]);
  });

  for (const body of [
    `${over(TASKS.query)}; ids = [];`,
    `await pMap(ids, (id) => ${TASKS.query});`,
    `ids.forEach(async (id) => { await ${TASKS.process}; });`,
  ]) {
    it(`fits in the suggestion for ${body}`, () => {
      const rules = ["headgate/no-unbounded-promise-all", "headgate/no-floating-fan-out"];
      const { messages, suggested } = lint(`${IMPORTS}export async function f(ids) { ${body} }`, "file.mjs", { rules });
      assert.deepEqual(numbersIn(messages[0].suggestions[0].desc), [4]);
      assert.deepEqual(numbersIn(suggested[0]), [4]);
      assert.deepEqual(lint(suggested[0], "file.mjs", { rules }).messages, []);
    });
  }
});
