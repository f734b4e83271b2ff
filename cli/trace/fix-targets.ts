// Which file a wide call may be fixed in. A trace names files, but only the user's paths allow a write.
import { join, resolve } from "node:path";
import { realPath } from "../../project/disk.js";
import { findFiles } from "../../project/find-files.js";
import { packageIn } from "../../project/packages.js";
import { isInstalledFile, isWithin } from "../../project/paths.js";
import { readSource } from "../../project/source-file.js";
import { dependencyOf } from "../../project/trace/dependency.js";

/** Gives the file to write for a file that ran. Throws if a path does not exist. */
export function fixTargets(paths: string[]): (file: string) => string | undefined {
  const own = new Set(findFiles(paths, { cwd: process.cwd() }).files);
  const named = paths.map((path) => realPath(resolve(path)));
  return (file) => {
    if (own.has(file)) return file;
    const dependency = dependencyOf(file);
    if (!dependency) return undefined;
    if (named.some((location) => isInstalledFile(location) && isWithin(location, file))) return file;
    // `pnpm patch` and `yarn patch` hand out a copy of the package to edit.
    return named
      .filter((folder) => folder !== process.cwd() && packageIn(folder)?.manifest.name === dependency.name)
      .map((folder) => join(folder, dependency.subpath))
      .find((copy) => isCopyOf(file, copy));
  };
}

function isCopyOf(file: string, copy: string): boolean {
  const [one, other] = [readSource(file), readSource(copy)];
  return one.kind === "text" && other.kind === "text" && one.text === other.text;
}
