import assert from "node:assert/strict";
import { existsSync, statSync, chmodSync } from "node:fs";
import { MAX_SOURCE_BYTES } from "../../project/source-file.js";
import { Project, packedPackage, packedProject } from "../support/packed-project.js";
import { commitAll } from "../support/repository.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const projectWith = (files) => packedProject({ files });
const TYPED = UNBOUNDED.replace("(urls)", "(urls: string[])");
const lineCount = (text) => text.trim().split("\n").length;

describe("the bin", () => {
  it("reports with exit code 1, fixes, and then exits with 0", () => {
    const project = projectWith({ "src/a.js": UNBOUNDED, "src/b.js": "export {};\n" });
    chmodSync(project.path("src/a.js"), 0o755);

    const report = project.headgate();
    assert.deepEqual([report.status, report.stderr], [1, ""]);
    assert.match(report.stdout, /a\.js\n +4:10 +error .*headgate\/no-unbounded-promise-all/);
    assert.match(report.stdout, /Checked 2 files: 1 unbounded call\.\n$/);
    assert.equal(project.read("src/a.js"), UNBOUNDED);

    assert.deepEqual(project.headgate(["--fix", "--concurrency", "3"]), {
      status: 0,
      stdout: "Checked 2 files: fixed 1 call in 1 file, 0 unbounded calls left.\n",
      stderr: "",
    });
    assert.equal(project.read("src/a.js"), FIXED.replace("16", "3"));
    assert.equal(statSync(project.path("src/a.js")).mode & 0o777, 0o755);
  });

  it("reads JSX, sloppy scripts and CommonJS", () => {
    const body = "exports.all = (urls) => Promise.all(urls.map((url) => fetch(url)));\n";
    const files = {
      "view.jsx": `${UNBOUNDED}export const view = <p />;\n`,
      "view.js": `${UNBOUNDED}export const view = <p />;\n`,
      "old/sloppy.js": `var mode = 0755, package = require("./a");\n${body}`,
      "old/returns.js": `if (!module.parent) return;\n${body}`,
      "plain.cjs": body,
    };
    const project = projectWith({ ...files, "old/package.json": {}, "types.d.ts": "export type A = 1;" });
    assert.match(
      project.headgate(["--fix"]).stdout,
      /^Checked 5 files: fixed 5 calls in 5 files, 3 of them may need more than a limit\.$/m,
    );
    for (const name of Object.keys(files)) {
      assert.match(project.read(name), name.startsWith("view") ? /from "headgate"/ : /require\("headgate"\)/);
    }
  });

  it("reads TypeScript, decorators, Flow and components, and never loads the project's compiler", () => {
    const files = {
      "a.ts": `${TYPED}export const n = <number>(1 as unknown);\n`,
      "b.tsx": `${TYPED}export const view = <p />;\n`,
      "c.js": `${UNBOUNDED}@load class Store {}\n`,
      "D.TS": TYPED,
      "flow.js": `// @flow\n${TYPED}export type Exact = {| a: ?string |};\n`,
      "e.vue": `<template><p /></template>\n<script lang="ts">\n${TYPED}</script>\n`,
      "f.svelte": `<script module>\n${UNBOUNDED}</script>\n<p>{1}</p>\n`,
    };
    const project = projectWith({ ...files, "node_modules/typescript/index.js": "throw new Error('loaded');" });
    assert.match(project.headgate(["--fix"]).stdout, /^Checked 7 files: fixed 7 calls in 7 files, 0 unbounded/);
  });

  it("follows headgate.json, and flags over it", () => {
    const config = `{ // ours\n "concurrency": 4, "runtime": "./lib/limit.js", "ignore": ["old"], }`;
    const project = projectWith({
      "headgate.json": config,
      "src/a.js": UNBOUNDED,
      "src/b.js": UNBOUNDED,
      "old/c.js": UNBOUNDED,
    });
    project.headgate(["vendor", "lib/limit.js"]);
    assert.equal(project.headgate(["--fix", "a.js"], { cwd: project.path("src") }).status, 0);
    assert.equal(project.headgate(["--fix", "--concurrency", "2", "--runtime", "headgate"]).status, 0);
    assert.equal(project.read("src/a.js"), FIXED.replace("16", "4").replace('"headgate"', '"../lib/limit.js"'));
    assert.deepEqual([project.read("src/b.js"), project.read("old/c.js")], [FIXED.replace("16", "2"), UNBOUNDED]);
  });

  it("reads a file that headgate.json ignores for what it tells about another", () => {
    const files = {
      "headgate.json": { ignore: ["regions.js"] },
      "regions.js": `export const regions = Object.freeze(["eu", "us"]);\n${UNBOUNDED}`,
      "a.js": `import { regions } from "./regions.js";\nawait Promise.all(regions.map((region) => fetch(region)));\n`,
    };
    assert.equal(projectWith(files).headgate(["--strict"]).stdout, "Checked 1 file: 0 unbounded calls.\n");
  });

  it("exits with 0 for a warning alone", () => {
    const { status, stdout } = projectWith({
      "a.js": `/* eslint headgate/no-unbounded-promise-all: warn */\n${UNBOUNDED}`,
    }).headgate();
    assert.equal(status, 0);
    assert.match(stdout, / warning [^]*0 unbounded calls, 1 warning\.\n$/);
  });

  it("exits with 0 for a list from lint-staged that holds no source", () => {
    const names = ["a.md", "b.css", "c.json", "d.yml", "e.png"];
    const project = projectWith(Object.fromEntries(names.map((name) => [name, ""])));
    const { status, stderr } = project.headgate(["--fix", ...names.map((name) => project.path(name))]);
    assert.deepEqual([status, lineCount(stderr)], [0, 1]);
  });

  it("checks only what changed since a ref, and exits with 0 if that is nothing", () => {
    const project = commitAll(projectWith({ "a.js": UNBOUNDED, ".gitignore": "node_modules\n" }));
    assert.equal(project.headgate(["--since", "HEAD"]).status, 0);
    project.write({ "b.js": UNBOUNDED });
    assert.match(project.headgate(["--fix", "--since", "HEAD"]).stdout, /^Checked 1 file: fixed 1 call/);
    assert.deepEqual([project.read("a.js"), project.read("b.js")], [UNBOUNDED, FIXED]);
  });

  it("names a file that is too large, and goes on", () => {
    const project = projectWith({ "a.js": UNBOUNDED.padEnd(MAX_SOURCE_BYTES + 1), "b.js": UNBOUNDED });
    const { status, stderr } = project.headgate(["--fix"]);
    assert.deepEqual([status, project.read("b.js")], [2, FIXED]);
    assert.equal(stderr, "headgate: Could not check a.js: it has 16.1 MB, and the limit is 16 MB\n");
  });

  it("says nothing when its reader leaves early", () => {
    const calls = Array.from({ length: 1000 }, (_, n) => `export const f${n} = (urls) => Promise.all(urls.map(load));`);
    const project = projectWith({ "a.js": UNBOUNDED + calls.join("\n") });
    const pipeline = '{ "$0" node_modules/headgate/dist/cli.js; echo "exit $?" >&2; } | head -n 2';
    assert.equal(project.run("sh", ["-c", pipeline, process.execPath]).stderr, "exit 1\n");
  });

  it("names a file that does not parse, leaves it, and goes on", () => {
    const broken = `${UNBOUNDED}const = ;\n`;
    const project = projectWith({ "a.js": broken, "b.js": UNBOUNDED });
    const { status, stdout } = project.headgate(["--fix"]);
    assert.equal(status, 1);
    assert.match(stdout, /a\.js\n +6:7 +error +Parsing error[^]*1 file left alone/);
    assert.deepEqual([project.read("a.js"), project.read("b.js")], [broken, FIXED]);
  });

  it("ignores the project's ESLint config, and comments about other rules", () => {
    const comments = `/* eslint semi: [2, "never"], other/rule: 2 */
/* eslint-env node */
// eslint-disable-next-line react/no-danger, no-console
export const a = 1;
// eslint-disable-next-line headgate/no-unbounded-promise-all
export const b = (urls) => Promise.all(urls.map(load));
// eslint-disable-next-line
export const c = 1;
`;
    const project = projectWith({ "a.js": UNBOUNDED + comments, "eslint.config.js": "throw new Error('loaded');" });
    assert.equal(project.headgate(["--fix"]).status, 0);
    assert.equal(project.read("a.js"), FIXED + comments);
  });

  it("fixes a file outside the current folder", () => {
    const project = projectWith({ "a/a.js": UNBOUNDED, "b/notes.txt": "" });
    assert.equal(project.headgate(["--fix", "../a"], { cwd: project.path("b") }).status, 0);
    assert.equal(project.read("a/a.js"), FIXED);
  });

  it("shows progress on a terminal", () => {
    const project = projectWith({ "a.js": UNBOUNDED, "terminal.cjs": "process.stderr.isTTY = true;" });
    const { stderr } = project.headgate(["a.js"], { env: { NODE_OPTIONS: "--require ./terminal.cjs", TERM: "xterm" } });
    assert.equal(stderr, "\r\x1b[KChecking file 1 of 1\r\x1b[K");
  });

  it("gives its version and usage", () => {
    const project = packedProject();
    assert.equal(project.headgate(["--version"]).stdout, `${packedPackage().version}\n`);
    assert.match(project.headgate(["--help"]).stdout, /headgate vendor FILE/);
  });

  describe("exits with 2 and one line", () => {
    const cases = [
      ["for a missing path", () => projectWith({ "a.js": UNBOUNDED }), ["a.js", "scr"], /"scr" does not exist/],
      ["for a folder with no source", () => projectWith({ "docs/a.md": "" }), ["docs"], /no JavaScript/],
      ["for a bad limit", () => projectWith({ "a.js": UNBOUNDED }), ["--concurrency", "0"], /positive integer/],
      ["for a missing runtime file", () => projectWith({ "a.js": UNBOUNDED }), ["--runtime", "./b.js"], /vendor/],
      ...["inlin", "p-map", "src/limit"].map((runtime) => [
        `for the runtime ${runtime}`,
        () => projectWith({ "a.js": UNBOUNDED }),
        ["--runtime", runtime],
        new RegExp(`--runtime: The runtime "${runtime}"`),
      ]),
      [
        "for a wrong runtime, with nothing to fix",
        () => projectWith({ "b.js": "" }),
        ["--runtime", "inlin"],
        /"inlin"/,
      ],
      [
        "for a wrong runtime in headgate.json",
        () => projectWith({ "a.js": UNBOUNDED, "headgate.json": { runtime: "./b.js" } }),
        [],
        /headgate\.json: The runtime/,
      ],
      [
        "for a wrong key in a later folder's headgate.json",
        () => projectWith({ "a.js": UNBOUNDED, "z/b.js": "", "z/headgate.json": { limit: 2 } }),
        [],
        /z.headgate\.json: there is no key "limit"/,
      ],
    ];
    for (const [name, createProject, args, advice] of cases) {
      it(name, () => {
        const project = createProject();
        const { status, stdout, stderr } = project.headgate(["--fix", ...args]);
        assert.deepEqual([status, stdout, lineCount(stderr)], [2, "", 1]);
        assert.match(stderr, advice);
        if (existsSync(project.path("a.js"))) assert.equal(project.read("a.js"), UNBOUNDED);
      });
    }
  });

  describe("warns in one line that the fix's import could fail", () => {
    it("where headgate is only a devDependency", () => {
      const manifest = { type: "module", devDependencies: { headgate: "*" } };
      const project = projectWith({ "package.json": manifest, "a.js": UNBOUNDED, "lib/b.js": UNBOUNDED });
      const { status, stderr } = project.headgate(["--fix"]);
      assert.deepEqual([status, lineCount(stderr)], [0, 1]);
      assert.match(stderr, /a\.js now imports "headgate", which is only a devDependency/);
    });

    it("for each workspace package that does not list it", () => {
      const dependencies = { headgate: "*" };
      const members = { api: {}, web: {}, ready: { dependencies } };
      const files = Object.entries(members).flatMap(([name, more]) => [
        [`packages/${name}/package.json`, { name: `@acme/${name}`, type: "module", ...more }],
        [`packages/${name}/a.js`, UNBOUNDED],
        [`packages/${name}/esm/package.json`, { type: "module", sideEffects: false }],
        [`packages/${name}/esm/b.js`, UNBOUNDED],
      ]);
      const project = projectWith({
        "package.json": { workspaces: ["packages/*"], dependencies },
        ...Object.fromEntries(files),
      });
      const { status, stderr } = project.headgate(["--fix"]);
      assert.deepEqual([status, lineCount(stderr), stderr.match(/@acme\/\w+/g)], [0, 2, ["@acme/api", "@acme/web"]]);
    });

    it("for an alias that only a bundler could resolve", () => {
      const project = projectWith({ "a.js": UNBOUNDED, "b.js": UNBOUNDED });
      const { status, stderr } = project.headgate(["--fix", "--runtime", "@/limit"]);
      assert.deepEqual([status, lineCount(stderr)], [0, 1]);
      assert.match(stderr, /only if your bundler resolves it/);
      assert.match(project.read("a.js"), /from "@\/limit"/);
    });

    it("where it is not installed", () => {
      const elsewhere = new Project({ "a.mjs": UNBOUNDED });
      const { status, stderr } = projectWith().headgate(["--fix"], { cwd: elsewhere.directory });
      assert.deepEqual([status, lineCount(stderr)], [0, 1]);
      assert.match(stderr, /not installed there/);
    });
  });
});
