import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { enclosingFolders } from "./paths.js";

export const PACKAGE_NAME = "headgate";
const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"] as const;

type Manifest = { name?: unknown; type?: unknown; files?: unknown } & {
  [field in (typeof DEPENDENCY_FIELDS)[number]]?: Record<string, unknown>;
};

export interface Package {
  folder: string;
  manifest: Manifest;
}

/** Every package.json above a file, nearest first. */
export function packagesAbove(path: string): Package[] {
  return enclosingFolders(dirname(path))
    .filter((folder) => existsSync(join(folder, "package.json")))
    .map((folder) => ({ folder, manifest: readManifest(join(folder, "package.json")) }));
}

export function isHeadgateInstalled(path: string): boolean {
  return enclosingFolders(dirname(path)).some((folder) => existsSync(join(folder, "node_modules", PACKAGE_NAME)));
}

/**
 * The file's own package counts even before an install. A monorepo's root counts once its copy can be reached.
 * A copy that was only hoisted for a sibling does not: it may be gone after the next install.
 */
export function dependsOnHeadgate(path: string): boolean {
  const packages = packagesAbove(path);
  const declares = ({ manifest }: Package) => DEPENDENCY_FIELDS.some((field) => manifest[field]?.[PACKAGE_NAME]);
  const own = packages.find(({ manifest }) => Object.keys(manifest).join() !== "type");
  return (own !== undefined && declares(own)) || (packages.some(declares) && isHeadgateInstalled(path));
}

function readManifest(path: string): Manifest {
  try {
    return { ...JSON.parse(readFileSync(path, "utf8").trim()) };
  } catch {
    // It may be half typed. It still marks the package's edge.
    return {};
  }
}
