// The text of a file as its user sees it: an editor's unsaved text comes before the disk's.
import { readText, versionOf } from "./disk.js";

/** A larger file is a bundle or generated data, and is not worth a parse for the sake of one callee. */
export const MAX_CALLEE_BYTES = 1_000_000;

export interface UnsavedTexts {
  get(path: string): string | undefined;
  keys(): Iterable<string>;
}

let unsaved: UnsavedTexts = new Map();

/** For an editor. A `Map` from absolute paths will do, and later changes to it are seen. */
export function setUnsavedTexts(texts: UnsavedTexts): void {
  unsaved = texts;
}

export function unsavedPaths(): string[] {
  return [...unsaved.keys()];
}

export function currentText(path: string): string | undefined {
  const text = unsaved.get(path);
  if (text === undefined) return readText(path, MAX_CALLEE_BYTES);
  return text.length <= MAX_CALLEE_BYTES ? text.replace(/^\uFEFF/, "") : undefined;
}

/** Differs whenever `currentText` may, and is cheaper. */
export function currentVersion(path: string): string | undefined {
  return unsaved.get(path) ?? versionOf(path);
}
