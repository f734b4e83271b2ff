// Writes the .vsix into the project's root. It is put together in a scratch folder, so none of it can reach dist/.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { thirdPartyLicences } from "./build/licences.js";
import { root } from "./build/project-root.js";
import { bundleEngine } from "./bundle-engine.js";

// The rest of package.json is for npm. There `main` is the runtime, and vsce would run `scripts`.
const SHARED_FIELDS = [
  ...["name", "displayName", "version", "description", "keywords", "license", "publisher", "categories"],
  ...["activationEvents", "capabilities", "contributes"],
];

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
export const vsixPath = join(root, `${manifest.name}-${manifest.version}.vsix`);

async function stage(folder) {
  const metafiles = [
    await bundleEngine({
      entryPoints: ["extension/vscode/activate.ts"],
      outfile: join(folder, "extension.cjs"),
      external: ["vscode"],
    }),
    await bundleEngine({ entryPoints: ["extension/vscode/engine-worker.ts"], outfile: join(folder, "engine.cjs") }),
  ];
  writeFileSync(join(folder, "THIRD-PARTY-LICENSES.txt"), thirdPartyLicences(metafiles));
  cpSync(join(root, "LICENSE"), join(folder, "LICENSE.txt"));
  cpSync(join(root, "docs"), join(folder, "docs"), { recursive: true });
  // The extension's page can show neither a local image nor a local link.
  const manual = readFileSync(join(root, "docs/editors.md"), "utf8");
  writeFileSync(join(folder, "README.md"), manual.replace(/^!\[.*\n+/gm, "").replace(/\[([^\]]+)\]\([^)]+\)/g, "$1"));

  const extensionManifest = {
    ...Object.fromEntries(SHARED_FIELDS.map((field) => [field, manifest[field]])),
    engines: { vscode: manifest.engines.vscode },
    main: "./extension.cjs",
    files: ["*.cjs", "*.txt", "README.md", "docs"],
  };
  writeFileSync(join(folder, "package.json"), JSON.stringify(extensionManifest, null, 2));
}

const folder = mkdtempSync(join(tmpdir(), "headgate-vsix-"));
try {
  await stage(folder);
  await createVSIX({ cwd: folder, packagePath: vsixPath, dependencies: false, allowMissingRepository: true });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
