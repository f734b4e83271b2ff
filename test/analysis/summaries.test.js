import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { createSource } from "../../analysis/syntax/source.js";
import { allSteps } from "../../analysis/syntax/traversal.js";
import { summarised } from "../../analysis/summaries/summarise.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { setUnsavedTexts } from "../../project/current-text.js";
import { parse } from "../../project/parse/parse.js";
import { Project } from "../support/packed-project.js";

// The numbers that a definition holds, and those of the functions that it calls.
const numbers = summarised(["unknown"], (definition, source) => [
  ...(source.code.getText(definition).match(/\b\d+\b/g) ?? []),
  ...allSteps(definition, source).flatMap(({ callee }) => (callee ? numbers.behind(callee, source).flat() : [])),
]);

/** Puts a question to the argument of `probe()` in the project's main file. */
function probe(project, name, ask = (node, source) => [...new Set(numbers.behind(node, source).flat())].sort().join()) {
  const source = createSource(parse(project.read(name), project.path(name)).code, DEFAULT_OPTIONS, project.path(name));
  const call = allSteps(source.code.ast, source).find(({ callee }) => callee?.name === "probe");
  return ask(call.arguments[0], source);
}

const projectOf = (files) => new Project({ "package.json": {}, ...files });
const SHELF = "export class Shelf { save() { return 1; } static open() { return new Shelf(); } }";

const CASES = {
  "a named import": ["1", 'import { a as b } from "./a.js"; probe(b);', { "a.ts": "export const a = () => 1;" }],
  "a default import": ["1", 'import a from "./a"; probe(a);', { "a.ts": "export default function () { return 1; }" }],
  "a namespace": ["1", 'import * as all from "./a"; probe(all.a);', { "a.ts": "export function a() { return 1; }" }],
  "an overloaded function": [
    "1",
    'import { a } from "./a"; probe(a);',
    { "a.ts": "export function a(): void; export function a(x?: string) { return 1; }" },
  ],
  "a dynamic import": ["1", 'const { a } = await import("./a"); probe(a);', { "a.ts": "export const a = [1];" }],
  "an enum": ["1,2", 'import { E } from "./a"; probe(E);', { "a.ts": "export enum E { a = 1, b = 2 }" }],
  "a TypeScript namespace": [
    "1",
    'import { N } from "./a"; probe(N.a);',
    { "a.ts": "export namespace N { export const a = () => 1; }" },
  ],
  "barrels, one of them circular": [
    "1",
    'import { c } from "./lib"; probe(c.z);',
    {
      "lib/index.ts": 'export * from "./loop"; export * from "./deep"; export * from "a-package";',
      "lib/loop.ts": 'export * from "./index";',
      "lib/deep.ts": 'export * as c from "./b";',
      "lib/b.ts": 'export { default as z } from "./z";',
      "lib/z.ts": "const z = () => 1; export { z as default };",
    },
  ],
  "module.exports as a function": ["1", 'probe(require("./a"));', { "a.js": "module.exports = () => 1;" }],
  "module.exports as an object": [
    "1",
    'const { a } = require("./a"); probe(a);',
    { "a.js": 'module.exports = { ...require("./b"), c: 2 };', "b.js": "exports.a = () => 1;" },
  ],
  "a default import of CommonJS": ["1", 'import a from "./a.cjs"; probe(a.f);', { "a.cjs": "exports.f = () => 1;" }],
  "a variable that holds the exports, and a file that adds to them": [
    "1,2",
    'const user = require("./user"); probe(user.remove);',
    {
      "user/index.js": 'const User = module.exports; require("./remove")(User);',
      "user/remove.js": "module.exports = function (U) { U.remove = () => U.purge(1); U.purge = () => 2; };",
    },
  ],
  "a prototype's method": [
    "1,2",
    'const T = require("./a"); probe(new T().a);',
    {
      "a.js":
        "function T() {} T.prototype.a = function () { this.b(1); }; T.prototype.b = () => 2; module.exports = T;",
    },
  ],
  "an exported instance": [
    "1",
    'import { shelf } from "./b"; probe(shelf.save);',
    { "a.ts": SHELF, "b.ts": 'import { Shelf } from "./a"; export const shelf = new Shelf();' },
  ],
  "a factory's result": ["1", 'import { Shelf } from "./a"; probe(Shelf.open().save);', { "a.ts": SHELF }],
  "an injected service": [
    "1",
    'import type { Shelf } from "./a"; class R { constructor(private s: Shelf) {} f() { probe(this.s.save); } }',
    { "a.ts": SHELF },
  ],
  "a service picked from an interface": [
    "1",
    'import type { All } from "./b"; class R { constructor({ s }: Pick<All, "s">) { this.s = s; } f() { probe(this.s.save); } }',
    {
      "a.ts": SHELF,
      "b.ts": 'import { Shelf } from "./a"; interface B { s: Shelf } export interface All extends B {}',
    },
  ],
  "an inherited method": [
    "1",
    'import { Shelf } from "./a"; class Mine extends Shelf { f() { probe(this.save); } }',
    { "a.ts": SHELF },
  ],
  "overrides in files that nothing imports": [
    "1,3",
    'import { Shelf } from "./a"; function f(shelf: Shelf) { probe(shelf.save); }',
    {
      "a.ts": SHELF,
      "b.ts": 'import { Shelf as Base } from "./a"; export default class extends Base {}',
      "c.ts": 'import Middle from "./b"; export class C extends Middle { save() { return 3; } }',
      "d.ts": "class Shelf {} export class D extends Shelf { save() { return 4; } }",
    },
  ],
  "no override for a new object": [
    "1",
    'import { Shelf } from "./a"; class B extends Shelf { save() { return 2; } } probe(new Shelf().save);',
    { "a.ts": SHELF },
  ],
  "an override in the same file": [
    "1,2",
    "class A { f() { probe(this.g); } g() { 1; } } class B extends A { g() { 2; } }",
  ],
  "a missing file": ["", 'import { a } from "./a"; probe(a);'],
  "a half-typed file": ["", 'import { a } from "./a"; probe(a);', { "a.ts": "export const a = () => { if (1" }],
  "a huge file": ["", 'import { a } from "./a"; probe(a);', { "a.ts": `export const a = 1;${" ".repeat(2e6)}` }],
  "names that only name one another": [
    "",
    'import { a } from "./a"; probe(a.b);',
    { "a.ts": 'export { a } from "./b";', "b.ts": 'import { a as x } from "./a"; export const a = x;' },
  ],
  "a class that extends itself": ["", "class A extends B {} class B extends A { f() { probe(this.g); } }"],
  "an installed package": ["", 'import { a } from "p"; probe(a);', { "node_modules/p/index.js": "exports.a = 1;" }],
};

