import assert from "node:assert/strict";
import { OVERLAP_AFTER_FIX, overlapProgram } from "../support/overlap-program.js";
import { PINNED, installedProject } from "./installed-project.js";

const SITES = `${overlapProgram({ typed: true })}
interface Tree { children: readonly Tree[]; load(): Promise<void> }
async function size(tree: Tree): Promise<number> {
  await tree.load();
  const sizes = await Promise.all(tree.children.map((child) => size(child)));
  return sizes.reduce((sum, count) => sum + count, 1);
}
async function settle(ids: number[] | readonly 7[]) {
  const outcomes: PromiseSettledResult<number>[] = await Promise.allSettled(ids.map(work));
  return outcomes;
}
`;
const ES_MODULE = `${SITES}export { settle, size };\n`;
const COMMONJS = `${SITES}export = { settle, size };\n`;
const NODENEXT = { module: "nodenext" };
const VERBATIM = { module: "nodenext", verbatimModuleSyntax: true };

const PROJECTS = {
  "nodenext, ES modules": { type: "module", options: NODENEXT, file: "main.ts", code: ES_MODULE },
  "nodenext, compiled to CommonJS": { type: "commonjs", options: NODENEXT, file: "main.ts", code: ES_MODULE },
  "verbatimModuleSyntax, ES modules": { type: "module", options: VERBATIM, file: "main.ts", code: ES_MODULE },
  "verbatimModuleSyntax, .cts": {
    type: "module",
    options: VERBATIM,
    file: "main.cts",
    code: COMMONJS,
    vendored: "limit.cts",
  },
  "verbatimModuleSyntax, CommonJS .ts": {
    type: "commonjs",
    options: VERBATIM,
    file: "main.ts",
    code: COMMONJS,
  },
  bundler: {
    type: "module",
    file: "main.tsx",
    code: ES_MODULE,
    options: {
      module: "esnext",
      moduleResolution: "bundler",
      verbatimModuleSyntax: true,
      jsx: "preserve",
      noEmit: true,
    },
  },
};
const STRICT = {
  strict: true,
  noUnusedLocals: true,
  target: "es2022",
  types: [],
  skipDefaultLibCheck: true,
  rootDir: ".",
  outDir: "out",
};
const COMPILERS = { ts5: PINNED.typescript5, typescript: PINNED.typescript6, ts7: PINNED.typescript7 };

describe("a fixed TypeScript project passes tsc 5, 6 and 7", () => {
  let project;
  before(() => {
    const compilers = Object.entries(COMPILERS).map(([alias, spec]) =>
      alias === "typescript" ? spec : `${alias}@npm:${spec}`,
    );
    project = installedProject(compilers);
  });

  for (const [name, { type, options, file, code, vendored = "limit.ts" }] of Object.entries(PROJECTS)) {
    it(name, () => {
      const cwd = project.path(name);
      const runtimes = { package: "headgate", vendored: `./${vendored}`, inline: "inline" };
      project.write({
        [`${name}/package.json`]: { type },
        [`${name}/tsconfig.json`]: { compilerOptions: { ...STRICT, ...options } },
      });
      project.headgate(["vendor", vendored], { cwd });
      for (const [folder, runtime] of Object.entries(runtimes)) {
        project.write({ [`${name}/${folder}/${file}`]: code });
        assert.match(project.headgate(["--fix", "--runtime", runtime, folder], { cwd }).stdout, /fixed 3 calls/);
      }

      for (const alias of Object.keys(COMPILERS)) {
        project.output(process.execPath, [project.path("node_modules", alias, "bin/tsc")], { cwd });
      }
      for (const folder of options.noEmit ? [] : Object.keys(runtimes)) {
        const compiled = `out/${folder}/${file.replace(/ts$/, "js")}`;
        assert.equal(project.output(process.execPath, [compiled], { cwd }).trim(), OVERLAP_AFTER_FIX);
      }
    });
  }
});
