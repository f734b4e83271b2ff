import { lstatSync, readdirSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { exists, namesIn } from "./disk.js";
import { gitFiles, gitIgnored, isRepository, repositoryOf } from "./git.js";
import { isIgnored, rulesAbove, rulesInside, type IgnoreRules } from "./gitignore.js";
import { COMPONENT_FILE, DECLARATION_FILE, enclosingFolders, SOURCE_FILE } from "./paths.js";
import { causeOf } from "./user-error.js";

// Other people's code and tools' output, which projects often commit.
export const FOREIGN_FOLDER = /^(?:node_modules|bower_components|\.git|\.yarn)$/;
const TOOL_OUTPUT = /\.min\.[cm]?js$|^\.pnp\./i;

type OnFailure = (cause: string) => void;

export const canHoldCode = (path: string): boolean => SOURCE_FILE.test(path) || COMPONENT_FILE.test(path);

const isWanted = (name: string): boolean =>
  canHoldCode(name) && !TOOL_OUTPUT.test(name) && !DECLARATION_FILE.test(name);

/** Whether the file is there, under a name that is not UTF-8. Node reads such a name with U+FFFD, and cannot open it. */
export function isMisnamed(path: string): boolean {
  if (!path.includes("\uFFFD") || exists(path)) return false;
  const outermost = enclosingFolders(path).findLast((step) => !exists(step))!;
  return namesIn(dirname(outermost)).includes(basename(outermost));
}

/** Git also lists links, and files that were deleted since the last commit. One that we cannot open stays, to be named. */
function mayBePlainFile(path: string): boolean {
  try {
    return lstatSync(path).isFile();
  } catch (error) {
    return !["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!) || isMisnamed(path);
  }
}

/** Submodules and nested repositories are one entry each to git, so their files are not among these. */
function askGit(folder: string, onFailure: OnFailure): string[] | undefined {
  const listed = gitFiles(folder, onFailure);
  if (listed?.length === 0 && gitIgnored(folder, [""])?.length) return undefined;
  const isOurs = (path: string) =>
    !path
      .slice(folder.length)
      .split(sep)
      .some((name) => FOREIGN_FOLDER.test(name));
  return listed?.filter((path) => isWanted(basename(path)) && isOurs(path) && mayBePlainFile(path));
}

function walk(root: string, onFailure: OnFailure): string[] {
  const isInRepository = repositoryOf(root) !== undefined;
  const found: string[][] = [];
  const queue: [string, IgnoreRules][] = [[root, rulesAbove(root, true).rules]];
  for (const [folder, inherited] of queue) {
    try {
      const rules = rulesInside(folder, inherited);
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const path = join(folder, entry.name);
        const isCandidate = entry.isFile()
          ? isWanted(entry.name)
          : entry.isDirectory() && !FOREIGN_FOLDER.test(entry.name);
        if (!isCandidate || isIgnored(path, entry.isDirectory(), rules)) continue;
        if (entry.isFile()) found.push([path]);
        else if (!isRepository(path)) queue.push([path, rules]);
        else if (!isInRepository) found.push(sourceFilesUnder(path, onFailure));
      }
    } catch (error) {
      onFailure(causeOf(error));
    }
  }
  return found.flat();
}

/**
 * The project's own source files under a folder, sorted. Links are not followed, as in git: a fix stays inside the
 * folder. `onFailure` hears of each folder that cannot be read.
 */
export function sourceFilesUnder(folder: string, onFailure: OnFailure = () => {}): string[] {
  const fromGit = repositoryOf(folder) === undefined ? undefined : askGit(folder, onFailure);
  return (fromGit ?? walk(folder, onFailure)).sort();
}
