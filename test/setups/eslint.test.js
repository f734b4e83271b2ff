import assert from "node:assert/strict";
import path from "node:path";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";
import { casesWithWrongOutcome } from "./case-outcomes.js";
import { documented } from "./documented-config.js";
import { PINNED, RULE_ID, installedProject } from "./installed-project.js";

const SHARPENED_BY_TYPES = {
  "tsconfig.json": {
    compilerOptions: { strict: true, module: "nodenext", lib: ["es2022"], types: [] },
    include: ["typed"],
  },
  "typed/data.ts": "export declare const pair: [string, string];\nexport declare const many: string[];\n",
  "typed/main.ts": `import { many, pair } from "./data.js";
declare function load(name: string): Promise<string>;
await Promise.all(pair.map((name) => load(name)));
await Promise.all(many.map((name) => load(name)));
`,
};

for (const eslint of [PINNED.eslint8, PINNED.eslint9, PINNED.eslint10]) {
  describe(eslint, () => {
    let project;
    before(() => (project = installedProject(eslint, PINNED.typescriptEslint, PINNED.typescript6)));

    /** The rule's messages, by file name. */
    function lint(...args) {
      const { stdout, stderr } = project.run("npx", ["eslint", "--format", "json", ...args]);
      assert.ok(stdout, stderr);
      const results = JSON.parse(stdout);
      assert.deepEqual(
        results.flatMap(({ messages }) => messages.filter(({ fatal }) => fatal)),
        [],
      );
      const ours = (messages) => messages.filter(({ ruleId }) => ruleId === RULE_ID);
      return new Map(results.map(({ filePath, messages }) => [path.basename(filePath), ours(messages)]));
    }

    it("gives every case its outcome, with espree and with typescript-eslint", () => {
      const jsx = `{ files: ["**/*.jsx"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },`;
      project.write({ "eslint.config.js": documented("TypeScript").replace("default [", `default [${jsx}`) });
      const reportedFiles = (folder) => [...lint(folder)].filter(([, reports]) => reports.length).map(([name]) => name);
      const fix = (folder) => lint("--fix", folder);
      assert.deepEqual(casesWithWrongOutcome(project, { reportedFiles, fix }), []);
    });

    it("fixes with a config in either module system", () => {
      project.write({
        "eslint.config.js": documented("ESLint"),
        "required.cjs": `module.exports = [require("headgate/eslint-plugin").configs.recommended];`,
      });
      for (const config of ["eslint.config.js", "required.cjs"]) {
        project.write({ "plain.js": UNBOUNDED });
        lint("--config", config, "--fix", "plain.js");
        assert.equal(project.read("plain.js"), FIXED);
      }
    });

    it("is sharper with types", () => {
      const linesReported = (heading) => {
        project.write({ ...SHARPENED_BY_TYPES, "eslint.config.js": documented(heading) });
        return lint("typed")
          .get("main.ts")
          .map(({ line }) => line);
      };
      assert.deepEqual(linesReported("TypeScript"), [3, 4]);
      assert.deepEqual(linesReported("TypeScript with types"), [4]);
      lint("--fix", "typed");
      assert.match(project.read("typed/main.ts"), /Promise\.all\(pair[^]*mapLimit\(many, 16/);
    });

    it("runs under the bin", () => {
      const comment = "// eslint-disable-next-line other/rule, no-console\nload();\n";
      project.write({ "bin/a.js": UNBOUNDED + comment, "bin/deep/b.tsx": UNBOUNDED, "bin/c.jsx": "<p" });
      const { status, stdout } = project.run("npx", ["--no", "--", "headgate", "--fix", "bin/**/*.{js,jsx,tsx}"]);
      assert.equal(status, 1);
      assert.match(stdout, /c\.jsx\n.*Parsing error[^]*fixed 2 calls in 2 files/);
      assert.deepEqual([project.read("bin/a.js"), project.read("bin/deep/b.tsx")], [FIXED + comment, FIXED]);
    });
  });
}
