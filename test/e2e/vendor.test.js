import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import prettier from "prettier";
import { vendoredFileText } from "../../rewrite/shipped/vendored-file.js";
import { OVERLAP_AFTER_FIX, overlapProgram } from "../support/overlap-program.js";
import { packedProject } from "../support/packed-project.js";

describe("headgate vendor", () => {
  it("writes the language and the module system that the name and package.json call for", () => {
    const verbatim = { compilerOptions: { module: "NodeNext", verbatimModuleSyntax: true } };
    const project = packedProject({ files: { "old/package.json": {}, "old/verbatim/tsconfig.json": verbatim } });
    const forms = [
      ["a b/limit.js", "js", "esm"],
      ["old/limit.js", "js", "cjs"],
      ["old/limit.mjs", "js", "esm"],
      ["limit.cjs", "js", "cjs"],
      ["old/limit.ts", "ts", "esm"],
      ["old/verbatim/limit.ts", "ts", "cjs"],
      ["limit.cts", "ts", "cjs"],
    ];
    for (const [file, language, module] of forms) {
      const { status, stdout } = project.headgate(["vendor", file]);
      assert.equal(status, 0);
      assert.ok(stdout.includes(`{ runtime: "./${file}" }`), stdout);
      assert.equal(project.read(file), vendoredFileText({ language, module }));
    }
    assert.match(project.headgate(["vendor", "limit.cjs"]).stdout, /up to date/);
  });

  it("writes a file that the project's Prettier accepts", async () => {
    const project = packedProject({ files: { ".prettierrc": { semi: false } } });
    project.headgate(["vendor", "limit.ts"]);
    assert.ok(await prettier.check(project.read("limit.ts"), { semi: false, parser: "typescript" }));
  });

  it("leaves a copy from release 1 as it is, and fixes code to import it", () => {
    const copy = readFileSync(new URL("../release-1/runtime/vendored.js.txt", import.meta.url), "utf8");
    const project = packedProject({ files: { "limit.js": copy, "main.js": overlapProgram() } });
    assert.match(project.headgate(["vendor", "limit.js"]).stderr, /older copy/);
    assert.equal(project.headgate(["--fix", "--runtime", "./limit.js"]).status, 0);
    assert.equal(project.read("limit.js"), copy);
    assert.equal(project.output(process.execPath, ["main.js"]).trim(), OVERLAP_AFTER_FIX);
  });

  it("replaces a small copy that a fix created, unless it was edited", () => {
    const small = vendoredFileText({ language: "js", module: "esm", size: "small" });
    const project = packedProject({ files: { "a.js": small, "b.js": `${small}// mine\n` } });
    assert.deepEqual(
      ["a.js", "b.js"].map((file) => project.headgate(["vendor", file]).status === 0),
      [true, false],
    );
    assert.equal(project.read("a.js"), vendoredFileText({ language: "js", module: "esm" }));
    assert.equal(project.read("b.js"), `${small}// mine\n`);
  });

  it("fixes code that needs more than the small copy that `runtime` names", () => {
    const small = vendoredFileText({ language: "js", module: "esm", size: "small" });
    const config = { runtime: "./limit.js", onError: "stop" };
    const project = packedProject({
      files: { "limit.js": small, "headgate.json": config, "main.js": overlapProgram() },
    });
    assert.equal(project.headgate(["--fix"]).status, 0);
    assert.equal(project.read("limit.js"), small);
    assert.equal(project.output(process.execPath, ["main.js"]).trim(), OVERLAP_AFTER_FIX);
  });

  it("overwrites nothing else", () => {
    const files = {
      "own.js": "export const own = 1;\n",
      "empty.js": "",
      "edited.js": `${vendoredFileText({ language: "js", module: "esm" })}export const added = 1;\n`,
      "folder.js/a.txt": "a",
    };
    const project = packedProject({ files });
    const refusals = [
      ["own.js", /already exists/],
      ["empty.js", /already exists/],
      ["edited.js", /delete it/],
      ["folder.js", /already exists/],
      ["own.js/a.js", /Could not write/],
      ["a.txt", /must end in/],
      ["a.d.ts", /must end/],
    ];
    for (const [file, reason] of refusals) {
      const { status, stderr } = project.headgate(["vendor", file]);
      assert.equal(status, 2);
      assert.match(stderr, reason);
    }
    for (const [file, text] of Object.entries(files)) assert.equal(project.read(file), text);
  });
});

describe("a program that was fixed to need no package", () => {
  for (const type of ["module", "commonjs"]) {
    for (const runtime of ["lib/limit.js", "inline"]) {
      it(`runs with --runtime ${runtime} as ${type}`, () => {
        const files = { "package.json": { type }, "src/deep/main.js": overlapProgram() };
        const project = packedProject({ files });
        if (runtime !== "inline") project.headgate(["vendor", runtime]);
        const { status, stdout, stderr } = project.headgate(["--fix", "--runtime", runtime]);
        assert.deepEqual([status, stderr], [0, ""]);
        assert.match(stdout, /fixed 1 call in 1 file/);
        rmSync(project.path("node_modules"), { recursive: true });
        assert.equal(project.output(process.execPath, ["src/deep/main.js"]).trim(), OVERLAP_AFTER_FIX);
      });
    }
  }
});
