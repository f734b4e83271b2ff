import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import { publint } from "publint";
import { Project, packedPackage, packedProject, root } from "../support/packed-project.js";
import { typeErrors } from "../support/type-errors.js";

const manifest = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8"));
const ENTRIES = Object.keys(manifest.exports)
  .filter((key) => key !== "./package.json")
  .map((key) => `headgate${key.slice(1)}`);
const STAND_INS = ["promise-limit", "directly", "queue", "async-limiter"];

describe("the packed package", function () {
  this.timeout(300_000);

  let project;
  const evaluate = (code) => {
    const start = `import { createRequire } from "node:module"; const require = createRequire(process.cwd() + "/");`;
    const script = `${start} console.log(JSON.stringify(await (async () => { ${code} })()));`;
    return JSON.parse(project.output(process.execPath, ["--input-type=module", "--eval", script]));
  };
  before(() => (project = packedProject()));

  it("is at most 1 MB, and brings no dependency or install script", () => {
    assert.ok(packedPackage().size <= 1_000_000, `${packedPackage().size} bytes`);
    assert.equal(manifest.dependencies, undefined);
    assert.deepEqual(
      Object.keys(manifest.scripts).filter((name) => /^(pre|post)?install$/.test(name)),
      [],
    );
  });

  it("is clean under publint", async () => {
    const tarball = new Uint8Array(readFileSync(packedPackage().tarball)).buffer;
    assert.deepEqual((await publint({ pack: { tarball }, strict: true })).messages, []);
  });

  it("is clean under arethetypeswrong", () => {
    new Project().output(path.join(root, "node_modules/.bin/attw"), [packedPackage().tarball]);
  });

  it("ships the licence of each package that it bundles", () => {
    const code = ["project", "analysis", "rewrite", "eslint-plugin", "engine", "cli"].flatMap((folder) =>
      readdirSync(path.join(root, folder), { recursive: true })
        .filter((name) => name.endsWith(".ts"))
        .map((name) => readFileSync(path.join(root, folder, name), "utf8")),
    );
    const imports = code.join("\n").matchAll(/^import (?!type )[^;]*? from "((?:@[^/"]+\/)?[\w-]+)[/"]/gm);
    const bundled = new Set(Array.from(imports, ([, name]) => name));
    const licences = project.read("node_modules/headgate/dist/THIRD-PARTY-LICENSES.txt");
    assert.ok(bundled.has("ignore"));
    for (const name of bundled) assert.ok(licences.includes(`-\n${name} `), name);
  });

  it("loads by import and by require with no other package installed", () => {
    const shapes = evaluate(`const shapes = {};
      for (const entry of ${JSON.stringify(ENTRIES)}) {
        const imported = await import(entry);
        const values = [imported.default ?? imported, require(entry)];
        shapes[entry] = values.map((value) => value.call ? "function" : Object.keys(value).sort().join());
      }
      return shapes;`);
    const both = (shape) => [shape, shape];
    assert.deepEqual(shapes, {
      headgate: both("createBudget,createLimiter,mapLimit,mapSettledLimit,streamLimit"),
      ...Object.fromEntries(STAND_INS.map((name) => [`headgate/${name}`, both("function")])),
      "headgate/eslint-plugin": both("configs,meta,rules"),
      "headgate/ts-plugin": both("function"),
      "headgate/trace": both(""),
    });
  });

  it("gives one plugin object however it is loaded", () => {
    const sameness = evaluate(`const plugin = require("headgate/eslint-plugin");
      const imported = await import("headgate/eslint-plugin");
      const others = [plugin.default, imported.default, plugin.configs.recommended.plugins.headgate];
      return others.map((other) => other === plugin);`);
    assert.deepEqual(sameness, [true, true, true]);
  });

  it("has a runtime that loads nothing else", () => {
    for (const name of ["index", ...STAND_INS].flatMap((entry) => [`${entry}.js`, `${entry}.cjs`])) {
      assert.doesNotMatch(
        project.read(`node_modules/headgate/dist/${name}`),
        /\b(require|import)\(|^import |^export .* from /m,
        name,
      );
    }
  });

  it("has types that need no other package", () => {
    const use = `export const lengths: Promise<number[]> = entry0.mapLimit(["a"], 2, (text) => text.length);`;
    const files = {
      "import.mts": ENTRIES.map((entry, n) => `import * as entry${n} from "${entry}";\n`).join("") + use,
      "require.cts": ENTRIES.map((entry, n) => `import entry${n} = require("${entry}");\n`).join("") + use,
    };
    project.write(files);
    assert.deepEqual(typeErrors(project, Object.keys(files), { module: "nodenext" }), []);
  });

  it("has plugin types that fit ESLint's and typescript-eslint's configs", () => {
    const config = `import { defineConfig } from "eslint/config";
      import typescript from "typescript-eslint";
      import headgate from "headgate/eslint-plugin";
      defineConfig(headgate.configs.recommended, { plugins: { headgate }, extends: [headgate.configs.recommended] });
      typescript.config(headgate.configs.recommended, { plugins: { headgate } });`;
    const user = packedProject({ files: { "eslint.config.ts": config }, link: ["eslint", "typescript-eslint"] });
    assert.deepEqual(typeErrors(user, ["eslint.config.ts"], { module: "nodenext", skipLibCheck: true }), []);
  });
});
