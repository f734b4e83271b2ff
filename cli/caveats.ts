// What a count of calls does not say: where a fix is no cure, and which code could not be seen.
import { diffLines } from "diff";
import { append } from "../analysis/syntax/definitions.js";
import { decode } from "../project/encoding.js";
import { counted } from "../project/wording.js";
import type { Change, CheckedFile } from "./check-file.js";
import { printable } from "./outcome.js";
import { shownPath } from "./run.js";

const IMPORTS_SHOWN = 10;
const LIMITER_CALL = /\bmap(?:Settled)?Limit\d*\b(?!.* from )/;

function textOf(bytes: Buffer): string {
  const decoded = decode(bytes);
  return decoded.kind === "text" ? decoded.text : "";
}

/** Gives the line that a rewritten call has come to, by its old one. */
function lineMover({ before, after }: Change): (line: number) => number {
  const parts = diffLines(textOf(before), textOf(after), { ignoreWhitespace: true });
  return (line) => {
    let [old, fresh] = [1, 1];
    for (const [index, { added, removed, count }] of parts.entries()) {
      if (!added && line < old + count) {
        if (!removed) return fresh + line - old;
        const written = parts[index + 1]?.added ? parts[index + 1]!.value.split("\n") : [];
        const calls = written.flatMap((text, at) => (LIMITER_CALL.test(text) ? at : []));
        return fresh + (calls.find((at) => at >= line - old) ?? calls.at(-1) ?? 0);
      }
      if (!added) old += count;
      if (!removed) fresh += count;
    }
    return line;
  };
}

/** How many of the rewritten calls have advice that still holds. */
export function countUncured(checked: CheckedFile[]): number {
  return checked.flatMap(({ change }) => change?.calls ?? []).filter(({ cures }) => cures?.length).length;
}

/** A rewritten call has no report any more, so this is the last that is heard of its cures. */
function curesLeft(checked: CheckedFile[], isWritten: boolean): string[] {
  const placesByCure = new Map<string, string[]>();
  for (const { file, change } of checked.filter((it) => countUncured([it]) > 0)) {
    const lineOf = isWritten ? lineMover(change!) : (line: number) => line;
    for (const { line, cures = [] } of change!.calls) {
      for (const { text, help } of cures) {
        append(placesByCure, `${text}. See Headgate's docs/${help}`, `${shownPath(file)}:${lineOf(line)}`);
      }
    }
  }
  if (placesByCure.size === 0) return [];
  const groups = [...placesByCure].flatMap(([cure, places]) => [`  ${cure}`, ...places.map((place) => `    ${place}`)]);
  return [`A limit alone may not cure ${counted(countUncured(checked), "call")} that the fix rewrites:`, ...groups, ""];
}

function unresolvedImports(checked: CheckedFile[]): string[] {
  const calls = checked.flatMap(({ findings, change }) => [...findings, ...(change?.calls ?? [])]);
  const importers = new Map<string, string[]>();
  for (const { specifier, file } of calls.flatMap(({ unresolved = [] }) => unresolved))
    append(importers, specifier, file);
  const names = [...importers].map(([specifier, files]) => {
    const others = new Set(files).size - 1;
    return `  "${specifier}" in ${shownPath(files[0]!)}${others > 0 ? ` and ${counted(others, "other file")}` : ""}`;
  });
  if (names.length === 0) return [];
  return [
    `${counted(names.length, "import")} did not resolve, so a call that depends on one may be less safe to limit than it looks:`,
    ...names.slice(0, IMPORTS_SHOWN),
    ...(names.length > IMPORTS_SHOWN ? [`  and ${names.length - IMPORTS_SHOWN} more`] : []),
    "Generate or install what is missing, or add the alias to `paths` in tsconfig.json.",
    "",
  ];
}

/** Whole lines, or nothing. `isWritten` says whether the changes are on disk, or only in a patch. */
export function caveats(checked: CheckedFile[], isWritten: boolean): string {
  return [...curesLeft(checked, isWritten), ...unresolvedImports(checked)]
    .map((line) => `${printable(line)}\n`)
    .join("");
}
