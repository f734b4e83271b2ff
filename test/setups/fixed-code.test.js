import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { OVERLAP_AFTER_FIX, overlapCode } from "../support/overlap-program.js";
import { PINNED, installedProject } from "./installed-project.js";

describe("fixed code", () => {
  let project;
  before(() => {
    project = installedProject(PINNED.jest);
    project.write({ "app/package.json": {}, "app/measure.js": `${overlapCode()}\nexport { measure };\n` });
    assert.match(project.headgate(["--fix", "app"]).stdout, /fixed 1 call/);
  });

  it("runs under Jest's CommonJS transform", () => {
    project.write({
      "app/babel.config.json": { plugins: ["@babel/plugin-transform-modules-commonjs"] },
      "app/measure.test.js": `import promiseLimit from "headgate/promise-limit";
        import { measure } from "./measure.js";
        test("the fix", async () => expect(await measure()).toBe("${OVERLAP_AFTER_FIX}"));
        test("a stand-in", async () => expect(await promiseLimit(1)(async () => 7)).toBe(7));`,
    });
    const report = project.output("npx", ["jest", "--json", "--no-cache"], { cwd: project.path("app") });
    assert.equal(JSON.parse(report).numPassedTests, 2);
  });

  it("bundles for a browser, and runs with none of Node's globals", async () => {
    const entryPoints = [project.path("app/measure.js")];
    const { outputFiles } = await build({
      entryPoints,
      bundle: true,
      platform: "browser",
      globalName: "app",
      write: false,
    });
    assert.equal(await runInNewContext(`${outputFiles[0].text}; app.measure()`, { setTimeout }), OVERLAP_AFTER_FIX);
  });
});
