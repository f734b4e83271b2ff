// Which files may extend a class. No import leads from a class to its subclasses, so this searches the project's text.
import { basename, dirname, join } from "node:path";
import { currentText, currentVersion, unsavedPaths } from "./current-text.js";
import { currentStretch, namesIn } from "./disk.js";
import { gitFilesWith, repositoryOf } from "./git.js";
import { DECLARATION_FILE, isWithin, SOURCE_FILE } from "./paths.js";
import { projectRootOf } from "./project-root.js";
import { sourceFilesUnder } from "./source-files.js";

interface Indexed {
  version: string | undefined;
  /** The names under which the file's base classes may be declared, or their files be called. */
  clues: string[];
}

interface Index {
  files: Map<string, Indexed>;
  withSubclasses: Set<string>;
  freshUntil: number;
  stretch: number | undefined;
}

/** The search is repeated only so often that it takes about a fiftieth of the time. */
const PATIENCE = 50;

const indexes = new Map<string, Index>();

/** The other files that seem to extend a class, given its name and its file. */
export function filesExtending(name: string | undefined, file: string): string[] {
  const root = projectRootOf(file);
  const index = currentIndex(root ?? dirname(file), root !== undefined);
  const wanted = [name, stemOf(file)];
  return [...index.withSubclasses]
    .filter((each) => each !== file && index.files.get(each)!.clues.some((clue) => wanted.includes(clue)))
    .sort();
}

function currentIndex(folder: string, isProject: boolean): Index {
  const known = indexes.get(folder);
  const index = known && isFresh(known) ? known : search(folder, isProject, known);
  indexes.set(folder, index);
  for (const file of unsavedPaths()) if (isWithin(folder, file)) add(file, index, index);
  return index;
}

function isFresh({ stretch, freshUntil }: Index): boolean {
  return (stretch !== undefined && stretch === currentStretch()) || performance.now() < freshUntil;
}

function search(folder: string, isProject: boolean, earlier: Index | undefined): Index {
  const start = performance.now();
  const index: Index = { files: new Map(), withSubclasses: new Set(), freshUntil: 0, stretch: currentStretch() };
  const files = isProject ? candidatesUnder(folder) : namesIn(folder).map((name) => join(folder, name));
  for (const file of files) if (SOURCE_FILE.test(file)) add(file, index, earlier);
  index.freshUntil = start + (performance.now() - start) * PATIENCE;
  return index;
}

/** Git searches a large repository in a quarter of the time that reading its files takes. */
function candidatesUnder(root: string): string[] {
  const found = repositoryOf(root) ? gitFilesWith("extends", root, ["*.[jt]s", "*.[jt]sx", "*.[cm][jt]s"]) : undefined;
  return found?.filter((file) => !DECLARATION_FILE.test(file)) ?? sourceFilesUnder(root);
}

function add(file: string, { files, withSubclasses }: Index, earlier: Index | undefined): void {
  const version = currentVersion(file);
  const known = earlier?.files.get(file);
  const indexed = known && known.version === version ? known : { version, clues: cluesIn(currentText(file) ?? "") };
  files.set(file, indexed);
  if (indexed.clues.length > 0) withSubclasses.add(file);
  else withSubclasses.delete(file);
}

const EXTENDS = /\bclass\b[^{;]{0,200}?\bextends\s+(?:[\w$]+\.)*([\w$]+)\s*(?:[{<]|implements\b)/g;

function cluesIn(text: string): string[] {
  if (!text.includes("extends")) return [];
  const written = new Set(Array.from(text.matchAll(EXTENDS), (match) => match[1]!));
  // Slices of a text keep all of it in memory, and a copy does not.
  return structuredClone([...written].flatMap((name) => [name, ...importedAs(name, text)]));
}

/** The export that a file renames to `local`, or the module whose default it takes. */
function importedAs(local: string, text: string): string[] {
  const name = local.replaceAll("$", "\\$");
  const renamed = new RegExp(`[{,]\\s*([\\w$]+)(?:\\s+as\\s+|\\s*:\\s*)${name}\\s*[,}]`).exec(text)?.[1];
  const whole = new RegExp(`\\b${name}\\b(?:\\s*,[^;"']*)?\\s*(?:from\\s*|=\\s*require\\(\\s*)["']([^"']+)`).exec(text);
  return [renamed, whole && stemOf(whole[1]!)].filter((clue) => typeof clue === "string");
}

function stemOf(path: string): string {
  const stem = basename(path).replace(SOURCE_FILE, "");
  return stem === "index" ? basename(dirname(path)) : stem;
}
