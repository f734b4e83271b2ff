// Finds a project's files by clues in their text, for the questions to which no import leads.
import { dirname, join } from "node:path";
import { currentText, currentVersion, unsavedPaths } from "./current-text.js";
import { currentStretch, namesIn } from "./disk.js";
import { isWithin, SOURCE_FILE } from "./paths.js";
import { projectRootOf } from "./project-root.js";

interface Index {
  files: Map<string, { version: string | undefined; clues: string[] }>;
  filesByClue: Map<string, Set<string>>;
  freshUntil: number;
  stretch: number | undefined;
}

/** The search is repeated only so often that it takes about a fiftieth of the time. */
const PATIENCE = 50;

/** Gives the files with a clue, sorted, in the project of the file `near`. A loose file's project is its folder. */
export function textIndex(
  candidatesUnder: (root: string) => string[],
  cluesIn: (text: string) => string[],
): (clue: string, near: string) => string[] {
  const indexes = new Map<string, Index>();

  function search(folder: string, isProject: boolean, earlier: Index | undefined): Index {
    const start = performance.now();
    const index: Index = { files: new Map(), filesByClue: new Map(), freshUntil: 0, stretch: currentStretch() };
    const files = isProject ? candidatesUnder(folder) : namesIn(folder).map((name) => join(folder, name));
    for (const file of files) if (SOURCE_FILE.test(file)) add(file, index, earlier);
    index.freshUntil = start + (performance.now() - start) * PATIENCE;
    return index;
  }

  function add(file: string, { files, filesByClue }: Index, earlier: Index | undefined): void {
    const version = currentVersion(file);
    const known = earlier?.files.get(file);
    // Slices of a text keep all of it in memory, and a copy does not.
    const clues = known && known.version === version ? known.clues : structuredClone(cluesIn(currentText(file) ?? ""));
    for (const clue of files.get(file)?.clues ?? []) filesByClue.get(clue)!.delete(file);
    for (const clue of clues) filesByClue.set(clue, (filesByClue.get(clue) ?? new Set<string>()).add(file));
    files.set(file, { version, clues });
  }

  return (clue, near) => {
    const root = projectRootOf(near);
    const folder = root ?? dirname(near);
    const known = indexes.get(folder);
    const index = known && isFresh(known) ? known : search(folder, root !== undefined, known);
    indexes.set(folder, index);
    for (const file of unsavedPaths()) if (isWithin(folder, file)) add(file, index, index);
    return [...(index.filesByClue.get(clue) ?? [])].sort();
  };
}

function isFresh({ stretch, freshUntil }: Index): boolean {
  return (stretch !== undefined && stretch === currentStretch()) || performance.now() < freshUntil;
}
