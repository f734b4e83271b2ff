import { readFileSync, writeFileSync } from "node:fs";
import type { Linter } from "eslint";
import { decode } from "../project/encoding.js";
import type { Linted } from "./lint-text.js";

export type FileOutcome =
  | { kind: "needs-parser"; advice: string }
  | { kind: "checked"; messages: Linter.LintMessage[]; fixedCount: number; changed: boolean };

const unchanged = (messages: Linter.LintMessage[]): FileOutcome => ({
  kind: "checked",
  messages,
  fixedCount: 0,
  changed: false,
});

function encodingProblem(cause: string, place = { line: 1, column: 1 }): Linter.LintMessage {
  const message = `The file was left alone, because ${cause}. Save it as UTF-8.`;
  return { ruleId: null, fatal: true, severity: 2, message, line: place.line, column: place.column };
}

/** Reads, checks and, with `fix`, rewrites one file. It throws if the file cannot be read or written. */
export async function checkFile(
  file: string,
  fix: boolean,
  lintText: (file: string, text: string) => Promise<Linted>,
): Promise<FileOutcome> {
  const source = decode(readFileSync(file));
  if (source.kind === "unreadable") return unchanged([encodingProblem(source.cause)]);

  const linted = await lintText(file, source.text);
  if (linted.kind === "needs-parser") return linted;
  if (linted.kind === "unparsable") {
    const { error } = linted;
    return unchanged([
      source.isLegacy ? encodingProblem(`it is not UTF-8 and does not parse (${error.message})`, error) : error,
    ]);
  }
  if (!fix || !linted.messages.some((message) => message.fix)) return unchanged(linted.messages);

  const { output, messages } = await linted.fix();
  const bytes = source.encode(output);
  if (!bytes) {
    return unchanged([
      encodingProblem("it is not UTF-8 and the fix involves text that is not ASCII"),
      ...linted.messages,
    ]);
  }
  writeFileSync(file, bytes);
  return { kind: "checked", messages, fixedCount: linted.messages.length - messages.length, changed: true };
}
