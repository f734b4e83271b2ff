import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { vendoredFileText } from "../../rewrite/shipped/vendored-file.js";
import { ensureCopy, settleCopy } from "../../engine/delivery/copy-on-disk.js";
import { deliveryFor, planFix } from "../../engine/delivery/plan-fix.js";
import { Survey } from "../../engine/delivery/survey.js";
import { check } from "../../engine/engine.js";
import { applyEdits } from "../../engine/minimal-edits.js";
import { setUnsavedTexts } from "../../project/current-text.js";
import { Project } from "../support/packed-project.js";
import { typeErrors } from "../support/type-errors.js";

const site = (type = "") => `(ids${type}) => Promise.all(ids.map((id) => id.load()));\n`;
const ESM = `export const load = ${site()}`;
const CJS = `exports.load = ${site()}`;
const TYPED = `export const load = ${site(": { load(): Promise<number> }[]")}`;
const MODULE = { name: "app", type: "module" };
const DEPENDS = { name: "app", type: "module", dependencies: { headgate: "*" } };
const INSTALLED = { "node_modules/headgate/package.json": { name: "headgate" } };
const COPY = vendoredFileText({ language: "js", module: "esm" });

/** Fixes files as one edit does: all is planned before anything is written. Gives the names of the new files. */
function fix(project, names, options = {}) {
  const survey = new Survey();
  const texts = names.map((name) => {
    const source = { path: project.path(name), text: project.read(name), projectRoot: project.directory, options };
    const edits = planFix(source, { kind: "all" }, deliveryFor(source, check(source), survey));
    assert.notDeepEqual(edits, []);
    return [name, applyEdits(source.text, edits)];
  });
  const created = survey.planned;
  for (const copy of created) assert.ok(!existsSync(copy.path), `${copy.path} would be overwritten`);
  const nameOf = (copy) => path.relative(project.directory, copy.path).replaceAll(path.sep, "/");
  project.write(Object.fromEntries([...texts, ...created.map((copy) => [nameOf(copy), copy.text])]));
  return created.map(nameOf);
}

function assertRuns(project, name) {
  const ids = "[1, 2].map((value) => ({ load: async () => value }))";
  const script = `import("./${name}").then((module) => module.load(${ids})).then((all) => console.log(all.join()))`;
  assert.equal(project.output(process.execPath, ["--eval", script]), "1,2\n");
}