describe("summaries", () => {
  for (const [name, [expected, main, files]] of Object.entries(CASES)) {
    it(`follow ${name}`, () => assert.equal(probe(projectOf({ ...files, "main.ts": main }), "main.ts"), expected));
  }

  it("find overrides through git too", () => {
    const [expected, main, files] = CASES["overrides in files that nothing imports"];
    const project = projectOf({ ...files, "main.ts": main });
    project.output("git", ["init", "--quiet"]);
    assert.equal(probe(project, "main.ts"), expected);
  });

  const chain = () =>
    projectOf({
      "main.ts": 'import { a } from "./a"; probe(a);',
      "a.ts": 'import { b } from "./b"; export const a = () => b();',
      "b.ts": "export const b = () => 1;",
    });

  it("pick up a callee's callee that changes, goes and comes back", () => {
    const project = chain();
    assert.equal(probe(project, "main.ts"), "1");
    project.write({ "b.ts": "export const b = () => 2;" });
    assert.equal(probe(project, "main.ts"), "2");
    rmSync(project.path("b.ts"));
    assert.equal(probe(project, "main.ts"), "");
    project.write({ "b/index.ts": "export const b = () => 3;" });
    assert.equal(probe(project, "main.ts"), "3");
  });

  it("see unsaved text", () => {
    const project = chain();
    const unsaved = new Map([[project.path("b.ts"), "export const b = () => 2;"]]);
    setUnsavedTexts(unsaved);
    assert.equal(probe(project, "main.ts"), "2");
    unsaved.clear();
    assert.equal(probe(project, "main.ts"), "1");
  });

  it("end a cycle of files as unknown", () => {
    const project = chain();
    project.write({ "b.ts": 'import { a } from "./a"; export const b = () => a();' });
    assert.equal(probe(project, "main.ts"), "unknown");
  });

  it("are the same wherever a cycle of functions was entered first", () => {
    const project = projectOf({
      "both.ts": "export function f() { g(1); } export function g() { f(2); }",
      "f.ts": 'import { f } from "./both"; probe(f);',
      "g.ts": 'import { g } from "./both"; probe(g);',
    });
    assert.deepEqual([probe(project, "f.ts"), probe(project, "g.ts")], ["1,2,unknown", "1,2,unknown"]);
  });
});
