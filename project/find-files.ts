// From the paths on a command line to the files that they stand for.
import path from "node:path";
import { configFor } from "./config.js";
import { exists, holdingStill, isFolder, namesIn, realPath } from "./disk.js";
import { changedSince, gitIgnored, repositoryOf } from "./git.js";
import { rulesAbove } from "./gitignore.js";
import { globMatcher } from "./globs.js";
import { isInstalledFile, isWithin, pathKey, portablePath } from "./paths.js";
import { canHoldCode, FOREIGN_FOLDER, sourceFilesUnder } from "./source-files.js";
import { UserError } from "./user-error.js";
import { counted } from "./wording.js";

const GLOB_SYNTAX = /[*?[{]|[+@!]\(/;
const NAMES_SHOWN = 3;

export interface FoundFiles {
  files: string[];
  /** Lines on the paths that gave no file. */
  notes: string[];
  /** A line for each folder that could not be read. */
  failures: string[];
  /** Only folders and globs were given, and none holds a source file: probably a mistake. */
  isFruitless: boolean;
}

interface Target {
  given: string;
  /** The file or folder, or a glob's fixed folder. */
  start: string;
  /** The same, with links followed. */
  location: string;
  isFolder: boolean;
  isForeign: boolean;
  pattern?: string;
}

function targetOf(given: string, cwd: string): Target {
  const segments = given.replaceAll(path.sep, "/").split("/");
  const firstGlob = exists(path.resolve(cwd, given)) ? -1 : segments.findIndex((it) => GLOB_SYNTAX.test(it));
  const start = path.resolve(cwd, firstGlob < 0 ? given : [...segments.slice(0, firstGlob), "."].join("/"));
  if (given === "" || !exists(start)) {
    throw new UserError(`${JSON.stringify(given)} does not exist. Give a file or a folder, from ${cwd}.`);
  }
  return {
    given,
    start,
    location: realPath(start),
    isFolder: isFolder(start),
    isForeign: portablePath(cwd, start)
      .split("/")
      .some((name) => FOREIGN_FOLDER.test(name)),
    pattern: firstGlob < 0 ? undefined : segments.slice(firstGlob).join("/"),
  };
}

function byRepository(targets: Target[]): Map<string | undefined, Target[]> {
  const groups = new Map<string | undefined, Target[]>();
  for (const target of targets) {
    const root = repositoryOf(target.location);
    if (!groups.get(root)?.push(target)) groups.set(root, [target]);
  }
  return groups;
}

/** What a shell makes of `*`: all that a folder shows. Nobody chose those names, and node_modules may be among them. */
function fromShellStar(targets: Target[]): Target[] {
  const named = new Set(targets.map(({ start }) => start));
  const isWhole = (folder: string) => {
    const names = namesIn(folder).filter((name) => !name.startsWith("."));
    return names.length > 1 && names.every((name) => named.has(path.join(folder, name)));
  };
  const folders = new Set([...new Set([...named].map((start) => path.dirname(start)))].filter(isWhole));
  const isInsideIgnored = (folder: string) => isInstalledFile(folder) || rulesAbove(folder, true).hidden !== undefined;
  const own = new Set([...folders].filter((folder) => !isInsideIgnored(folder)));
  return targets.filter(({ start }) => own.has(path.dirname(start)));
}

/** Someone who works inside an ignored folder means that folder, so there only the rules below it count. */
function ignoredAmong(targets: Target[], cwd: string): Set<Target> {
  const isHidden = (target: Target) => {
    const { hidden } = rulesAbove(target.location, target.isFolder);
    return hidden !== undefined && !isWithin(hidden, cwd);
  };
  const ignored = [...byRepository(targets.filter(({ location }) => !isWithin(location, cwd)))].flatMap(
    ([root, group]) => {
      const names = root ? group.map(({ location }) => portablePath(root, location)) : [];
      const here = root && isWithin(root, cwd) ? [portablePath(root, cwd)] : [];
      const byGit = root && gitIgnored(root, [...names, ...here].filter(Boolean));
      if (!byGit || byGit.includes(cwd)) return group.filter(isHidden);
      return group.filter(({ location }) => byGit.includes(location));
    },
  );
  return new Set([...ignored, ...targets.filter(({ isForeign }) => isForeign)]);
}

function filesIn({ location, pattern }: Target, failures: string[]): string[] {
  const inside = sourceFilesUnder(location, (cause) => failures.push(`Could not check a folder: ${cause}`));
  if (pattern === undefined) return inside;
  const matches = globMatcher([pattern]);
  return inside.filter((file) => matches(portablePath(location, file)));
}

function notIgnoredByConfig(files: string[]): string[] {
  const onePerFolder = new Map(files.map((file) => [path.dirname(file), file]));
  const configs = new Map([...onePerFolder].map(([folder, file]) => [folder, configFor(file)]));
  return files.filter((file) => !configs.get(path.dirname(file))?.ignores(file));
}

function changedIn(targets: Target[], ref: string): Set<string> {
  const changed = [...byRepository(targets)].flatMap(([root, [first]]) => {
    if (root) return changedSince(ref, root);
    throw new UserError(`--since needs a git repository, and ${first!.location} is not in one.`);
  });
  return new Set(changed.map((file) => pathKey(file)));
}

/** One line, however long the list that lint-staged hands over. */
function skipped(names: string[], reason: string, advice = ""): string[] {
  if (names.length === 0) return [];
  const more = names.length > NAMES_SHOWN ? ` and ${counted(names.length - NAMES_SHOWN, "other")}` : "";
  return [`Skipped ${names.slice(0, NAMES_SHOWN).join(", ")}${more}: ${reason}.${advice}`];
}

function choose(paths: string[], cwd: string, since: string | undefined): FoundFiles {
  const targets = paths.map((given) => targetOf(given, cwd));
  const changed = since === undefined ? undefined : changedIn(targets, since);
  const ignored = ignoredAmong(fromShellStar(targets), cwd);
  const failures: string[] = [];
  const found = targets
    .filter((target) => !ignored.has(target))
    .map((target) => {
      const sources = target.isFolder ? filesIn(target, failures) : [target.location].filter(canHoldCode);
      return { ...target, sources, kept: notIgnoredByConfig(sources) };
    });

  const namesOf = (test: (target: (typeof found)[number]) => boolean) => found.filter(test).map(({ given }) => given);
  const ignoredFolderAdvice = " To check an ignored path anyway, name it alone.";
  const notes = [
    ...skipped(
      [...ignored].map(({ given }) => given),
      "ignored",
      ignoredFolderAdvice,
    ),
    ...skipped(
      namesOf((it) => it.sources.length > 0 && it.kept.length === 0),
      "ignored by headgate.json",
    ),
    ...skipped(
      namesOf((it) => !it.isFolder && it.sources.length === 0),
      "not JavaScript or TypeScript",
    ),
    ...namesOf((it) => it.isFolder && it.sources.length === 0).map(
      (given) => `Found no JavaScript or TypeScript file in ${JSON.stringify(given)}.`,
    ),
  ];
  const files = [...new Set(found.flatMap(({ kept }) => kept))].filter((file) => changed?.has(pathKey(file)) ?? true);
  const isFruitless = targets.every((target) => target.isFolder) && found.every(({ sources }) => sources.length === 0);
  return { files: files.sort(), notes, failures, isFruitless };
}

/** The source files that `paths` (files, folders and globs) stand for, sorted, each once. */
export function findFiles(paths: string[], { cwd, since }: { cwd: string; since?: string }): FoundFiles {
  return holdingStill(() => choose(paths, realPath(cwd), since));
}
