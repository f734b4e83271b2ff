// Which files may define a method. No import leads from an interface to its classes, or from an object to its mixins.
import { sourceFilesUnder } from "./source-files.js";
import { textIndex } from "./text-index.js";

/** `async load(`, `load(id) {`, `Posts.load = async` and `load: function`, each at the start of a line. */
const METHOD =
  /^[ \t]*(?:(?:(?:public|protected|static|override|async) )+([\w$]+)[(<]|([\w$]+)\((?:.{0,200} \{)?$|(?:[\w$]+\.)*([\w$]+) ?[:=] (?:async|function)\b)/gm;
const IMPLEMENTS = /\bimplements\s+([\w$<>,.\s]{1,200})\{/g;

const filesWith = textIndex(sourceFilesUnder, (text) => {
  const methods = Array.from(text.matchAll(METHOD), (match) => (match[1] ?? match[2] ?? match[3])!);
  const interfaces = [...text.matchAll(IMPLEMENTS)].flatMap((match) => match[1]!.match(/[\w$]+/g) ?? []);
  return [...new Set(methods), ...interfaces.map((name) => `implements ${name}`)];
});

export function filesDefining(method: string, near: string): string[] {
  return filesWith(method, near);
}

export function filesImplementing(interfaceName: string, near: string): string[] {
  return filesWith(`implements ${interfaceName}`, near);
}
