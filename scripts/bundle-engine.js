import { build } from "esbuild";
import { root } from "./build/project-root.js";

// Parts of ESLint and the parser that the engine never reaches, with what stands in for each.
const LEFT_OUT = [
  { importer: /eslint[\\/]lib[\\/]config[\\/]default-config\.js$/, path: "../rules", contents: "new Map()" },
  { importer: /eslint[\\/]lib[\\/]languages[\\/]js[\\/]index\.js$/, path: "espree", contents: "{ parse() {} }" },
];

/** Bundles code that holds the engine into one CommonJS file. Returns esbuild's metafile. */
export async function bundleEngine({ replacements = [], ...options }) {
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
    plugins: [replaceModules([...LEFT_OUT, ...replacements])],
    ...options,
    external: ["@typescript/native/*", "tsrs/*", ...(options.external ?? [])],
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
