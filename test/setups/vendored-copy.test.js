import assert from "node:assert/strict";
import { inlineHelperText } from "../../rewrite/shipped/inline-helper.js";
import { vendoredFileText } from "../../rewrite/shipped/vendored-file.js";
import { Project, packedPackage } from "../support/packed-project.js";
import { PINNED } from "./installed-project.js";

const TOOLS = [PINNED.oxlint, PINNED.eslint9, "@biomejs/biome@2.6.11", "eslint-plugin-unicorn@56.0.1"];

const ESLINT_CONFIG = `import js from "@eslint/js";
import unicorn from "eslint-plugin-unicorn";
export default [js.configs.all, unicorn.configs["flat/recommended"]];`;

const inline = (form) =>
  `export const { mapLimit } = limiter();\n\n${inlineHelperText({ name: "limiter", ...form })}\n`;

describe("a project's own checks", () => {
  let project;
  before(() => {
    project = new Project({
      "package.json": { private: true, type: "module" },
      "eslint.config.js": ESLINT_CONFIG,
      "inline/small.js": inline({ typed: false, jsdoc: false, size: "small" }),
      "inline/full.ts": inline({ typed: true }),
      "vendored/small.js": vendoredFileText({ language: "js", module: "esm", size: "small" }),
      "vendored/small.cjs": vendoredFileText({ language: "js", module: "cjs", size: "small" }),
      "vendored/full.ts": vendoredFileText({ language: "ts", module: "esm", size: "full" }),
      "faulty/a.js": "debugger\n",
    });
    project.install(packedPackage().tarball, ...TOOLS);
    for (const file of ["a.js", "b.cjs", "c.ts", "d.cts"]) {
      assert.equal(project.headgate(["vendor", `vendored/${file}`]).status, 0);
    }
  });

  for (const [command, ...folders] of [
    ["eslint --report-unused-disable-directives --max-warnings 0", "vendored"],
    ["oxlint --report-unused-disable-directives --deny-warnings", "vendored", "inline"],
    ["biome check --error-on-warnings", "vendored", "inline"],
  ]) {
    it(`${command} accepts the ${folders.join(" and the ")} copies`, () => {
      project.output("npx", [...command.split(" "), ...folders]);
      assert.equal(project.run("npx", [...command.split(" "), "faulty"]).status, 1);
    });
  }
});
