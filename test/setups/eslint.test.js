import assert from "node:assert/strict";
import path from "node:path";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";
import { casesWithWrongOutcome, projectsWithWrongOutcome } from "./case-outcomes.js";
import { documented, readmeConfig } from "./documented-config.js";
import { PINNED, RULE_ID, installedProject } from "./installed-project.js";

const SHARPENED_BY_TYPES = {
  "tsconfig.json": {
    compilerOptions: { strict: true, module: "nodenext", lib: ["es2022"], types: [] },
    include: ["typed"],
  },
  "typed/data.d.ts": "export declare const pair: [string, string];\nexport declare const many: string[];\n",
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

    /** The rule's messages, by path from the project. */
    function lint(...args) {
      const { stdout, stderr } = project.run("npx", ["eslint", "--format", "json", ...args]);
      assert.ok(stdout, stderr);
      const results = JSON.parse(stdout);
      assert.deepEqual(
        results.flatMap(({ messages }) => messages.filter(({ fatal }) => fatal)),
        [],
      );
      const ours = (messages) => messages.filter(({ ruleId }) => ruleId === RULE_ID);
      return new Map(
        results.map(({ filePath, messages }) => [path.relative(project.directory, filePath), ours(messages)]),
      );
    }

    const reportedPaths = (...args) => [...lint(...args)].filter(([, reports]) => reports.length).map(([name]) => name);
    const fix = (folder) => lint("--fix", folder);

    it("gives every case its outcome, with espree and with typescript-eslint", () => {
      const jsx = `{ files: ["**/*.jsx"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },`;
      project.write({ "eslint.config.js": documented("TypeScript").replace("default [", `default [${jsx}`) });
      const reportedFiles = (folder) => reportedPaths(folder).map((name) => path.basename(name));
      assert.deepEqual(casesWithWrongOutcome(project, { reportedFiles, fix }), []);
      assert.deepEqual(projectsWithWrongOutcome(project, { reportedPaths, fix }), []);
    });

    it("fails and fixes a TypeScript project with the README's config", () => {
      const typed = (text) => text.replace("(urls)", "(urls: string[])");
      project.write({
        "readme/eslint.config.mjs": readmeConfig(),
        "readme/src/a.ts": typed(UNBOUNDED),
        "readme/src/b.tsx": typed(UNBOUNDED),
      });
      const statusOf = (...args) =>
        project.run(project.path("node_modules/.bin/eslint"), args, { cwd: project.path("readme") }).status;
      assert.deepEqual([statusOf("."), statusOf("--fix", ".")], [1, 0]);
      assert.deepEqual(
        [project.read("readme/src/a.ts"), project.read("readme/src/b.tsx")],
        [typed(FIXED), typed(FIXED)],
      );
    });

    it("follows headgate.json, and reports short lists under configs.strict", () => {
      project.write({
        "eslint.config.js": documented("ESLint"),
        "strict.js": documented("ESLint").replace("recommended", "strict"),
        "set/headgate.json": { concurrency: 4 },
        "set/a.js": UNBOUNDED.replaceAll("url", "plugin"),
      });
      assert.deepEqual(reportedPaths("set"), []);
      lint("--config", "strict.js", "--fix", "set");
      assert.match(project.read("set/a.js"), /mapLimit\(plugins, 4,/);
    });

    it("keeps a stale result under --cache, but applies no stale fix", () => {
      const caller = UNBOUNDED.replace('"catalog"', '"./load.js"');
      project.write({
        "eslint.config.js": documented("ESLint"),
        "cached/a.js": caller,
        "cached/load.js": "export const load = (url) => fetch(url);\n",
      });
      assert.deepEqual(reportedPaths("--cache", "cached"), ["cached/a.js"]);
      project.write({ "cached/load.js": "export const load = (url) => url.length;\n" });
      assert.deepEqual(reportedPaths("--cache", "cached"), ["cached/a.js"]);
      assert.deepEqual(reportedPaths("--cache", "--fix", "cached"), []);
      assert.equal(project.read("cached/a.js"), caller);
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
          .get("typed/main.ts")
          .map(({ line }) => line);
      };
      assert.deepEqual(linesReported("TypeScript"), [3, 4]);
      assert.deepEqual(linesReported("TypeScript with types"), [4]);
      lint("--fix", "typed");
      assert.match(project.read("typed/main.ts"), /Promise\.all\(pair[^]*mapLimit\(many, 16/);
    });

    if (eslint === PINNED.eslint8) {
      it("runs from .eslintrc", () => {
        project.output("sh", ["-ec", documented("`.eslintrc`")], { env: { npm_config_prefer_offline: "true" } });
        const own = { root: true, parser: "@typescript-eslint/parser", parserOptions: { sourceType: "module" } };
        project.write({
          "old/.eslintrc.json": { ...own, ...JSON.parse(documented("`.eslintrc`", 1)) },
          "old/a.ts": UNBOUNDED,
        });
        project.output("npx", ["eslint", "--fix", "old/a.ts"], { env: { ESLINT_USE_FLAT_CONFIG: "false" } });
        assert.equal(project.read("old/a.ts"), FIXED);
      });
    }
  });
}
