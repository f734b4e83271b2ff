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

/** The package whose dependencies a file has. A package.json that only sets `type` for a folder is none. */
export function owningPackage(path: string): Package | undefined {
  return packagesAbove(path).find(({ manifest }) => Object.keys(manifest).join() !== "type");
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

export const isHeadgateInstalled = (path: string): boolean => installedFolder(PACKAGE_NAME, path) !== undefined;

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
