import assert from "node:assert/strict";
import { stripVTControlCharacters } from "node:util";
import picocolors from "picocolors";
import { caveats } from "../../cli/caveats.js";
import { checkFile } from "../../cli/check-file.js";
import { frame } from "../../cli/formats/frame.js";
import { stylish } from "../../cli/formats/stylish.js";
import { Project } from "../support/packed-project.js";
import { UNBOUNDED } from "../support/sample-module.js";

const PLAIN = picocolors.createColors(false);

const READS = `import { readdir, stat } from "node:fs/promises";
export async function sizes(folder) {
  const names = await readdir(folder);
  return Promise.all(names.map((name) => stat(name)));
}
`;

function checkAll(files, mode = "report") {
  const project = new Project({ "package.json": { type: "module" }, ...files });
  return Object.keys(files).map((name) => checkFile(project.path(name), { mode, ruleOptions: {} }));
}

const printed = (checked, stream = { isTTY: true, columns: 100 }) =>
  stripVTControlCharacters(stylish(checked, { mode: "report", baseline: "apply" }, stream));

describe("the report on a terminal", () => {
  it("marks the list's origin, the call and the work, and gives one line of help", () => {
    const expected = `
> 3 | const names = await readdir(folder);
    |                     ^^^^^^^ The list comes from here
> 4 | return Promise.all(names.map((name) => stat(name)));
    |        ^^^^^^^^^^^
    |                                        ^^^^^^^^^^ Starts a file operation here

  help: Run 16 at a time with mapLimit.
`;
    const text = printed(checkAll({ "a.js": `\uFEFF${READS.replaceAll("\n", "\r\n")}` }));
    assert.ok(text.includes(expected), text);
  });

  it("marks a hazard in another file", () => {
    const text = printed(
      checkAll({
        "a.js": UNBOUNDED.replace('"catalog"', '"./b.js"'),
        "b.js": "export const load = (id) => userLoader.load(id);",
      }),
    );
    assert.match(
      text,
      /^Not fixed automatically: .* is batched by tick[^]*b\.js:1\n> 1 \| export.*\n.*\^ Is batched by tick/m,
    );
  });

  it("starts with high risk, gives a line each past twenty, and names the next command", () => {
    const mediums = Array.from({ length: 22 }, (_, index) => [`a${index}.js`, UNBOUNDED]);
    const checked = checkAll({ ...Object.fromEntries(mediums), "z.js": READS });
    const text = printed(checked);
    assert.match(text, /^\n\S*z\.js:4:10 {2}high risk/);
    assert.deepEqual([text.match(/^ {2}help:/gm).length, text.match(/:4:10 {2}medium {2}Starts/g).length], [20, 3]);
    assert.match(text, /By risk: 1 high, 22 medium\.\n.*\n {2}--fix --min-risk high +fix 1 call/);
    assert.match(printed(checked, {}), /^\n\S*a0\.js\n {2}4:10 {2}error {2}Starts a task/);
  });
});

describe("a code frame", () => {
  const marked = (line, word) => {
    const start = line.indexOf(word);
    return frame([line], [{ line: 1, start, end: start + word.length, label: "Here" }], 60, PLAIN);
  };

  it("shows control characters as text, and keeps the marks under their code", () => {
    assert.deepEqual(marked('\tlog("\x1b[2J\u202e",\twork)', "work"), [
      '> 1 | log("\\u{1b}[2J\\u{202e}",  work)',
      "    |                           ^^^^ Here",
    ]);
    assert.deepEqual(marked('log("日本", work)', "work"), ['> 1 | log("日本", work)', "    |             ^^^^ Here"]);
  });

  it("cuts a long line around its span", () => {
    const [code, marks] = marked(`${"a();".repeat(50_000)}work();${"b();".repeat(50_000)}`, "work");
    assert.match(code, /^> 1 \| ….{52}…$/);
    assert.equal(marks.indexOf("^^^^ Here"), code.indexOf("work"));
  });
});

describe("the caveats", () => {
  it("repeat the cure of a rewritten call, with the line that it has come to", () => {
    const checked = checkAll(
      { "a.js": "export const get = (urls) =>\n  Promise.all(urls.map((url) => fetch(url)));\n" },
      "fix",
    );
    const line = checked[0].text.split("\n").findIndex((it) => it.includes("mapLimit(")) + 1;
    assert.ok(line > 2);
    assert.match(caveats(checked, true), new RegExp(`read the body inside the task.*\n.*a\\.js:${line}\n`));
    assert.match(caveats(checked, false), /a\.js:2\n/);
  });

  it("name an import of the project's own that did not resolve, also behind a stored list", () => {
    const stored = UNBOUNDED.replace(/return Promise\.all\((.*)\);/, "const tasks = $1;\n  return Promise.all(tasks);");
    for (const mode of ["report", "fix"]) {
      const checked = checkAll({ "a.js": stored.replace("catalog", "@/db"), "b.js": UNBOUNDED }, mode);
      assert.match(caveats(checked, true), /^1 import did not resolve.*\n {2}"@\/db" in \S*a\.js\n/);
    }
  });
});
