import assert from "node:assert/strict";
import { existsSync, statSync, chmodSync } from "node:fs";
import { Project, packedPackage, packedProject } from "../support/packed-project.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const withEslint = (files, ...more) => packedProject({ files, link: ["eslint", ...more] });
const TYPED = UNBOUNDED.replace("(urls)", "(urls: string[])");
const lineCount = (text) => text.trim().split("\n").length;

describe("the bin", () => {
  it("reports with exit code 1, fixes, and then exits with 0", () => {
    const project = withEslint({ "src/a.js": UNBOUNDED, "src/b.js": "export {};\n" });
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

  it("reads JSX, sloppy scripts and CommonJS with only ESLint installed", () => {
    const body = "exports.all = (urls) => Promise.all(urls.map((url) => fetch(url)));\n";
    const files = {
      "view.jsx": `${UNBOUNDED}export const view = <p />;\n`,
      "view.js": `${UNBOUNDED}export const view = <p />;\n`,
      "old/sloppy.js": `var mode = 0755, package = require("./a");\n${body}`,
      "old/returns.js": `if (!module.parent) return;\n${body}`,
      "plain.cjs": body,
    };
    const project = withEslint({ ...files, "old/package.json": {}, "types.d.ts": "export type A = 1;" });
    assert.match(project.headgate(["--fix"]).stdout, /^Checked 5 files: fixed 5 calls in 5 files, 0 unbounded/);
    for (const name of Object.keys(files)) {
      assert.match(project.read(name), name.startsWith("view") ? /from "headgate"/ : /require\("headgate"\)/);
    }
  });

  for (const parser of ["@typescript-eslint/parser", "typescript-eslint"]) {
    it(`reads TypeScript and decorators through ${parser}`, () => {
      const files = {
        "a.ts": `${TYPED}export const n = <number>(1 as unknown);\n`,
        "b.tsx": `${TYPED}export const view = <p />;\n`,
        "c.js": `${UNBOUNDED}@load class Store {}\n`,
      };
      const project = withEslint(files, parser);
      assert.match(project.headgate(["--fix"]).stdout, /^Checked 3 files: fixed 3 calls in 3 files, 0 unbounded/);
    });
  }

  it("names a file that does not parse, leaves it, and goes on", () => {
    const broken = `${UNBOUNDED}const = ;\n`;
    const project = withEslint({ "a.js": broken, "b.js": UNBOUNDED });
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
    const project = withEslint({ "a.js": UNBOUNDED + comments, "eslint.config.js": "throw new Error('loaded');" });
    assert.equal(project.headgate(["--fix"]).status, 0);
    assert.equal(project.read("a.js"), FIXED + comments);
  });

  it("fixes a file outside the current folder", () => {
    const project = withEslint({ "a/a.js": UNBOUNDED, "b/notes.txt": "" });
    assert.equal(project.headgate(["--fix", "../a"], { cwd: project.path("b") }).status, 0);
    assert.equal(project.read("a/a.js"), FIXED);
  });

  it("takes ESLint from the project when it is itself installed elsewhere, as under npx", () => {
    const project = withEslint({ "a.js": UNBOUNDED });
    assert.equal(packedProject().headgate(["--fix"], { cwd: project.directory }).status, 0);
    assert.equal(project.read("a.js"), FIXED);
  });

  it("shows progress on a terminal", () => {
    const project = withEslint({ "a.js": UNBOUNDED, "terminal.cjs": "process.stderr.isTTY = true;" });
    const { stderr } = project.headgate(["a.js"], { env: { NODE_OPTIONS: "--require ./terminal.cjs", TERM: "xterm" } });
    assert.equal(stderr, "\r\x1b[KChecking file 1 of 1\r\x1b[K");
  });

  it("gives its version and usage without ESLint", () => {
    const project = packedProject();
    assert.equal(project.headgate(["--version"]).stdout, `${packedPackage().version}\n`);
    assert.match(project.headgate(["--help"]).stdout, /headgate vendor FILE/);
  });

  describe("exits with 2 and one line", () => {
    const cases = [
      ["without ESLint", () => packedProject({ files: { "a.js": UNBOUNDED } }), [], /npm install --save-dev eslint/],
      ["for a missing path", () => withEslint({ "a.js": UNBOUNDED }), ["a.js", "scr"], /"scr" does not exist/],
      ["for a folder with no source", () => withEslint({ "docs/a.md": "" }), ["docs"], /no JavaScript/],
      ["for a bad limit", () => withEslint({ "a.js": UNBOUNDED }), ["--concurrency", "0"], /positive integer/],
      ["for a missing runtime file", () => withEslint({ "a.js": UNBOUNDED }), ["--runtime", "./b.js"], /vendor/],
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

    it("when the parser does not load", () => {
      const parser = { "node_modules/@typescript-eslint/parser/index.js": 'throw new Error("No compiler.\\nMore");' };
      const { status, stderr } = withEslint({ "a.ts": TYPED, ...parser }).headgate();
      assert.deepEqual([status, lineCount(stderr)], [2, 1]);
      assert.match(stderr, /did not load: No compiler\. Install a `typescript`/);
    });

    it("without a TypeScript parser, after it has done the JavaScript", () => {
      const project = withEslint({ "a.ts": TYPED, "b.ts": TYPED, "c.js": UNBOUNDED });
      const { status, stderr } = project.headgate(["--fix"]);
      assert.deepEqual([status, lineCount(stderr), project.read("c.js")], [2, 1, FIXED]);
      assert.match(stderr, /2 TypeScript files.*npm install --save-dev @typescript-eslint\/parser/);
    });
  });

  describe("warns in one line that the fix's import could fail", () => {
    it("where headgate is only a devDependency", () => {
      const manifest = { type: "module", devDependencies: { headgate: "*" } };
      const project = withEslint({ "package.json": manifest, "a.js": UNBOUNDED, "lib/b.js": UNBOUNDED });
      const { status, stderr } = project.headgate(["--fix"]);
      assert.deepEqual([status, lineCount(stderr)], [0, 1]);
      assert.match(stderr, /a\.js now imports "headgate", which is only a devDependency/);
    });

    it("where it is not installed", () => {
      const elsewhere = new Project({ "a.mjs": UNBOUNDED });
      const { status, stderr } = withEslint().headgate(["--fix"], { cwd: elsewhere.directory });
      assert.deepEqual([status, lineCount(stderr)], [0, 1]);
      assert.match(stderr, /not installed there/);
    });
  });
});
