import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { ESLint } from "eslint";
import { portablePath, SOURCE_FILE } from "./paths.js";
import { isIgnored, rulesAbove, rulesInside, type IgnoreRules } from "./gitignore.js";
import { UserError, causeOf } from "../cli/outcome.js";

// Other people's code and tools' output, which projects often commit.
const FOREIGN_FOLDER = /^(?:node_modules|bower_components|\.git|\.yarn)$/;
const GENERATED_FILE = /\.min\.[cm]?js$|\.d\.(?:[^.]+\.)?[cm]?ts$|^\.pnp\./;
const GLOB_SYNTAX = /[*?[{]/;

export interface FoundFiles {
  files: string[];
  /** A line for each path that gave no file. */
  notes: string[];
  /** A line for each folder that could not be read. */
  failures: string[];
}

function isForeign(location: string): boolean {
  const names = portablePath(process.cwd(), location).split("/");
  return names.some((name) => FOREIGN_FOLDER.test(name));
}

/** Links are not followed, as in git: a fix stays inside the folder that was named. */
function* sourcesIn(folder: string, inherited: IgnoreRules, failures: string[]): Generator<string> {
  try {
    const rules = rulesInside(folder, inherited);
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const location = path.join(folder, entry.name);
      if (entry.isDirectory()) {
        const isSkipped = FOREIGN_FOLDER.test(entry.name) || isIgnored(location, true, rules);
        if (!isSkipped) yield* sourcesIn(location, rules, failures);
      } else if (entry.isFile() && SOURCE_FILE.test(entry.name) && !GENERATED_FILE.test(entry.name)) {
        if (!isIgnored(location, false, rules)) yield location;
      }
    }
  } catch (error) {
    failures.push(`Could not check a folder: ${causeOf(error)}`);
  }
}

/** A glob's fixed folder, and the pattern below it. */
function splitGlob(glob: string): { start: string; pattern?: string } {
  const segments = glob.replaceAll(path.sep, "/").split("/");
  const first = segments.findIndex((segment) => GLOB_SYNTAX.test(segment));
  if (first < 0 || existsSync(glob)) return { start: glob };
  return { start: [...segments.slice(0, first), "."].join("/"), pattern: segments.slice(first).join("/") };
}

/** Borrows ESLint's matcher, so a glob means here what it means there. */
async function matching(files: string[], folder: string, pattern: string, Eslint: typeof ESLint): Promise<string[]> {
  // A pattern as wide as `*` only applies to files that another config has claimed.
  const overrideConfig = [{ files: ["**/*.*"] }, { files: [pattern], settings: { matches: true } }];
  const eslint = new Eslint({ cwd: folder, overrideConfigFile: true, overrideConfig });
  const matches = [];
  for (const file of files) if ((await eslint.calculateConfigForFile(file))?.settings?.matches) matches.push(file);
  return matches;
}

/** The source files that `paths` (files, folders and globs) stand for, sorted, each once. */
export async function findFiles(paths: string[], Eslint: typeof ESLint): Promise<FoundFiles> {
  const files = new Set<string>();
  const notes: string[] = [];
  const failures: string[] = [];

  for (const given of paths) {
    const { start, pattern } = splitGlob(given);
    if (!existsSync(start)) {
      throw new UserError(`${JSON.stringify(given)} does not exist. Give a file or a folder, from ${process.cwd()}.`);
    }
    const location = realpathSync(start);
    const isFolder = statSync(location).isDirectory();
    const rules = rulesAbove(location, isFolder);
    if (rules === "ignored" || isForeign(start)) {
      notes.push(`Skipped ${given}, which is ignored. To check an ignored folder anyway, run headgate inside it.`);
    } else if (isFolder) {
      const inside = [...sourcesIn(location, rules, failures)];
      const chosen = pattern ? await matching(inside, location, pattern, Eslint) : inside;
      if (chosen.length === 0) notes.push(`Found no JavaScript or TypeScript file in ${JSON.stringify(given)}.`);
      for (const file of chosen) files.add(file);
    } else if (SOURCE_FILE.test(location)) {
      files.add(location);
    } else {
      notes.push(`Skipped ${given}, which is not a JavaScript or TypeScript file.`);
    }
  }
  return { files: [...files].sort(), notes, failures };
}
