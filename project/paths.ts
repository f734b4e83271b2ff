import path from "node:path";

export const SOURCE_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/;

/** `folder` and those above it, nearest first. */
export function enclosingFolders(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...enclosingFolders(parent)];
}

export function isWithin(folder: string, location: string): boolean {
  return enclosingFolders(location).includes(folder);
}

/** A relative path with forward slashes, as git, globs and imports write it. */
export function portablePath(folder: string, location: string): string {
  return path.relative(folder, location).replaceAll(path.sep, "/");
}

/** The same path as an import writes it, with its leading `./`. */
export function relativeSpecifier(folder: string, location: string): string {
  const relative = portablePath(folder, location);
  return relative.startsWith("../") ? relative : `./${relative}`;
}
