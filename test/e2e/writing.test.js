import assert from "node:assert/strict";
import { chmodSync, existsSync, readdirSync } from "node:fs";
import { packedProject } from "../support/packed-project.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const SOURCES = { "src/a.js": UNBOUNDED, "src/b.js": UNBOUNDED, "src/c.js": UNBOUNDED };
const contents = (project) => readdirSync(project.path("src")).map((name) => project.read(`src/${name}`));

/** Fixes the sources, and runs `code` at the moment when the first one is about to be replaced. */
function fixWithIncident(code) {
  const hook = `const fs = require("node:fs");
const { renameSync } = fs;
fs.renameSync = (...names) => {
  if (names[1].endsWith("a.js")) { ${code} }
  renameSync(...names);
};`;
  const project = packedProject({ files: { ...SOURCES, "hook.cjs": hook } });
  return { project, ...project.headgate(["--fix", "src"], { env: { NODE_OPTIONS: "--require ./hook.cjs" } }) };
}

function withSmallDisk(project, ...args) {
  const command = [process.execPath, "node_modules/headgate/dist/cli.js", ...args];
  return project.run("sh", ["-c", 'ulimit -f 2 && exec "$@"', "sh", ...command]);
}

describe("the bin loses nothing", () => {
  for (const signal of ["SIGINT", "SIGTERM"]) {
    it(`at a ${signal} in the middle of a write`, () => {
      const pause = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);";
      const { project, status, stderr } = fixWithIncident(`process.kill(process.pid, "${signal}"); ${pause}`);
      assert.deepEqual([status, contents(project)], [null, [FIXED, UNBOUNDED, UNBOUNDED]]);
      assert.match(stderr, /Interrupted after fixing 1 of 3 files/);
    });
  }

  it("when a file changes after it was read", () => {
    const { project, status, stdout, stderr } = fixWithIncident(`fs.appendFileSync("src/b.js", "// mine\\n");`);
    assert.deepEqual([status, contents(project)], [2, [FIXED, `${UNBOUNDED}// mine\n`, FIXED]]);
    assert.match(stderr, /src.b\.js, which was left alone: it changed since it was read/);
    assert.match(stdout, /fixed 2 calls in 2 files, 1 unbounded call left/);
  });

  it("when a file is read-only", () => {
    const project = packedProject({ files: SOURCES });
    chmodSync(project.path("src/b.js"), 0o444);
    const { status, stderr } = project.headgate(["--fix"]);
    assert.deepEqual([status, contents(project)], [2, [FIXED, UNBOUNDED, FIXED]]);
    assert.match(stderr, /src.b\.js, which was left alone: it is read-only/);
  });

  it("when the disk takes only part of a file", () => {
    const long = UNBOUNDED + "// more\n".repeat(1000);
    const project = packedProject({ files: { ...SOURCES, "src/b.js": long } });
    const { status, stderr } = withSmallDisk(project, "--fix");
    assert.deepEqual([status, contents(project)], [2, [FIXED, long, FIXED]]);
    assert.match(stderr, /src.b\.js.*EFBIG/);

    assert.equal(withSmallDisk(project, "vendor", "src/limit.js").status, 2);
    assert.deepEqual([existsSync(project.path("src/limit.js")), contents(project).length], [false, 3]);
  });
});
