import assert from "node:assert/strict";
import { format } from "prettier";
import { check, fix } from "../../engine/engine.js";
import { writeBaselines } from "../../project/baseline-update.js";
import { ConfigError } from "../../project/config.js";
import { readCases } from "../cases/read-cases.js";
import { lint, RULE_ID } from "../support/lint.js";
import { Project } from "../support/packed-project.js";

const BASELINE = "headgate-baseline.json";
const RULES = [RULE_ID, "headgate/no-floating-fan-out"];
const MANIFEST = { "package.json": { type: "module", dependencies: { headgate: "*" } } };

/** A file whose baseline holds the findings of `text` that `isHidden` picks. */
function withBaseline(
  text,
  { name = "a.ts", isHidden = () => true, options = {}, project = new Project(MANIFEST) } = {},
) {
  const source = { path: project.path(name), text, projectRoot: project.directory, options: {} };
  const hidden = check({ ...source, options, withoutBaseline: true }).findings.filter(isHidden);
  const calls = hidden.flatMap(({ identity }) => identity ?? []);
  writeBaselines(new Map([[source.path, calls]]), project.directory);
  const linesIn = (text, more) => check({ ...source, text, ...more }).findings.map(({ line }) => line);
  return { project, source, hidden, linesIn };
}

const HEAD = 'import { load, save } from "catalog";\n';
const CALL = "await Promise.all(ids.map((id) => load(id)));";
const inFunction = (name, ...lines) => `export async function ${name}(ids) {\n${lines.join("\n")}\n}\n`;

