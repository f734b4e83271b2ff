import assert from "node:assert/strict";
import path from "node:path";
import { unresolvedImportsBehind } from "../../analysis/summaries/unresolved-imports.js";
import { createSource } from "../../analysis/syntax/source.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { parse } from "../../project/parse/parse.js";
import { Project } from "../support/packed-project.js";

/** For the call in the file's last statement. */
function unresolvedIn(project, name) {
  const { code } = parse(project.read(name), project.path(name));
  const source = createSource(code, DEFAULT_OPTIONS, project.path(name));
  return unresolvedImportsBehind(code.ast.body.at(-1).expression, source).map(
    ({ file, specifier }) => `${path.relative(project.directory, file)} ${specifier}`,
  );
}

const calling = (specifier) => `import { save } from "${specifier}";\nPromise.all(rows.map((row) => save(row)));`;

describe("the imports that hide a part of a call", () => {
  const files = {
    "package.json": { dependencies: { declared: "1" }, imports: { "#fetch": "undici" }, workspaces: ["empty"] },
    "empty/package.json": { name: "@acme/empty" },
    "node_modules/installed/index.js": "",
    "typed.d.ts": "",
    "found.ts": "export const save = () => {};",
  };
  for (const specifier of ["./gone", "./user.service", "@/db", "~/db", "$lib/db", "#db", "lib/db", "@acme/empty"]) {
    it(`include ${specifier}`, () => {
      const project = new Project({ ...files, "main.ts": calling(specifier) });
      assert.deepEqual(unresolvedIn(project, "main.ts"), [`main.ts ${specifier}`]);
    });
  }

  for (const specifier of [
    ...["./found", "fs", "bun:sqlite", "declared/deep", "installed", "./node_modules/installed", "#fetch"],
    ...["./rows.json", "@/logo.svg", "./job?worker", "./typed", "$app/navigation", "#imports"],
  ]) {
    it(`leave out ${specifier}`, () => {
      assert.deepEqual(unresolvedIn(new Project({ ...files, "main.ts": calling(specifier) }), "main.ts"), []);
    });
  }

  for (const [way, text] of Object.entries({
    "a callee": 'import { put } from "./gone"; export const save = (row) => put(row);',
    "a callback": 'import { put } from "./gone"; export const save = (row) => row.parts.map(put);',
    "a require": 'const { put } = require("./gone"); exports.save = (row) => put(row);',
    "an object": 'import { Db } from "./gone"; const db = new Db(); export const save = (row) => db.put(row);',
    "a type": 'import type { Db } from "./gone"; export const save = (db: Db) => db.put();',
    "a named export": 'export { save } from "./gone";',
    "a barrel": 'export * from "installed"; export * from "./gone";',
  })) {
    it(`are found in another file, behind ${way}`, () => {
      const project = new Project({ ...files, "main.ts": calling("./save"), "save.ts": text });
      assert.deepEqual(unresolvedIn(project, "main.ts"), ["save.ts ./gone"]);
    });
  }

  it("are those of this call alone, whatever was checked before, and as the disk now stands", () => {
    const project = new Project({
      "both.ts": 'import { put } from "./gone"; export const save = () => put(); export const load = () => {};',
      "a.ts": calling("./both"),
      "b.ts": calling("./both").replaceAll("save", "load"),
    });
    const answers = ["a.ts", "b.ts", "a.ts"].map((name) => unresolvedIn(project, name));
    assert.deepEqual(answers, [["both.ts ./gone"], [], ["both.ts ./gone"]]);
    project.write({ "gone.ts": "export const put = () => {};" });
    assert.deepEqual(unresolvedIn(project, "a.ts"), []);
  });
});
