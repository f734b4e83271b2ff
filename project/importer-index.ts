// Which files may import a file. No import leads from a function to its callers.
import { basename, dirname } from "node:path";
import { sourceFilesUnder } from "./source-files.js";
import { textIndex } from "./text-index.js";

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;
const NAMED_IMPORTS = /\{([\w$\s,:]{1,1000})\}\s*(?:from\b|=\s*require\b)/g;

const stemOf = (path: string): string => basename(path).replace(/\.[cm]?[jt]sx?$/, "");

/** The specifiers that a text seems to import. It is a search, so one may stand in a comment or bring only types. */
export function specifiersIn(text: string): string[] {
  return Array.from(text.matchAll(SPECIFIER), (match) => match[1]!);
}

const filesWith = textIndex(sourceFilesUnder, (text) => {
  const names = [...text.matchAll(NAMED_IMPORTS)].flatMap((match) => match[1]!.match(/[\w$]+/g) ?? []);
  return [...new Set([...specifiersIn(text).map((specifier) => `from ${stemOf(specifier)}`), ...names])];
});

/** Those that import a file of the same name, or take `name` from anywhere, since it may be exported again. */
export function filesThatMayImport(file: string, name: string): string[] {
  const stem = stemOf(file) === "index" ? basename(dirname(file)) : stemOf(file);
  return [...new Set([...filesWith(`from ${stem}`, file), ...filesWith(name, file)])];
}