describe("the extension's fix", () => {
  describe("imports the package", () => {
    for (const [where, files] of Object.entries({
      "the package declares it, even before an install": { "app/package.json": DEPENDS },
      "only a type marker lies between": { "package.json": DEPENDS, "app/package.json": { type: "module" } },
      "the monorepo's root has it": { "package.json": DEPENDS, "app/package.json": MODULE, ...INSTALLED },
    })) {
      it(`where ${where}`, () => {
        const project = new Project({ ...files, "app/main.js": ESM });
        assert.deepEqual(fix(project, ["app/main.js"]), []);
        assert.match(project.read("app/main.js"), /from "headgate"/);
      });
    }
  });

  describe("creates a copy that Node loads", () => {
    for (const [what, manifest, name, expected, files = {}] of [
      ["in an ES module package", MODULE, "src/deep/main.js", "src/headgate.js"],
      ["in a CommonJS package", { name: "app" }, "main.cjs", "headgate.js"],
      ["for .mjs in a CommonJS package", { name: "app" }, "main.mjs", "headgate.mjs"],
      ["for .cjs in an ES module package", MODULE, "main.cjs", "headgate.cjs"],
      ["beside a user's file of that name", MODULE, "main.js", "headgate-2.js", { "headgate.js": "mine" }],
      ["beside its TypeScript namesake", MODULE, "main.js", "headgate-2.js", { "HeadGate.ts": "mine" }],
      ["beside a folder of that name", MODULE, "main.js", "headgate-2.js", { "headgate/index.js": "mine" }],
      ["beside a copy in the other module system", MODULE, "main.cjs", "headgate-2.cjs", { "headgate.js": COPY }],
      ["among a folder's sources", MODULE, "public/src/deep/main.js", "public/src/headgate.js"],
      ["among the tests", MODULE, "test/deep/main.js", "test/headgate.js"],
      [
        "in its own half of src",
        MODULE,
        "src/server/main.js",
        "src/server/headgate.js",
        { "src/client/headgate.js": COPY },
      ],
      ["although the tests have one", MODULE, "src/main.js", "src/headgate.js", { "test/headgate.js": COPY }],
      [
        "where it is published",
        { ...MODULE, files: ["lib"] },
        "lib/main.js",
        "lib/headgate.js",
        { "headgate.js": COPY },
      ],
      [
        "in the package, not the monorepo",
        MODULE,
        "a/main.js",
        "a/headgate.js",
        { "a/package.json": MODULE, "headgate.js": COPY },
      ],
      [
        "where the root's dependency is not installed",
        DEPENDS,
        "a/main.js",
        "a/headgate.js",
        { "a/package.json": MODULE },
      ],
      [
        "where only a sibling has the package",
        MODULE,
        "main.js",
        "headgate.js",
        { "b/package.json": DEPENDS, ...INSTALLED },
      ],
    ]) {
      it(what, () => {
        const project = new Project({ "package.json": manifest, [name]: name.endsWith(".cjs") ? CJS : ESM, ...files });
        assert.deepEqual(fix(project, [name], { minRisk: "low" }), [expected]);
        assertRuns(project, name);
      });
    }

    it("where there is no package.json", () => {
      const project = new Project({ "main.js": CJS });
      assert.deepEqual(fix(project, ["main.js"]), ["headgate.js"]);
      assertRuns(project, "main.js");
    });
  });

  describe("creates a copy that tsc accepts", () => {
    const nodenext = { module: "nodenext", verbatimModuleSyntax: true };
    const required = `const load = ${site(": { load(): Promise<number> }[]")}export = { load };\n`;
    for (const [what, manifest, compilerOptions, name, expected, text = TYPED] of [
      ["under nodenext", MODULE, nodenext, "src/main.ts", "src/headgate.ts"],
      [
        "for .tsx under bundler",
        {},
        { module: "esnext", moduleResolution: "bundler" },
        "src/main.tsx",
        "src/headgate.ts",
      ],
      ["for imports that compile to CommonJS", {}, { module: "nodenext" }, "src/main.ts", "src/headgate.ts"],
      ["for .mts in a CommonJS package", {}, nodenext, "src/main.mts", "src/headgate.mts"],
      ["for .cts in an ES module package", MODULE, nodenext, "src/main.cts", "src/headgate.cts", required],
      ["inside rootDir", MODULE, { ...nodenext, rootDir: "src/api" }, "src/api/v1/main.ts", "src/api/headgate.ts"],
    ]) {
      it(what, () => {
        const tsconfig = { compilerOptions, include: [compilerOptions.rootDir ?? "src"] };
        const project = new Project({ "package.json": manifest, "tsconfig.json": tsconfig, [name]: text });
        assert.deepEqual(fix(project, [name]), [expected]);
        assert.deepEqual(typeErrors(project, [name], compilerOptions), []);
      });
    }

    it("in each project that a solution refers to", () => {
      const part = (folder) => ({ compilerOptions: { ...nodenext, composite: true }, include: [folder] });
      const project = new Project({
        "package.json": MODULE,
        "tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }, { path: "tsconfig.server.json" }] },
        "tsconfig.app.json": part("app"),
        "tsconfig.server.json": part("server"),
        "app/main.ts": TYPED,
        "server/main.ts": TYPED,
      });
      assert.deepEqual(fix(project, ["app/main.ts", "server/main.ts"]), ["app/headgate.ts", "server/headgate.ts"]);
    });
  });

  describe("crosses into another top-level folder", () => {
    const tsconfig = { compilerOptions: { paths: { "@shared/*": ["./shared/*"] } } };
    const SHARED = {
      "package.json": MODULE,
      "tsconfig.json": tsconfig,
      "shared/headgate.ts": vendoredFileText({ language: "ts", module: "esm" }),
      "shared/text.ts": "export class Text {}\nexport const trim = String;\n",
    };
    const USES = 'import { trim } from "../shared/text.js";\ntrim();\n';

    for (const [what, files] of Object.entries({
      "a file of its folder imports from there": { "server/other.ts": USES },
      "one far below does": { "server/a/b/other.ts": USES.replace("..", "../../..") },
      "one does through an alias": { "server/other.ts": USES.replace("../shared/text.js", "@shared/text") },
      "one requires from there": { "server/other.cjs": 'const { trim } = require("../shared/text.js");\n' },
      "one re-exports from there": { "server/other.ts": 'export * from "../shared/text.js";\n' },
    })) {
      it(`where ${what}`, () => {
        const project = new Project({ ...SHARED, ...files, "server/main.ts": TYPED });
        assert.deepEqual(fix(project, ["server/main.ts"]), []);
        assert.match(project.read("server/main.ts"), /shared\/headgate/);
      });
    }

    for (const [what, files] of Object.entries({
      "nothing imports from there": {},
      "the import goes the other way": { "shared/back.ts": 'import { load } from "../server/main.js";\nload();\n' },
      "only another folder does": { "app/other.ts": USES },
      "only a test does": { "server/main.test.ts": USES, "server/__mocks__/a.ts": USES.replace("..", "../..") },
      "only a comment does": { "server/other.ts": USES.replace(/^/gm, "// ") },
      "only types are imported": {
        "server/other.ts": 'import type { Text } from "../shared/text.js";\nlet a: Text;\n',
      },
      "a class is used only as a type": {
        "server/other.ts": 'import { Text } from "../shared/text.js";\nlet a: Text, b: typeof Text;\n',
      },
    })) {
      it(`but not where ${what}`, () => {
        const project = new Project({ ...SHARED, ...files, "server/main.ts": TYPED });
        assert.deepEqual(fix(project, ["server/main.ts"]), ["server/headgate.ts"]);
      });
    }

    it("but not for a copy that the same edit has just planned", () => {
      const names = ["app/view.js", "main.js", "server/deep/a.js", "server/b.js"];
      const project = new Project({ "package.json": MODULE, ...Object.fromEntries(names.map((name) => [name, ESM])) });
      assert.deepEqual(fix(project, names), ["app/headgate.js", "headgate.js", "server/headgate.js"]);
      for (const name of names) assertRuns(project, name);
    });

    it("from a folder whose every file a framework loads, to one that the file imports from", () => {
      const main = `import { db } from "../lib/db.js";\ndb();\n${ESM}`;
      const files = { "lib/db.js": "export const db = () => {};", "pages/main.js": main, "routes/main.js": ESM };
      const project = new Project({ "package.json": MODULE, ...files });
      assert.deepEqual(fix(project, ["pages/main.js", "routes/main.js"]), ["lib/headgate.js"]);
      assert.match(project.read("routes/main.js"), /function headgateRuntime/);
      for (const name of ["pages/main.js", "routes/main.js"]) assertRuns(project, name);
    });

    it("but not from one plugin for what another imports", () => {
      const project = new Project({
        ...SHARED,
        "plugins/a/main.ts": TYPED,
        "plugins/b/main.ts": USES.replace("..", "../.."),
      });
      assert.deepEqual(fix(project, ["plugins/a/main.ts"]), []);
      assert.doesNotMatch(project.read("plugins/a/main.ts"), /shared/);
    });
  });

  it("gives a component a copy in the language of its script", () => {
    const files = {
      "a/View.vue": `<script setup lang="ts">\n${TYPED.replace("export ", "")}</script>\n`,
      "b/View.svelte": `<script>\n${ESM}</script>\n`,
    };
    const project = new Project({ "package.json": MODULE, ...files });
    assert.deepEqual(fix(project, Object.keys(files)), ["a/headgate.ts", "b/headgate.js"]);
  });

  it("reuses a copy that release 1 wrote", () => {
    const copy = readFileSync(new URL("../release-1/runtime/vendored.js.txt", import.meta.url));
    const project = new Project({ "package.json": MODULE, "src/deep/main.js": ESM, "src/headgate.js": copy });
    assert.deepEqual(fix(project, ["src/deep/main.js"], { onError: "stop" }), []);
    assertRuns(project, "src/deep/main.js");
  });

  it("reuses a copy under any name", () => {
    const project = new Project({ "package.json": MODULE, "src/main.js": ESM, "src/shared/limit.js": COPY });
    assert.deepEqual(fix(project, ["src/main.js"]), []);
    assert.match(project.read("src/main.js"), /from "\.\/shared\/limit\.js"/);
    assertRuns(project, "src/main.js");
  });

  it("joins the file's import of a copy, even one in another package", () => {
    const text = `import { mapSettledLimit } from "../shared/limit.js";\n${ESM}`;
    const project = new Project({
      "package.json": MODULE,
      "shared/limit.js": COPY,
      "a/package.json": MODULE,
      "a/main.js": text,
    });
    assert.deepEqual(fix(project, ["a/main.js"]), []);
    assert.match(project.read("a/main.js"), /^import { mapLimit, mapSettledLimit } from/);
    assertRuns(project, "a/main.js");
  });

  it("reuses the inline helper that a file has", () => {
    const project = new Project({ "package.json": MODULE, "main.js": ESM.replace("load =", "first =") });
    fix(project, ["main.js"], { runtime: "inline" });
    project.write({ "main.js": project.read("main.js") + ESM });
    assert.deepEqual(fix(project, ["main.js"]), []);
    assertRuns(project, "main.js");
  });

  it("creates one copy for each package and module system among the files of one edit", () => {
    const files = { "a/one.js": ESM, "a/two.js": ESM, "a/three.cjs": CJS, "b/four.js": ESM };
    const project = new Project({ "a/package.json": MODULE, "b/package.json": MODULE, ...files });
    assert.deepEqual(fix(project, Object.keys(files)), ["a/headgate.js", "a/headgate-2.cjs", "b/headgate.js"]);
    for (const name of Object.keys(files)) assertRuns(project, name);
  });

  it("writes the inline helper where a new file would not be published", () => {
    const project = new Project({ "package.json": { ...MODULE, files: ["main.js"] }, "main.js": ESM });
    assert.deepEqual(fix(project, ["main.js"]), []);
    assertRuns(project, "main.js");
  });

  it("still ships the limiter where a comment configures the rule", () => {
    const comment = '/* eslint headgate/no-unbounded-promise-all: ["error", { "concurrency": 2 }] */\n';
    const project = new Project({ "package.json": MODULE, "main.js": comment + ESM });
    assert.deepEqual(fix(project, ["main.js"]), ["headgate.js"]);
    assert.match(project.read("main.js"), /mapLimit\(ids, 2, /);
    assertRuns(project, "main.js");
  });

  it("creates the file that the runtime setting names, once", () => {
    const project = new Project({ "package.json": DEPENDS, "src/one.js": ESM, "src/two.js": ESM });
    assert.deepEqual(fix(project, ["src/one.js"], { runtime: "./vendor/limit.js" }), ["vendor/limit.js"]);
    assert.deepEqual(fix(project, ["src/two.js"], { runtime: "./vendor/limit.js" }), []);
    assertRuns(project, "src/two.js");
  });

  for (const runtime of [
    "inlin",
    "p-map",
    "src/limit",
    "@company/limits",
    "@/lib/limit",
    "./src/other.js",
    "./limit",
  ]) {
    it(`says that the runtime ${runtime} does not resolve`, () => {
      const project = new Project({ "package.json": MODULE, "src/main.js": ESM, "src/other.js": "export {};" });
      assert.throws(() => fix(project, ["src/main.js"], { runtime }), {
        message: new RegExp(runtime.replace(/^\./, "")),
      });
    });
  }

  for (const [what, runtime, files] of [
    ["a dependency", "@company/limits", { "package.json": { ...MODULE, dependencies: { "@company/limits": "1" } } }],
    [
      "an alias of tsconfig.json",
      "~/limit.js",
      { "jsconfig.json": { compilerOptions: { paths: { "~/*": ["./*"] } } }, "limit.js": COPY },
    ],
    ["a bundler's alias that the file uses", "@/lib/limit", { "main.js": `import "@/lib/setup";\n${ESM}` }],
  ]) {
    it(`writes a runtime that is ${what}`, () => {
      const project = new Project({ "package.json": MODULE, "main.js": ESM, ...files });
      assert.deepEqual(fix(project, ["main.js"], { runtime }), []);
      assert.ok(project.read("main.js").includes(`from "${runtime}"`));
    });
  }

  it("refuses to create a runtime outside the workspace", () => {
    const project = new Project({ "package.json": MODULE, "main.js": ESM });
    assert.throws(() => fix(project, ["main.js"], { runtime: "../limit.js" }), /limit\.js does not exist/);
  });
});

describe("a copy, after an undo or a redo", () => {
  const IMPORTS = 'import { mapLimit } from "./headgate.js";\n';
  afterEach(() => setUnsavedTexts(new Map()));

  /** Whether the copy is on disk afterwards. `main.js` is the file that was fixed. */
  function isLeft(files, unsaved = {}) {
    const project = new Project({ "package.json": MODULE, "main.js": "", "headgate.js": COPY, ...files });
    if (files["headgate.js"] === null) rmSync(project.path("headgate.js"));
    setUnsavedTexts(new Map(Object.entries(unsaved).map(([name, text]) => [project.path(name), text])));
    settleCopy({ path: project.path("headgate.js"), text: COPY }, [project.path("main.js")], project.directory);
    return existsSync(project.path("headgate.js"));
  }

  it("goes where nothing imports it", () =>
    assert.ok(!isLeft({ "a/package.json": DEPENDS, "a/b.js": 'import "headgate";' })));
  it("goes where only another copy is imported", () =>
    assert.ok(!isLeft({ "a/b.js": IMPORTS, "a/headgate.js": COPY })));
  it("stays while the saved file imports it", () => assert.ok(isLeft({ "main.js": IMPORTS }, { "main.js": "" })));
  it("stays for a closed file", () => assert.ok(isLeft({ "a/b.js": IMPORTS.replace("./", "../") })));
  it("stays for unsaved text", () => assert.ok(isLeft({ "other.js": "" }, { "other.js": IMPORTS })));
  it("stays for an alias that cannot be followed", () => assert.ok(isLeft({ "b.js": 'import "@/headgate";' })));
  it("stays for a bare name under baseUrl", () =>
    assert.ok(isLeft({ "jsconfig.json": { compilerOptions: { baseUrl: "." } }, "b.js": 'import "headgate";' })));
  it("stays once the user has changed it", () => assert.ok(isLeft({ "headgate.js": `${COPY}// mine\n` })));
  it("returns with its import", () => assert.ok(isLeft({ "headgate.js": null }, { "main.js": IMPORTS })));

  it("never takes the place of another file", () => {
    const project = new Project({ "headgate.js": "mine" });
    assert.throws(() => ensureCopy({ path: project.path("headgate.js"), text: COPY }), /another file has that name/);
    assert.equal(project.read("headgate.js"), "mine");
  });
});
