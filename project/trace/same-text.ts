import { createHash } from "node:crypto";
import { readSource } from "../source-file.js";

export const hashOf = (text: string): string => createHash("sha256").update(text).digest("hex");

const hashesByFile = new Map<string, string[]>();

/** Another checkout may differ in its line ends, and a loader may drop a byte-order mark. Neither moves a call. */
function hashesOf(file: string): string[] {
  const read = readSource(file, Infinity);
  if (read.kind !== "text") return [];
  const text = read.bytes.toString("utf8").replace(/^\uFEFF/, "");
  const spellings = new Set([text, text.replaceAll("\r\n", "\n"), text.replace(/\r?\n/g, "\r\n")]);
  return [...spellings].flatMap((spelling) => [spelling, `\uFEFF${spelling}`]).map(hashOf);
}

/** Whether the file holds the text that a trace knows by this hash. A file is read once in a run. */
export function hasText(file: string, hash: string): boolean {
  if (!hashesByFile.has(file)) hashesByFile.set(file, hashesOf(file));
  return hashesByFile.get(file)!.includes(hash);
}
