// Ignore files, for where git cannot be asked: no repository, no git, or a folder that git itself ignores.
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { readText } from "./disk.js";
import { isRepository } from "./git.js";
import { enclosingFolders, portablePath } from "./paths.js";

interface IgnoreFile {
  folder: string;
  patterns: Ignore;
}

/** The ignore files that govern a folder's entries, outermost first. */
export type IgnoreRules = readonly IgnoreFile[];

// Without `allowRelativePaths`, a name made of dots is an error.
const createPatterns = (): Ignore => ignore({ ignorecase: false, allowRelativePaths: true });

function readPatterns(folder: string, name: string): IgnoreRules {
  const text = readText(path.join(folder, name));
  return text === undefined ? [] : [{ folder, patterns: createPatterns().add(text) }];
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
 * The rules that the folders above `location` lay on it, and the innermost path at or above it that is ignored.
 * Someone who asks about an ignored folder means that folder, so the rules that hide it are dropped.
 */
export function rulesAbove(location: string, isFolder: boolean): { rules: IgnoreRules; hidden?: string } {
  let rules: IgnoreRules = [];
  let hidden: string | undefined;
  for (const step of enclosingFolders(location).reverse()) {
    if (isRepository(step)) hidden = undefined;
    else if (isIgnored(step, isFolder || step !== location, rules)) [hidden, rules] = [step, []];
    if (step !== location) rules = rulesInside(step, rules);
  }
  return { rules, hidden };
}
