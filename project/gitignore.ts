import { existsSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { enclosingFolders, isWithin, portablePath } from "./paths.js";

interface IgnoreFile {
  folder: string;
  patterns: Ignore;
}

/** The ignore files that govern a folder's entries, outermost first. */
export type IgnoreRules = readonly IgnoreFile[];

// Without `allowRelativePaths`, a name made of dots is an error.
const createPatterns = (): Ignore => ignore({ ignorecase: false, allowRelativePaths: true });
const isRepository = (folder: string): boolean => existsSync(path.join(folder, ".git"));

function readPatterns(folder: string, name: string): IgnoreRules {
  const file = path.join(folder, name);
  if (!existsSync(file) || !statSync(file).isFile()) return [];
  return [{ folder, patterns: createPatterns().add(readFileSync(file, "utf8")) }];
}

/** An inner `!build/` lets a folder back in, but the outer file would still hide what it holds. */
function admitting(entered: string, { folder, patterns }: IgnoreFile): IgnoreFile {
  const relative = `${portablePath(folder, entered)}/`;
  if (!patterns.ignores(relative)) return { folder, patterns };
  return {
    folder,
    patterns: createPatterns()
      .add(patterns)
      .add(`!/${relative.replace(/[\\*?[]/g, "\\$&")}`),
  };
}

/** The rules inside `folder`, given those of its parent. A repository does not inherit any. */
export function rulesInside(folder: string, inherited: IgnoreRules): IgnoreRules {
  const outer = isRepository(folder)
    ? readPatterns(folder, ".git/info/exclude")
    : inherited.map((file) => admitting(folder, file));
  return [...outer, ...readPatterns(folder, ".gitignore")];
}

/** Whether the entry itself is ignored. The caller has already found that no folder above it is. */
export function isIgnored(location: string, isFolder: boolean, rules: IgnoreRules): boolean {
  let verdict = false;
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(portablePath(folder, location) + (isFolder ? "/" : ""));
    if (ignored || unignored) verdict = ignored;
  }
  return verdict;
}

/**
 * The rules that the folders above `location` lay on it, or "ignored". A user who works inside an ignored folder means
 * that folder, so the rules that hide it are dropped.
 */
export function rulesAbove(location: string, isFolder: boolean): IgnoreRules | "ignored" {
  let rules: IgnoreRules = [];
  for (const step of enclosingFolders(location).reverse()) {
    if (isIgnored(step, isFolder || step !== location, rules)) {
      if (!isWithin(step, process.cwd()) && !isRepository(step)) return "ignored";
      rules = [];
    }
    if (step !== location) rules = rulesInside(step, rules);
  }
  return rules;
}
