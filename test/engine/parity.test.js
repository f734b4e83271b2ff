import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import path from "node:path";
import { engineOutcome, eslintOutcome } from "../../scripts/parity/outcomes.js";
import { readCases, readProjects } from "../cases/read-cases.js";
import { Project } from "../support/packed-project.js";

const CASE_FILES = readdirSync(new URL("../cases", import.meta.url)).filter((name) => name.endsWith(".txt"));

function assertSame(name, text, projectRoot, options = {}) {
  const source = { path: path.resolve(projectRoot, name), text, projectRoot, options };
  const expected = eslintOutcome(source);
  assert.ok(expected, `${name} parses`);
  assert.deepEqual(engineOutcome(source), expected, `${name} differs`);
  return expected.findings.length;
}

describe("the engine, beside ESLint with typescript-eslint's parser", () => {
  for (const file of CASE_FILES) {
    it(`gives the same findings and edits for ${file}`, () => {
      const cases = readCases(file);
      const counts = cases[0].code.startsWith("--- ")
        ? readProjects(file).flatMap(({ files, sources }) => {
            const { directory } = new Project(files);
            return sources.map((name) => assertSame(name, files[name], directory));
          })
        : cases.map(({ name, code }) => assertSame(name.replace(/ \d+$/, ""), code, process.cwd()));
      assert.ok(counts.some((count) => count > 0));
    });
  }

  it("gives the same with a byte-order mark, CRLF and the inline helper", () => {
    for (const { name, code } of readCases("sites.txt").filter(({ outcome }) => outcome === "fix")) {
      assertSame(name, `\uFEFF${code.replaceAll("\n", "\r\n")}`, process.cwd(), { runtime: "inline" });
    }
  });
});
