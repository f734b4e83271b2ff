import { basename } from "node:path";
import { isVendoredFile, vendoredFileText } from "../../rewrite/shipped/vendored-file.js";
import { readText } from "../../project/disk.js";
import { formatterSettings } from "../../project/formatter.js";
import { PACKAGE_NAME } from "../../project/packages.js";
import { flavourOf, type Flavour } from "./flavour.js";

// A copy under another name is known only by its text. These bound that search in a large package.
const MAX_FILES_READ = 2000;
const MAX_BYTES_READ = 100_000;

/** A file in the user's project that holds the limiter. */
export interface VendoredCopy {
  path: string;
  text: string;
  flavour: Flavour;
  /** It is not on disk: the fix must create it. */
  isNew: boolean;
}

export function newCopy(path: string, flavour: Flavour): VendoredCopy {
  const text = vendoredFileText({ ...flavour, semicolon: formatterSettings(path)?.semicolons });
  return { path, flavour, text, isNew: true };
}

export function readCopy(path: string): VendoredCopy | undefined {
  const text = readText(path, MAX_BYTES_READ);
  if (text === undefined || !isVendoredFile(text)) return undefined;
  const module = /^export\s*\{/m.test(text) ? "esm" : "cjs";
  return { path, text, flavour: flavourOf(path, module), isNew: false };
}

export function hasOurName(path: string): boolean {
  return basename(path).toLowerCase().startsWith(PACKAGE_NAME);
}

export function copiesAmong(paths: string[]): VendoredCopy[] {
  const shallowestFirst = paths.toSorted((one, other) => depthOf(one) - depthOf(other));
  const candidates = new Set([...shallowestFirst.filter(hasOurName), ...shallowestFirst.slice(0, MAX_FILES_READ)]);
  return [...candidates].flatMap((path) => readCopy(path) ?? []);
}

const depthOf = (path: string): number => path.split(/[/\\]/).length;
