import assert from "node:assert/strict";
import { lint } from "../support/lint.js";
import { Project } from "../support/packed-project.js";

const SITE =
  'import { stat } from "node:fs/promises";\nexport const all = (names) => Promise.all(names.map((name) => stat(name)));\n';
const manifest = (scripts, more) => ({ type: "module", devDependencies: { headgate: "*" }, scripts, ...more });
const AS_DEPENDENCY = { dependencies: { headgate: "*" } };
const asDependency = (hook) => ({ "package.json": manifest({ [hook]: "node tools/setup.js" }, AS_DEPENDENCY) });

function lintIn(files, { name = "tools/setup.js", code = SITE, options } = {}) {
  const project = new Project({ [name]: code, ...files });
  return lint(code, name, { cwd: project.directory, options: { strict: true, ...options } });
}

const withScripts = (scripts, files) => ({ "package.json": manifest(scripts), ...files });
const inWorkspace = (rootScripts, scripts) => ({
  "package.json": manifest(rootScripts, { workspaces: ["apps/*"] }),
  "apps/web/package.json": manifest(scripts, { name: "web" }),
});

describe("a file that runs while packages are being installed", () => {
  const HELD = [
    ...["preinstall", "install", "postinstall", "prepare", "postprepare", "pnpm:devPreinstall"].map((hook) =>
      withScripts({ [hook]: "node tools/setup.js" }),
    ),
    ...["preinstall", "pnpm:devPreinstall"].map(asDependency),
    { "package.json": { type: "module", scripts: { postinstall: "node tools/setup.js" } } },
    {
      ...withScripts({ postinstall: "node tools/setup.js" }),
      "tools/package.json": manifest({}, AS_DEPENDENCY),
    },
    withScripts({ preinstall: "npx only-allow pnpm && CI=1 node --env-file .env ./tools/setup --quiet" }),
    withScripts({ postinstall: "cd tools; tsx setup.js" }),
    withScripts({ postinstall: "./tools/setup.js" }),
    withScripts({ postinstall: `node -e "try { require('./tools/setup.js') } catch {}"` }),
    withScripts({
      prepare: "npm run -s links",
      links: "yarn more",
      premore: "node tools/setup.js",
      more: "npm run links",
    }),
    withScripts({ prepare: 'run-s "setup:*"', "setup:links": "node tools/setup.js" }),
    withScripts({ prepare: "sh tools/all.sh" }, { "tools/all.sh": "set -e\nnode tools/setup.js\n" }),
    withScripts(
      { install: "node first.js" },
      { "first.js": 'import "./second.js";', "second.js": 'await import("./tools/setup.js");' },
    ),
    withScripts({}, { ".pnpmfile.cjs": 'require("./tools/setup.js");' }),
    inWorkspace({}, { preinstall: "node ../../tools/setup.js" }),
    inWorkspace({ prepare: "pnpm --filter web links" }, { links: "node ../../tools/setup.js" }),
    inWorkspace({ prepare: "npm run links --workspaces" }, { links: "node ../../tools/setup.js" }),
  ];
  for (const files of HELD) {
    it(`gets no import: ${JSON.stringify(files)}`, () => {
      const { messages, output, suggested } = lintIn(files);
      assert.match(messages[0].message, /an install hook runs this file/);
      assert.deepEqual([output, suggested], [SITE, []]);
    });
  }

  const FIXED = [
    ...["install", "postinstall", "prepare"].map(asDependency),
    withScripts({ build: "node tools/setup.js", prepare: "husky" }),
    withScripts({ prepare: "esbuild tools/setup.js --outdir=dist" }),
    withScripts({ prepare: "bun build ./tools/setup.js" }),
    withScripts({ prepare: "node bundle.js tools/setup.js" }, { "bundle.js": "" }),
    withScripts({ prepare: "tsx first.ts" }, { "first.ts": 'import type { All } from "./tools/setup.js";' }),
    inWorkspace({ prepare: "npm run links" }, { links: "node ../../tools/setup.js" }),
  ];
  for (const files of FIXED)
    it(`is none with ${JSON.stringify(files)}`, () => assert.match(lintIn(files).output, /from "headgate"/));

  it("may get the inline helper", () => {
    const { output } = lintIn(HELD[0], { options: { runtime: "inline" } });
    assert.match(output, /mapLimit\(names/);
    assert.doesNotMatch(output, /from "headgate"/);
  });

  it("goes on with an import that it has", () => {
    const code = `import { createLimiter } from "headgate";\n${SITE}`;
    assert.match(lintIn(HELD[2], { code }).output, /mapLimit\(names/);
  });
});
