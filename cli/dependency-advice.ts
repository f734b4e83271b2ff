import path from "node:path";
import { denoImports } from "../project/deno.js";
import { dependencyField, isHeadgateInstalled, owningPackage, PACKAGE_NAME } from "../project/packages.js";
import { isInstalledFile } from "../project/paths.js";
import type { CheckedFile } from "./check-file.js";
import { shownPath } from "./run.js";

const IMPORTS_PACKAGE = /(?:from|require\(|import\()\s*["']headgate["']/;

/** A copy that was installed for the root or a sibling does not count: a package may be deployed or published alone. */
function faultFor(file: string): string | undefined {
  const owner = owningPackage(file);
  const isInstalled = isHeadgateInstalled(file);
  const unlisted = isInstalled ? "which no package.json lists" : "which is not installed there";
  if (!owner) return `${unlisted}. Add it to dependencies, or see \`headgate vendor\``;

  const { name } = owner.manifest;
  const manifest = shownPath(path.join(owner.folder, "package.json")) + (typeof name === "string" ? ` (${name})` : "");
  const field = dependencyField(owner, PACKAGE_NAME);
  if (field === "devDependencies") {
    return `which is only a devDependency in ${manifest}. Move it to dependencies if that code runs in production`;
  }
  if (field) return isInstalled ? undefined : `which is not installed there. Install the dependencies of ${manifest}`;
  return isInstalled
    ? `which ${manifest} does not list. Add it to that package's dependencies`
    : `which is not installed there. Add it to the dependencies of ${manifest}, or see \`headgate vendor\``;
}

/** One line for each package in which the import that the fix wrote could fail, and one if an install would undo a fix. */
export function dependencyAdvice(changed: Pick<CheckedFile, "file" | "text">[]): string[] {
  const importers = changed
    .filter(({ file, text = "" }) => IMPORTS_PACKAGE.test(text) && !Object.hasOwn(denoImports(file), PACKAGE_NAME))
    .map(({ file }) => file);
  const firstOfPackage = new Map(importers.toReversed().map((file) => [owningPackage(file)?.folder, file]));
  const installed = changed.find(({ file }) => isInstalledFile(file));
  const undone = installed
    ? [`The next install will undo the fix in ${shownPath(installed.file)}. Keep it as a patch.`]
    : [];
  const faults = [...firstOfPackage.values()].sort().flatMap((file) => {
    const fault = faultFor(file);
    return fault ? `${shownPath(file)} now imports "${PACKAGE_NAME}", ${fault}.` : [];
  });
  return [...faults, ...undone];
}