describe("the baseline", () => {
  it("hides a call from the report and from the fix, unless it is asked not to", () => {
    const text = HEAD + inFunction("f", CALL);
    const { source, linesIn } = withBaseline(text);
    assert.deepEqual([linesIn(text), fix(source).text, check(source).baselined.hidden], [[], text, 1]);
    assert.deepEqual(linesIn(text, { withoutBaseline: true }), [3]);
  });

  it("lets a measured call pass", () => {
    const text = HEAD + inFunction("f", CALL);
    assert.deepEqual(withBaseline(text).linesIn(text, { measured: [text.indexOf("all(")] }), [3]);
  });

  it("reports a new twin, the same call in another function, and a call that was changed", () => {
    const { linesIn } = withBaseline(HEAD + inFunction("f", CALL));
    assert.deepEqual(linesIn(HEAD + inFunction("f", CALL, CALL)), [4]);
    assert.deepEqual(linesIn(HEAD + inFunction("g", CALL) + inFunction("f", CALL)), [3]);
    assert.deepEqual(linesIn(HEAD + inFunction("f", CALL.replace("load", "save"), CALL)), [3]);
    assert.deepEqual(linesIn(HEAD + inFunction("f", CALL.replace("load", "save"))), [3]);
  });

  it("spends no entry on a twin that a comment silences", () => {
    const { linesIn } = withBaseline(HEAD + inFunction("f", CALL));
    assert.deepEqual(linesIn(HEAD + inFunction("f", `${CALL} // eslint-disable-line`, CALL)), []);
  });

  it("names a function as its author would", () => {
    const body = `async (ids) => { ${CALL} }`;
    const text = `${HEAD}class A { b = ${body}; async #c(ids) { ${CALL} } }
      app.get("/d", ${body}); export const e = traced(${body}); exports.f = { g: ${body} }; ${CALL}`;
    const { hidden } = withBaseline(text);
    assert.deepEqual(
      hidden.map(({ identity }) => identity.function),
      ["A.b", "A.#c", "get(/d)", "e", "g", ""],
    );
  });

  it("keeps the identity that stored baselines hold", () => {
    const [{ identity }] = withBaseline(HEAD + inFunction("f", CALL)).hidden;
    // The first twelve digits of: printf "Promise all ids map id load id" | sha256sum
    assert.deepEqual(identity, { function: "f", text: "Promise.all(ids.map(…))", hash: "a0064c9930d4" });
  });

  it("survives what a formatter does to numbers, keys, strings and comments", () => {
    const call = (rest) => HEAD + inFunction("f", `await Promise.all(ids.map(${rest}))`);
    const { linesIn } = withBaseline(call(`id=>load(id,{'a':.50,b:0XAB,c:1.0E+3,d:5.},'it\\'s',new Date)`));
    const after = `// why\n(id) => load(id, /* how */ { a: 0.5, b: 0xab, c: 1.0e3, d: 5.0, }, "it's", new Date(),),`;
    assert.deepEqual(linesIn(call(after)), []);
  });

  it("keeps an entry of a lower risk than the run asks for", () => {
    const { source } = withBaseline(HEAD + inFunction("f", CALL));
    const { hidden, matched } = check({ ...source, options: { minRisk: "high" } }).baselined;
    assert.deepEqual([hidden, matched.length], [0, 1]);
  });

  it("keeps an outer call hidden when a call is added inside it, and fixed", () => {
    const outer = (inner) =>
      HEAD + inFunction("f", `await Promise.all(ids.map(async (id) => {\nawait load(id);\n${inner}\n}));`);
    const { source, linesIn } = withBaseline(outer(""));
    const text = outer("await Promise.all(id.parts.map((part) => save(part)));");
    const fixed = fix({ ...source, text });
    assert.deepEqual([linesIn(text), fixed.rewritten, linesIn(fixed.text)], [[5], 1, []]);
    assert.match(fixed.text, /Promise\.all\(ids\.map[^]*mapLimit\(id\.parts/);
  });

  it("is read with a byte-order mark, CRLF, backslashes and decomposed accents", () => {
    const text = HEAD + inFunction("café", CALL);
    const { project, linesIn } = withBaseline(text, { name: "src/é.ts" });
    const saved = project.read(BASELINE).normalize("NFD").replaceAll("\n", "\r\n").replace("src/", "src\\\\");
    project.write({ [BASELINE]: `\uFEFF${saved}` });
    assert.deepEqual(linesIn(text), []);
  });

  it("is read again when it changes", () => {
    const text = HEAD + inFunction("f", CALL);
    const { project, linesIn } = withBaseline(text);
    assert.deepEqual(linesIn(text), []);
    project.write({ [BASELINE]: { version: 1, calls: [] } });
    assert.deepEqual(linesIn(text), [3]);
  });

  for (const [content, words] of [
    ["", "must hold an object"],
    ['{ "version": 1, "calls": [', "not valid JSON"],
    ['{\n<<<<<<< HEAD\n"version": 1', "merge conflict"],
    [{ version: 2, files: {} }, "version 2, and this Headgate reads version 1"],
    [{ version: "1", calls: [] }, '"version" must be the number 1'],
    [{ version: 1 }, '"calls" must be a list'],
    [{ version: 1, calls: [null] }, 'entry 1 of "calls" needs a string for "file"'],
  ]) {
    it(`is named in the engine and in ESLint, where ${words}`, () => {
      const text = HEAD + inFunction("f", CALL);
      const { project, source } = withBaseline(text);
      project.write({ [BASELINE]: content });
      const isNamed = (error) =>
        error instanceof ConfigError && error.file === project.path(BASELINE) && error.message.includes(words);
      assert.throws(() => check(source), isNamed);
      const { messages } = lint(text, "a.ts", { cwd: project.directory, rules: RULES });
      assert.deepEqual(
        messages.map(({ message }) => message.includes(words)),
        [true],
      );
    });
  }

  describe("over the shared cases", () => {
    const cases = readCases("sites.txt").filter(({ outcome }) => outcome !== "silent");

    it("hides the same calls after Prettier, in the engine and under ESLint's parsers", async () => {
      const project = new Project(MANIFEST);
      const style = { semi: false, singleQuote: true, arrowParens: "avoid", printWidth: 40, endOfLine: "crlf" };
      let count = 0;
      for (const { name, code } of cases) {
        const { hidden, linesIn } = withBaseline(code, { name, project });
        const text = await format(code, { ...style, filepath: name });
        count += hidden.length;
        assert.deepEqual(linesIn(text), [], name);
        assert.deepEqual(lint(text, name, { cwd: project.directory, rules: RULES }).messages, [], name);
      }
      assert.ok(count > 20);
    });
  });

  const PAIRS = {
    "in a callback": `export const f = (ids) => Promise.all(ids.map((id) => Promise.all(id.parts.map(save))));`,
    "in the list": inFunction("f", `return Promise.all((await Promise.all(ids.map(load))).map((it) => save(it)));`),
    "under an alias": `import { mapLimit as each } from "headgate";
      export const f = (ids) => Promise.all(ids.map((id) => Promise.all(id.parts.map(save))));`,
    "in a stored list": `const ids = await load(); const tasks = ids.map(async (id) => { await Promise.all(id.parts.map(save)); });
      await Promise.all(tasks);`,
    "in a loop": inFunction(
      "f",
      `const tasks = []; for (const id of ids) tasks.push((async () => { await Promise.all(id.parts.map(save)); })());
      await Promise.all(tasks);`,
    ),
    "in a recursion": `export async function walk(node) { await load(node);
      await Promise.all(node.files.map((file) => load(file))); await Promise.all(node.folders.map(walk)); }`,
    "in a recursive method": `export class Tree { async walk(node) { await Promise.all(node.files.map((file) => load(file)));
      await Promise.all(node.folders.map((child) => this.walk(child))); } }`,
  };
  for (const [place, code] of Object.entries(PAIRS)) {
    it(`keeps either of two calls hidden, and not limited, while the other is fixed: ${place}`, () => {
      const starts = withBaseline(HEAD + code).hidden.map(({ start }) => start);
      const results = starts.map((start) =>
        fix(withBaseline(HEAD + code, { isHidden: (it) => it.start === start }).source),
      );
      assert.equal(results.length, 2);
      assert.ok(results.some(({ rewritten }) => rewritten === 1));
      for (const { rewritten, baselined, text } of results) assert.ok(rewritten <= 1 && baselined.hidden === 1, text);
    });
  }
});
