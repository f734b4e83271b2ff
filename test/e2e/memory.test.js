import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { packedProject } from "../support/packed-project.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const HUGE = `${UNBOUNDED}export const table = [${"[a,b],".repeat(500_000)}];\n`;
const SOURCES = { "src/a.js": UNBOUNDED, "src/b.js": HUGE, "src/c.js": UNBOUNDED };
const SMALL_HEAP = "--max-old-space-size=48";
const NAMED = /^headgate: Could not check src.b\.js: it needs more memory than Node allows\. .*\n$/;

const contents = (project) => readdirSync(project.path("src")).map((name) => project.read(`src/${name}`));

describe("a file that exhausts memory", () => {
  it("is named, and the others are reported", () => {
    const project = packedProject({ files: { ...SOURCES, "src/d.js": HUGE } });
    const command = [SMALL_HEAP, "node_modules/headgate/dist/cli.js", "src"];
    const { status, stdout, stderr } = project.run(process.execPath, command);
    assert.equal(status, 2);
    assert.deepEqual(stderr.match(/\w\.js(?=: it needs more memory)/g), ["b.js", "d.js"]);
    assert.match(stdout, /Checked 2 files: 2 unbounded calls/);
  });

  it("is left as it was, and the others are fixed", () => {
    const project = packedProject({ files: SOURCES });
    const { status, stderr } = project.headgate(["--fix", "src"], { env: { NODE_OPTIONS: SMALL_HEAP } });
    assert.deepEqual([status, contents(project)], [2, [FIXED, HUGE, FIXED]]);
    assert.match(stderr, NAMED);
  });

  it("does not keep the other fixes from being verified", () => {
    const project = packedProject({ files: SOURCES });
    const args = ["--fix", "--verify", "node src/a.js", "src"];
    project.write({ "node_modules/catalog/index.js": "exports.load = () => {};" });
    const { status, stderr } = project.headgate(args, { env: { NODE_OPTIONS: SMALL_HEAP } });
    assert.equal(status, 2);
    assert.match(stderr, /Could not check src.b\.js: it needs more memory/);
    assert.deepEqual(contents(project), [FIXED, HUGE, FIXED]);
  });
});

describe("the process that checks the files", () => {
  function withHookInChecker(code) {
    const hook = `if (process.argv.includes("--internal-checker")) { ${code} }`;
    // A call outside any function has no callers to search for, so each file is read only for its own check.
    const call = "await Promise.all(globalThis.urls.map((url) => fetch(url)));\n";
    const files = { "src/a.js": call, "src/b.js": call, "src/c.js": call, "hook.cjs": hook };
    const project = packedProject({ files });
    return project.headgate(["src"], { env: { NODE_OPTIONS: "--require ./hook.cjs" } });
  }

  it("may be killed by the system", () => {
    const { status, stdout, stderr } = withHookInChecker(`const fs = require("node:fs");
      const { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) =>
        String(file).endsWith("b.js") ? process.kill(process.pid, "SIGKILL") : readFileSync(file, ...rest);
      require("node:module").syncBuiltinESMExports();`);
    assert.equal(status, 2);
    assert.match(stderr, /Could not check src.b\.js/);
    assert.match(stdout, /Checked 2 files: 2 unbounded calls/);
  });

  it("is done without, where it cannot start", () => {
    const { status, stdout } = withHookInChecker("process.exit(9);");
    assert.equal(status, 1);
    assert.match(stdout, /Checked 3 files: 3 unbounded calls/);
  });
});
