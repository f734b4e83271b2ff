import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { OVERLAP_AFTER_FIX, overlapProgram } from "../support/overlap-program.js";
import { Project, packedPackage } from "../support/packed-project.js";

function fixedProject(...otherPackages) {
  const project = new Project({
    "package.json": { name: "app", type: "module" },
    "tsconfig.json": { compilerOptions: { strict: true, module: "nodenext", rootDir: "src", outDir: "out" } },
    "src/main.ts": overlapProgram({ typed: true }),
  });
  project.install(packedPackage().tarball, ...otherPackages);
  assert.deepEqual(project.run("npx", ["--no", "--", "headgate", "--fix"]), {
    status: 0,
    stdout: "Checked 1 file: fixed 1 call in 1 file, 0 unbounded calls left.\n",
    stderr: "",
  });
  return project;
}

describe("one command fixes a TypeScript project", function () {
  this.timeout(300_000);

  it("that has only the tarball installed", () => {
    const installed = readdirSync(fixedProject().path("node_modules")).filter((name) => !name.startsWith("."));
    assert.deepEqual(installed, ["headgate"]);
  });

  it("that TypeScript 7 then compiles", () => {
    const project = fixedProject("typescript@7.1.2");
    project.output("npx", ["--no", "--", "tsc"]);
    assert.equal(project.output(process.execPath, ["out/main.js"]).trim(), OVERLAP_AFTER_FIX);
  });
});
