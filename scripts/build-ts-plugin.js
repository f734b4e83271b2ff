import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { root } from "./build/project-root.js";
import { bundleEngine, SHARED_PARSER } from "./bundle-engine.js";

// The parser reads `typescript` as it loads, and a plugin gets the host's copy only when it is called. So the whole
// bundle sits in a function of that copy, and runs once for each.
const OPENING = `"use strict";
const loaded = new WeakMap();
module.exports = function init({ typescript }) {
  if (!loaded.has(typescript)) loaded.set(typescript, load(typescript, { exports: {} }));
  return loaded.get(typescript).createPlugin();
};
function load(hostTypescript, module) {`;
const CLOSING = "return module.exports;\n}";

const DECLARATION = `/** For tsserver. Name it in tsconfig.json: \`{ "name": "headgate/ts-plugin" }\`. */
declare function init(modules: { typescript: object }): {
  create<Service>(info: { languageService: Service }): Service;
  onConfigurationChanged(config: object): void;
};
`;

export async function buildTsPlugin() {
  const inDist = (name) => join(root, "dist", name);
  const metafile = await bundleEngine({
    entryPoints: ["extension/ts-plugin/index.ts"],
    outfile: inDist("ts-plugin.cjs"),
    plugins: [SHARED_PARSER],
    banner: { js: OPENING },
    footer: { js: CLOSING },
    replacements: ["typescript", "typescript/lib/tsserverlibrary"].map((path) => ({
      path,
      contents: "hostTypescript",
    })),
  });
  await Promise.all([
    writeFile(inDist("ts-plugin.js"), 'export { default } from "./ts-plugin.cjs";\n'),
    writeFile(inDist("ts-plugin.d.cts"), `${DECLARATION}export = init;\n`),
    writeFile(inDist("ts-plugin.d.ts"), `${DECLARATION}export default init;\n`),
  ]);
  return metafile;
}
