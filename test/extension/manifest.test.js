import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { DEFAULT_OPTIONS } from "../../eslint-plugin/options.js";
import plugin from "../../eslint-plugin/index.js";
import { RULE_NAME } from "../../engine/vocabulary.js";
import { packedPackage } from "../support/packed-project.js";

const read = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), "utf8");
const settings = JSON.parse(read("package.json")).contributes.configuration.properties;

describe("the extension's manifest", () => {
  it("has a setting for each of the rule's options, with the same default", () => {
    const defaults = Object.entries(settings).map(([key, setting]) => [key.replace("headgate.", ""), setting.default]);
    assert.deepEqual(Object.fromEntries(defaults), { enable: true, severity: "warning", ...DEFAULT_OPTIONS });
  });

  it("has no setting that the manual leaves out", () => {
    assert.deepEqual(
      Object.keys(settings).filter((key) => !read("docs/editors.md").includes(`\`${key}\``)),
      [],
    );
  });

  it("names the rule as the ESLint plugin does", () => {
    assert.deepEqual(Object.keys(plugin.rules), [RULE_NAME]);
  });

  it("brings the plugin into the npm package, and nothing of the extension", () => {
    const files = packedPackage().files.map(({ path }) => path);
    assert.ok(files.includes("ts-plugin/package.json") && files.includes("dist/ts-plugin.cjs"));
    assert.deepEqual(
      files.filter((path) => /extension|engine|\.vsix$/.test(path)),
      [],
    );
  });
});
