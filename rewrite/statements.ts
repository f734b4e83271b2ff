// Adding and removing whole statements, without parting a comment from its code.
import type { TSESTree } from "@typescript-eslint/utils";
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { insertion, type Edit, type Range } from "./draft.js";
import { continuesLine, indentAt, lineStartAt, startsLine, styleOf } from "./file-style.js";

/** Where a statement starts, with the comments directly above it. */
export function startWithComments(statement: Node, source: Source): number {
  let { range, loc } = statement;
  for (const comment of source.code.getCommentsBefore(statement).toReversed()) {
    if (comment.loc.end.line < loc.start.line - 1 || !startsLine(comment.range[0], source)) break;
    ({ range, loc } = comment);
  }
  return range[0];
}

/** Adds `code`, which has no semicolon yet, at `position`: the start of `next`, or of a comment above it. */
export function insertBefore(position: number, next: Node, code: string, source: Source, blankLine = false): Edit {
  const { lineEnd, semicolon } = styleOf(source);
  if (!startsLine(position, source)) return insertion(position, `${code}; `);
  const end = continuesLine(next.range[0], source) ? ";" : semicolon;
  return insertion(position, code + end + lineEnd.repeat(blankLine ? 2 : 1) + indentAt(position, source));
}

/** Where the line of a statement ends, past its trailing comments; undefined where more code follows on it. */
export function endOfLine(statement: Node | TSESTree.Token, source: Source): number | undefined {
  let { range, loc } = statement;
  for (const comment of source.code.getCommentsAfter(statement)) {
    if (comment.loc.start.line === loc.end.line) ({ range, loc } = comment);
  }
  return /^[ \t]*(\r?\n|$)/.test(source.code.text.slice(range[1], range[1] + 200)) ? range[1] : undefined;
}

export function insertAfter(previous: Node, code: string, source: Source, blankLine = false): Edit {
  const { lineEnd, semicolon } = styleOf(source);
  const position = endOfLine(previous, source);
  if (position === undefined) {
    const separator = source.code.text[previous.range[1] - 1] === ";" ? " " : "; ";
    return insertion(previous.range[1], `${separator}${code};`);
  }
  const next = source.code.getTokenAfter(previous);
  const end = next && next.value.length === 1 && continuesLine(next.range[0], source) ? ";" : semicolon;
  const above = lineEnd.repeat(blankLine ? 2 : 1) + indentAt(previous.range[0], source);
  const isBlankBelow = /^[ \t]*\r?\n[ \t]*\r?\n/.test(source.code.text.slice(position, position + 200));
  return insertion(position, above + code + end + (blankLine && !isBlankBelow ? lineEnd : ""));
}

/** The range to delete for statements: their lines, if they have them to themselves, and a blank line left over. */
export function removalOf([start, end]: Range, source: Source): Range {
  const { text } = source.code;
  const following = /[ \t]*(\r?\n)?([ \t]*\r?\n)?/y;
  following.lastIndex = end;
  const [space, lineEnd, blank = ""] = following.exec(text)!;
  if (!lineEnd) return [start, end + space.length];
  if (!startsLine(start, source)) return [start, end];
  const lineStart = lineStartAt(start, source);
  const above = lineStart === 0 ? "" : text.slice(lineStartAt(lineStart - 1, source), lineStart).trim();
  const isBlankLeftOver = /^$|\{$|^\/\/|\*\/$/.test(above);
  return [lineStart, end + space.length - (isBlankLeftOver ? 0 : blank.length)];
}
