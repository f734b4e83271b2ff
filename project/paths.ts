import path from "node:path";

/** JavaScript or TypeScript. */
export const SOURCE_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/i;
export const COMPONENT_FILE = /\.(?:vue|svelte)$/i;
export const DECLARATION_FILE = /\.d\.(?:[^./\\]+\.)?[cm]?ts$/i;

/** `folder` and those above it, nearest first. */
export function enclosingFolders(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...enclosingFolders(parent)];
}

/** Equal for two spellings of one path. Windows and macOS disregard case, and macOS also how accents are composed. */
export function pathKey(location: string, platform: string = process.platform): string {
  if (platform === "win32") return location.replaceAll("/", "\\").toLowerCase();
  return platform === "darwin" ? location.normalize("NFC").toLowerCase() : location;
}

export const isSamePath = (one: string, other: string): boolean => pathKey(one) === pathKey(other);

export function isWithin(folder: string, location: string): boolean {
  return enclosingFolders(location).some((above) => isSamePath(above, folder));
}

/** A relative path with forward slashes, as git, globs and imports write it. */
export function portablePath(folder: string, location: string): string {
  if (location.startsWith(folder + path.sep)) return location.slice(folder.length + 1).replaceAll(path.sep, "/");
  // On macOS, `path.relative` would climb out of a folder that is only spelled in another case.
  const shared = enclosingFolders(folder).find((above) => isWithin(above, location));
  const respelled = shared && enclosingFolders(location).find((above) => isSamePath(above, shared));
  const from = respelled ? path.join(respelled, path.relative(shared, folder)) : folder;
  return path.relative(from, location).replaceAll(path.sep, "/");
}

/** The same path as an import writes it, with its leading `./`. */
export function relativeSpecifier(folder: string, location: string): string {
  const relative = portablePath(folder, location);
  return relative.startsWith("../") ? relative : `./${relative}`;
}

export const isInstalledFile = (location: string): boolean => /[/\\]node_modules(?:[/\\]|$)/.test(location);
