import { packageIn } from "../packages.js";

/** A folder such as node_modules/.cache is no package. */
const PACKAGE_FOLDER = /^(.*[/\\]node_modules[/\\]((?:@[^/\\]+[/\\])?[^./\\][^/\\]*))[/\\](.+)$/s;

export interface Dependency {
  name: string;
  /** Not known where the package is not installed here. */
  version?: string;
  /** The file's path within the package. */
  subpath: string;
}

export function dependencyOf(file: string): Dependency | undefined {
  const [, folder, folderName, subpath] = PACKAGE_FOLDER.exec(file) ?? [];
  if (!folder) return undefined;
  const version = packageIn(folder)?.manifest.version;
  return {
    name: folderName!.replace("\\", "/"),
    version: typeof version === "string" ? version : undefined,
    subpath: subpath!.replaceAll("\\", "/"),
  };
}
