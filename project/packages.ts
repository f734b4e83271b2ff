import { dirname, join } from "node:path";
import { exists } from "./disk.js";
import { asObject, readJsonObject, type JsonObject } from "./json-file.js";
import { enclosingFolders } from "./paths.js";

export const PACKAGE_NAME = "headgate";
const DEPENDENCY_FIELDS = ["dependencies", "optionalDependencies", "peerDependencies", "devDependencies"] as const;

export interface Package {
  folder: string;
  manifest: JsonObject;
}

export function packageIn(folder: string): Package | undefined {
  const manifest = readJsonObject(join(folder, "package.json"));
  return manifest && { folder, manifest };
}

/** Every package.json above a file, nearest first. */
export function packagesAbove(path: string): Package[] {
  return enclosingFolders(dirname(path)).flatMap((folder) => packageIn(folder) ?? []);
}

/** The package whose dependencies a file has. A package.json that only sets `type` or the like for a folder is none. */
export function owningPackage(path: string): Package | undefined {
  const packages = packagesAbove(path);
  return packages.find(({ manifest }) => ["name", ...DEPENDENCY_FIELDS].some((key) => key in manifest)) ?? packages[0];
}

/** Where a package lists `name`. `devDependencies` is given only if no other field has it. */
export function dependencyField({ manifest }: Package, name: string): (typeof DEPENDENCY_FIELDS)[number] | undefined {
  return DEPENDENCY_FIELDS.find((field) => Object.hasOwn(asObject(manifest[field]), name));
}

/** The folder in node_modules that `name` means to a file. */
export function installedFolder(name: string, path: string): string | undefined {
  return enclosingFolders(dirname(path))
    .map((folder) => join(folder, "node_modules", name))
    .find(exists);
}

/** Under Yarn's Plug'n'Play there is no node_modules, and what a package lists is what it has. */
export function isHeadgateInstalled(path: string): boolean {
  if (installedFolder(PACKAGE_NAME, path)) return true;
  const owner = owningPackage(path);
  const isListed = !!owner && !!dependencyField(owner, PACKAGE_NAME);
  return isListed && enclosingFolders(dirname(path)).some((folder) => exists(join(folder, ".pnp.cjs")));
}

/**
 * The file's own package counts even before an install. A monorepo's root counts once its copy can be reached.
 * A copy that was only hoisted for a sibling does not: it may be gone after the next install.
 */
export function dependsOnHeadgate(path: string): boolean {
  const declares = (candidate: Package | undefined) => !!candidate && !!dependencyField(candidate, PACKAGE_NAME);
  return declares(owningPackage(path)) || (packagesAbove(path).some(declares) && isHeadgateInstalled(path));
}

/** `@scope/name/part` as the package's name and the path inside it. */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const parts = specifier.split("/");
  const name = parts.splice(0, specifier.startsWith("@") ? 2 : 1).join("/");
  return { name, subpath: parts.join("/") };
}
