// Writes dist/. Prints nothing on standard output, because `npm pack --json` runs it.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { buildTsPlugin } from "./build-ts-plugin.js";
import { recordBuild } from "./build/fingerprint.js";
import { thirdPartyLicences } from "./build/licences.js";
import { root } from "./build/project-root.js";
import { runtimeDeclarations } from "./build/runtime-declarations.js";
import { bundleEngine, SHARED_PARSER } from "./bundle-engine.js";
import { generateShippedRuntime } from "./build/shipped/generate.js";

const STAND_INS = ["promise-limit", "directly", "queue", "async-limiter"];
const dist = path.join(root, "dist");

function write(name, text) {
  const file = path.join(dist, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

async function bundle(name, options) {
  const { metafile } = await build({
    absWorkingDir: root,
    outfile: path.join(dist, name),
    format: name.endsWith(".cjs") ? "cjs" : "esm",
    platform: "node",
    target: "node20",
    bundle: true,
    metafile: true,
    logLevel: "warning",
    ...options,
  });
  return metafile;
}

/** Unlike the runtime, which users step through, the tools are minified: each holds the whole analysis. */
function bundleTool(name, options) {
  return bundleEngine({ outfile: path.join(dist, name), target: "node20", plugins: [SHARED_PARSER], ...options });
}

/** An entry point whose `module.exports` is the default export of `source`. */
function defaultAsModule(source, moreCode = "") {
  const contents = `import value from "./${source}";\nmodule.exports = value;\n${moreCode}`;
  return { stdin: { contents, resolveDir: root, sourcefile: "entry.cjs" } };
}

async function buildRuntime() {
  const standInSource = (name) => `runtime/compat/${name}.ts`;
  await bundle("index.js", { entryPoints: ["runtime/index.ts"] });
  await bundle("index.cjs", { entryPoints: ["runtime/index.ts"] });
  write("index.d.ts", `export * from "./types/index.js";\n`);
  write("index.d.cts", `export * from "./types/index.cjs";\n`);

  for (const name of STAND_INS) {
    await bundle(`${name}.js`, { entryPoints: [standInSource(name)] });
    await bundle(`${name}.cjs`, defaultAsModule(standInSource(name)));
    const types = `./types/compat/${name}`;
    write(`${name}.d.ts`, `export * from "${types}.js";\nexport { default } from "${types}.js";\n`);
    write(`${name}.d.cts`, `import standIn from "${types}.cjs";\nexport = standIn;\n`);
  }

  for (const [name, text] of runtimeDeclarations(["runtime/index.ts", ...STAND_INS.map(standInSource)])) {
    write(`types/${name}.d.ts`, text);
    write(`types/${name}.d.cts`, text.replace(/((?:from |import\()"\.[^"]*)\.js"/g, `$1.cjs"`));
  }
}

// One file serves both, because it hands its own path to child processes, for `--require`.
async function buildProbe() {
  await bundle("trace.cjs", { entryPoints: ["runtime/trace/index.ts"] });
  write("trace.js", `import "./trace.cjs";\n`);
  for (const name of ["trace.d.ts", "trace.d.cts"]) write(name, "export {};\n");
}

// `import` and `require` give one and the same object: ESLint refuses two different plugins under one name.
function buildEslintPlugin() {
  const reexport = `import plugin from "./eslint-plugin.cjs";\nexport default plugin;\n`;
  write("eslint-plugin.js", reexport);
  write("eslint-plugin.d.ts", reexport);
  write("eslint-plugin.d.cts", readFileSync(path.join(root, "scripts/build/eslint-plugin.d.cts")));
  const addDefault = `Object.defineProperty(value, "default", { value });\n`;
  return bundleTool("eslint-plugin.cjs", defaultAsModule("eslint-plugin/index.ts", addDefault));
}

// Bundled CommonJS libraries expect these names.
const COMMONJS_NAMES = `import { createRequire as createRequireForBundle } from "node:module";
import { fileURLToPath as pathOfBundle } from "node:url";
const require = createRequireForBundle(import.meta.url);
const __filename = pathOfBundle(import.meta.url);`;

function buildParser() {
  return bundleEngine({ entryPoints: ["project/parse/parse.ts"], outfile: path.join(dist, "parser.cjs") });
}

async function buildBin() {
  const metafile = await bundleTool("cli.js", {
    entryPoints: ["cli/bin.ts"],
    format: "esm",
    banner: { js: COMMONJS_NAMES },
  });
  chmodSync(path.join(dist, "cli.js"), 0o755);
  return metafile;
}

rmSync(dist, { recursive: true, force: true });
generateShippedRuntime();
await buildRuntime();
await buildProbe();
const metafiles = [await buildParser(), await buildEslintPlugin(), await buildBin(), await buildTsPlugin()];
write("THIRD-PARTY-LICENSES.txt", thirdPartyLicences(metafiles));
recordBuild();
