// Writes the .vsix into the project's root. .vscodeignore chooses its files. It is put together in a scratch folder,
// because to npm `main` is the runtime and README.md is the package's, and vsce refuses a manifest that has `files`.
import { execSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createVSIX, listFiles, PackageManager } from "@vscode/vsce";
import { thirdPartyLicences } from "./build/licences.js";
import { root } from "./build/project-root.js";
import { bundleEngine } from "./bundle-engine.js";

const SHARED_FIELDS = [
  ...["name", "displayName", "version", "description", "keywords", "license", "repository", "publisher", "icon"],
  ...["categories", "activationEvents", "capabilities", "contributes"],
];

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
export const vsixPath = join(root, `${manifest.name}-${manifest.version}.vsix`);

/**
 * VS Code shows only web images and follows only web links on an extension's pages. With a `repository`, vsce points
 * them there. Without one, the drawing that follows a picture stands in for it.
 */
function forExtensionPage(name) {
  const markdown = readFileSync(join(root, name), "utf8").replaceAll("](../", "](");
  if (manifest.repository) return markdown.replace(/^```text drawing\n[^]*?^```\n+/gm, "");
  return markdown.replace(/^!\[.*\n+/gm, "").replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
}

/** The extension adds the package to a project from this archive. */
function packInto(folder) {
  const output = execSync(`npm pack --json --ignore-scripts "${root}"`, { cwd: folder, encoding: "utf8" });
  const [{ filename }] = Object.values(JSON.parse(output));
  renameSync(join(folder, filename), join(folder, "package.tar.gz"));
}

async function stage(folder) {
  for (const name of [".vscodeignore", ...(await listFiles({ cwd: root, packageManager: PackageManager.None }))]) {
    cpSync(join(root, name), join(folder, name));
  }
  packInto(folder);
  const metafiles = [
    await bundleEngine({
      entryPoints: ["extension/vscode/activate.ts"],
      outfile: join(folder, "extension.cjs"),
      external: ["vscode"],
    }),
    await bundleEngine({ entryPoints: ["extension/worker/main.ts"], outfile: join(folder, "engine.cjs") }),
  ];
  writeFileSync(join(folder, "THIRD-PARTY-LICENSES.txt"), thirdPartyLicences(metafiles));
  writeFileSync(join(folder, "README.md"), forExtensionPage("extension/README.md"));
  writeFileSync(join(folder, "CHANGELOG.md"), forExtensionPage("CHANGELOG.md"));

  const extensionManifest = {
    ...Object.fromEntries(SHARED_FIELDS.map((field) => [field, manifest[field]])),
    engines: { vscode: manifest.engines.vscode },
    main: "./extension.cjs",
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
