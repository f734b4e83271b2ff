import path from "node:path";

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
