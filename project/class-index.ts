// Which files may extend a class. No import leads from a class to its subclasses, so this searches the project's text.
import { basename, dirname } from "node:path";
import { gitFilesWith, repositoryOf } from "./git.js";
import { DECLARATION_FILE, SOURCE_FILE } from "./paths.js";
import { sourceFilesUnder } from "./source-files.js";
import { textIndex } from "./text-index.js";

const filesWith = textIndex(candidatesUnder, cluesIn);

/** The other files that seem to extend a class, given its name and its file. */
export function filesExtending(name: string | undefined, file: string): string[] {
  const files = [name, stemOf(file)].flatMap((clue) => (clue ? filesWith(clue, file) : []));
  return [...new Set(files)].filter((each) => each !== file).sort();
}

/** Git searches a large repository in a quarter of the time that reading its files takes. */
function candidatesUnder(root: string): string[] {
  const found = repositoryOf(root) ? gitFilesWith("extends", root, ["*.[jt]s", "*.[jt]sx", "*.[cm][jt]s"]) : undefined;
  return found?.filter((file) => !DECLARATION_FILE.test(file)) ?? sourceFilesUnder(root);
}

const EXTENDS = /\bclass\b[^{;]{0,200}?\bextends\s+(?:[\w$]+\.)*([\w$]+)\s*(?:[{<]|implements\b)/g;

/** The names under which the file's base classes may be declared, or their files be called. */
function cluesIn(text: string): string[] {
  if (!text.includes("extends")) return [];
  const written = new Set(Array.from(text.matchAll(EXTENDS), (match) => match[1]!));
  return [...written].flatMap((name) => [name, ...importedAs(name, text)]);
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
