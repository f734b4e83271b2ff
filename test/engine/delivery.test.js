import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import path from "node:path";
import { vendoredFileText } from "../../eslint-plugin/shipped/vendored-file.js";
import { planFix } from "../../engine/delivery/plan-fix.js";
import { applyEdits } from "../../engine/minimal-edits.js";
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
  const copies = [];
  const texts = names.map((name) => {
    const source = { path: project.path(name), text: project.read(name), projectRoot: project.directory, options };
    const { edits, copy } = planFix(source, { kind: "all" }, copies);
    assert.notDeepEqual(edits, []);
    if (copy && !copies.includes(copy)) copies.push(copy);
    return [name, applyEdits(source.text, edits)];
  });
  const created = copies.filter(({ isNew }) => isNew);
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
      ["outside a folder whose files a framework loads", MODULE, "pages/main.js", "headgate.js"],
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
        assert.deepEqual(fix(project, [name]), [expected]);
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
    const files = { "a/one.js": ESM, "a/src/two.js": ESM, "a/three.cjs": CJS, "b/four.js": ESM };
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

  it("refuses to create a runtime outside the workspace", () => {
    const project = new Project({ "package.json": MODULE, "main.js": ESM });
    assert.throws(() => fix(project, ["main.js"], { runtime: "../limit.js" }), /limit\.js does not exist/);
  });
});
