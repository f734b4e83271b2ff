import { build } from "esbuild";
import { root } from "./build/project-root.js";

// Parts of libraries that the engine never reaches, with what stands in for each.
const LEFT_OUT = [
  // The names of the built-in globals, which no question of ours asks for.
  { importer: /scope-manager[\\/]dist[\\/]referencer[\\/]Referencer\.js$/, path: "../lib", contents: "{}" },
];

/** In place of the parser: a function that loads dist/parser.cjs at its first call, so that all bundles share it. */
export const SHARED_PARSER = {
  name: "shared-parser",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/parser\.cjs$/ }, ({ path }) => ({ path, external: true }));
    bundler.onLoad({ filter: /[\\/]project[\\/]parse[\\/]parse\.ts$/ }, () => ({
      contents: 'let loaded; export const parse = (...args) => (loaded ??= require("./parser.cjs")).parse(...args);',
    }));
  },
};

/** Bundles code that holds the engine into one file. Returns esbuild's metafile. */
export async function bundleEngine({ replacements = [], plugins = [], ...options }) {
  const { metafile } = await build({
    absWorkingDir: root,
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node18",
    minify: true,
    legalComments: "none",
    metafile: true,
    logLevel: "error",
    // Some libraries' `main` is a UMD file, which cannot be bundled.
    mainFields: ["module", "main"],
    plugins: [...plugins, replaceModules([...LEFT_OUT, ...replacements])],
    ...options,
  });
  return metafile;
}

function replaceModules(replacements) {
  return {
    name: "replace-modules",
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path, importer }) => {
        const match = replacements.find((entry) => entry.path === path && (entry.importer?.test(importer) ?? true));
        return match && { path: `${path}.cjs`, namespace: "replaced", pluginData: match.contents };
      });
      bundler.onLoad({ filter: /./, namespace: "replaced" }, ({ pluginData }) => ({
        contents: `module.exports = ${pluginData};`,
      }));
    },
  };
}
