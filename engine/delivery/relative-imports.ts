import { resolve } from "node:path";

const EXTENSION = /\.[cm]?[jt]s$/;

/** The files that a text seems to import by a relative path, each without its extension. */
export function importedStems(importer: string, text: string): string[] {
  const matches = text.matchAll(/(?:\bfrom\s*|\brequire\(\s*)["'](\.\.?\/[^"'\n]*)["']/g);
  return Array.from(matches, ([, specifier]) => stemOf(resolve(importer, "..", specifier!)));
}

/** An import may spell the extension differently from the file, or leave it out. */
export function stemOf(path: string): string {
  return path.replace(EXTENSION, "");
}
