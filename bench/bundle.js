import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** The minified browser bundle of a program that imports only `mapLimit` from `entry`. */
export async function bundleMapLimit(entry) {
  const resolveDir = fileURLToPath(new URL("..", import.meta.url));
  const stdin = { contents: `export { mapLimit } from ${JSON.stringify(entry)};`, resolveDir };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
  return outputFiles[0].contents;
}
