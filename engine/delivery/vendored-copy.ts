import { basename } from "node:path";
import type { HelperSize } from "../../rewrite/shipped/inline-helper.js";
import {
  isUntouched,
  isVendoredFile,
  vendoredFileSize,
  vendoredFileText,
} from "../../rewrite/shipped/vendored-file.js";
import { currentText } from "../../project/current-text.js";
import { readText, realPath } from "../../project/disk.js";
import { formatterSettings } from "../../project/formatter.js";
import { PACKAGE_NAME } from "../../project/packages.js";
import { isWithin } from "../../project/paths.js";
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
  /** The disk has a small one, which the fix must replace with this text. */
  isGrown?: boolean;
}

/** The size of copy that a file's rewrites take. To find it out costs a check of the file. */
export type Need = () => HelperSize;

export function newCopy(path: string, flavour: Flavour, size: HelperSize): VendoredCopy {
  const text = vendoredFileText({ ...flavour, size, semicolon: formatterSettings(path)?.semicolons });
  return { path, flavour, text, isNew: true };
}

export function readCopy(path: string): VendoredCopy | undefined {
  const text = readText(path, MAX_BYTES_READ);
  if (text === undefined || !isVendoredFile(text)) return undefined;
  const module = /^(?:\/\*.*?\*\/ )?export\s*\{/m.test(text) ? "esm" : "cjs";
  return { path, text, flavour: flavourOf(path, module), isNew: false };
}

/** The first of these that meets the need as it is, or else the first that can grow. Nothing outside `root` is changed. */
export function serving(copies: VendoredCopy[], need: Need, root: string): VendoredCopy | undefined {
  const asItIs = copies.find(({ text }) => vendoredFileSize(text) === "full" || need() === "small");
  if (asItIs) return asItIs;
  const small = copies.find((copy) => canGrow(copy) && isWithin(realPath(root), realPath(copy.path)));
  if (!small) return undefined;
  const { text } = newCopy(small.path, small.flavour, "full");
  return { ...small, text: small.text.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text, isGrown: true };
}

/** It is small, and nobody has changed it, on disk or in an editor. */
export function canGrow({ path, text, flavour }: VendoredCopy): boolean {
  return [text, currentText(path) ?? ""].every((each) => isUntouched(each, { ...flavour, size: "small" }));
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
