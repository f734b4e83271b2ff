// Finds a file of a trace in this checkout, which may lie at another path than the one that ran.
import { join } from "node:path";
import { isFile, realPath } from "../disk.js";
import { enclosingFolders, isWithin } from "../paths.js";
import { projectRootOf } from "../project-root.js";
import type { Frame } from "./records.js";
import { hasText } from "./same-text.js";

const segmentsOf = (location: string): string[] => location.split(/[/\\]+/).filter(Boolean);

/** Gives the file as the trace has it, if the checkout at `here` has none like it. `cwd` is the traced process's. */
export function relocate({ file, hash }: Frame, cwd: string, here: string): string {
  const root = projectRootOf(join(here, "package.json")) ?? here;
  if (isFile(file) && isWithin(root, file)) return file;

  const bases = enclosingFolders(here).filter((folder) => isWithin(root, folder));
  const segments = segmentsOf(file);
  const cwdSegments = segmentsOf(cwd);
  if (segments.includes("..")) return file;
  // A dependency's file is never taken for one of the project's own.
  const lastCut = segments.includes("node_modules") ? segments.indexOf("node_modules") : segments.length - 1;
  for (let cut = 0; cut <= lastCut; cut++) {
    const couldBeRoot = segments.slice(0, cut).every((name, index) => name === cwdSegments[index]);
    const found = bases
      .map((base) => join(base, ...segments.slice(cut)))
      .find((candidate) => isFile(candidate) && (couldBeRoot || (!!hash && hasText(candidate, hash))));
    if (found) return realPath(found);
  }
  return file;
}
