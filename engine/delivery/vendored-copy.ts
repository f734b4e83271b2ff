import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { isVendoredFile, vendoredFileText } from "../../eslint-plugin/shipped/vendored-file.js";
import type { Source } from "../vocabulary.js";
import { extensionFor, flavourOf, isSameFlavour, type Flavour } from "./flavour.js";
import { PACKAGE_NAME } from "../../project/packages.js";
import type { Places } from "./places.js";
import { importedStems } from "./relative-imports.js";
import { readSmallFile, sourceFilesUnder } from "../../project/source-files.js";

// A copy under another name is known only by its text. These bound that search in a large package.
const MAX_FILES_READ = 2000;
const MAX_BYTES_READ = 100_000;
const EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

/** A file in the user's project that holds the limiter. */
export interface VendoredCopy {
  path: string;
  text: string;
  flavour: Flavour;
  /** It is not on disk: the edit must create it. */
  isNew: boolean;
}

/** A copy to reuse, or else one to create. `known` are those of the same edit, which may not be on disk yet. */
export function chooseCopy(flavour: Flavour, places: Places, known: VendoredCopy[]): VendoredCopy | undefined {
  const fits = (copy: VendoredCopy) => isSameFlavour(copy.flavour, flavour) && places.allows(copy.path);
  return known.find(fits) ?? findCopy(places, fits) ?? planCopy(flavour, places, known);
}

/** The copy that a file imports already, wherever that is. */
export function importedCopy({ path, text }: Source): VendoredCopy | undefined {
  const candidates = importedStems(path, text).flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
  return candidates.map(readCopy).find((copy) => copy !== undefined);
}

export function newCopy(path: string, flavour: Flavour): VendoredCopy {
  return { path, flavour, text: vendoredFileText(flavour), isNew: true };
}

export function readCopy(path: string): VendoredCopy | undefined {
  const text = readSmallFile(path, MAX_BYTES_READ);
  if (text === undefined || !isVendoredFile(text)) return undefined;
  const module = /^export\s*\{/m.test(text) ? "esm" : "cjs";
  return { path, text, flavour: flavourOf(path, module), isNew: false };
}

function findCopy({ root, homes }: Places, fits: (copy: VendoredCopy) => boolean): VendoredCopy | undefined {
  const hasOurName = (path: string) => basename(path).startsWith(PACKAGE_NAME);
  // The walk leaves out what git ignores, and the importer may be there.
  const nearby = homes.flatMap((home) => namesIn(home).map((name) => join(home, name))).filter(hasOurName);
  const all = [...sourceFilesUnder(root)];
  for (const path of new Set([...all.filter(hasOurName), ...nearby, ...all.slice(0, MAX_FILES_READ)])) {
    const copy = readCopy(path);
    if (copy && fits(copy)) return copy;
  }
  return undefined;
}

function planCopy(flavour: Flavour, places: Places, known: VendoredCopy[]): VendoredCopy | undefined {
  const paths = places.homes.map((home) => {
    const stem = freeStem(home, known);
    return stem + extensionFor(stem, flavour);
  });
  const path = paths.find(places.allows);
  return path === undefined ? undefined : newCopy(path, flavour);
}

// Another extension, a folder, or other letter case would each compete for the same import.
function freeStem(folder: string, known: VendoredCopy[]): string {
  const paths = [...namesIn(folder).map((name) => join(folder, name.toLowerCase())), ...known.map(({ path }) => path)];
  const taken = new Set(paths.map((path) => path.replace(/(?:\.d)?\.\w+$/, "")));
  for (let count = 1; ; count++) {
    const stem = join(folder, count === 1 ? PACKAGE_NAME : `${PACKAGE_NAME}-${count}`);
    if (!taken.has(stem)) return stem;
  }
}

function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder) : [];
}
