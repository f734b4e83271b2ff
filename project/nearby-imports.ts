// How the files around one list their imports, which shows the project's order whatever tool keeps it.
import { dirname, join } from "node:path";
import { entriesIn, readText, remembered } from "./disk.js";
import { enclosingFolders, isWithin } from "./paths.js";
import { projectRootOf } from "./project-root.js";
import { canHoldCode } from "./source-files.js";

export interface ListedImport {
  from: string;
  isType: boolean;
  /** Goes up with each blank line. */
  group: number;
}

const MAX_FILES = 60;
const MAX_FOLDERS = 100;
const MAX_BYTES = 200_000;
const NOT_SOURCE = /^\.|^(?:node_modules|dist|build|out|coverage|vendor)$/;
const IMPORT = /^[ \t]*(?:import (type )?[\w$\s{},*]+?\bfrom |const [\w$\s{},:]+= require\()["']([^"'\n]+)["']/gm;

export function importsListedIn(text: string): ListedImport[] {
  let [group, end] = [0, 0];
  return Array.from(text.matchAll(IMPORT), ({ 0: whole, 1: type, 2: from, index }) => {
    if (/\n[ \t]*\r?\n/.test(text.slice(end, index))) group++;
    end = index + whole.length;
    return { from: from!, isType: !!type, group };
  });
}

/** The folder's own files first, then those below it, and so on for each folder above. */
const filesAround = remembered((start): string[] => {
  const root = projectRootOf(join(start, "file")) ?? start;
  const files: string[] = [];
  const seen = new Set<string>();
  for (const top of enclosingFolders(start).filter((folder) => isWithin(root, folder))) {
    const queue = [top];
    for (const folder of queue) {
      if (files.length >= MAX_FILES || seen.size >= MAX_FOLDERS) return files.slice(0, MAX_FILES);
      seen.add(folder);
      for (const entry of entriesIn(folder).sort((one, other) => (one.name < other.name ? -1 : 1))) {
        const path = join(folder, entry.name);
        if (NOT_SOURCE.test(entry.name) || seen.has(path)) continue;
        if (entry.isDirectory()) queue.push(path);
        else if (canHoldCode(path)) files.push(path);
      }
    }
  }
  return files.slice(0, MAX_FILES);
});

// Slices of a text keep all of it in memory, and a copy does not.
const listIn = remembered((file) => structuredClone(importsListedIn(readText(file, MAX_BYTES) ?? "")));

/** A list for each of some other files near this one. */
export function importListsNear(file: string): ListedImport[][] {
  return filesAround(dirname(file))
    .filter((other) => other !== file)
    .map((other) => listIn(other));
}
