import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { listFiles, PackageManager } from "@vscode/vsce";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { packedPackage, root } from "../support/packed-project.js";

const read = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), "utf8");
const settings = JSON.parse(read("package.json")).contributes.configuration.properties;

describe("the extension's manifest", () => {
  it("has a setting for each of the rule's options, with the same default", () => {
    const defaults = Object.entries(settings).map(([key, setting]) => [key.replace("headgate.", ""), setting.default]);
    assert.deepEqual(Object.fromEntries(defaults), {
      enable: true,
      severity: "risk",
      delivery: "ask",
      ...DEFAULT_OPTIONS,
    });
  });

  it("has no command that the manual leaves out", () => {
    const { commands } = JSON.parse(read("package.json")).contributes;
    assert.deepEqual(
      commands.filter(({ title }) => !read("docs/editors.md").includes(title)),
      [],
    );
  });

  it("has no setting that the manual leaves out", () => {
    assert.deepEqual(
      Object.keys(settings).filter((key) => !read("docs/editors.md").includes(`\`${key}\``)),
      [],
    );
  });

  it("names only files that .vscodeignore lets into the .vsix, which holds no source", async () => {
    const files = await listFiles({ cwd: root, packageManager: PackageManager.None });
    const { icon, contributes } = JSON.parse(read("package.json"));
    const named = [icon, contributes.jsonValidation[0].url.slice("./".length), "CHANGELOG.md", "docs/rule.md"];
    assert.deepEqual(
      named.filter((name) => !files.includes(name)),
      [],
    );
    assert.deepEqual(
      files.filter((name) => /\.[jt]s$/.test(name)),
      [],
    );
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
