// Between the text of a draft and the lines that layout works on.
import type { Source } from "../../analysis/syntax/source.js";
import { countBefore } from "../../analysis/syntax/tree.js";
import { coversOneLine } from "../line-comments.js";
import type { Draft } from "../draft.js";
import { indentAt, lineStartAt, styleOf } from "../file-style.js";
import { arrange, moved } from "./arrange.js";
import { lineOf, type Line } from "./lines.js";
import type { List } from "./split-list.js";

/** Some new text, and where it stood: that line's indentation is what its other lines are relative to. */
export interface Taken {
  text: string;
  from: number;
}

/** The spaces in JSX are text, and its lines have no telling ends. */
export function canReflow(text: string): boolean {
  return !/<\/[\w>]|\/>/.test(text.replace(/"[^"\n]*"|'[^'\n]*'|`[^`]*`/g, ""));
}

/** Whether a comment such as `@ts-expect-error` covers the line at a position. */
export function isUnderDirective(position: number, source: Source): boolean {
  const { comments } = source.code.ast;
  const { line } = source.code.getLocFromIndex(position);
  const index = countBefore(comments, position);
  return [comments[index - 1], comments[index]].some(
    (comment) =>
      comment && line - 1 <= comment.loc.end.line && comment.loc.start.line <= line && coversOneLine(comment),
  );
}

export function linesOf({ text, from }: Taken, draft: Draft, source: Source): Line[] {
  return draft.linesIn(indentAt(from, source) + text).map((line) => {
    const [indent] = /^[ \t]*/.exec(line)!;
    return lineOf(indent, line.slice(indent.length), styleOf(source));
  });
}

/** The first line goes without its indentation. */
export function textOf(lines: Line[], source: Source): string {
  return lines.map(({ indent, text }, index) => (index > 0 ? indent : "") + text).join(styleOf(source).lineEnd);
}

export function moveTo(indent: string, taken: Taken, draft: Draft, source: Source): string {
  if (!canReflow(taken.text)) return draft.reindent(taken.text, indentAt(taken.from, source), indent);
  return textOf(moved(linesOf(taken, draft, source), indent, styleOf(source)), source);
}

/** A bracketed list in place of a range of the file. The code around it stays, and counts only for its width. */
export function layOutList(
  list: Omit<List, "indent">,
  [start, end]: [start: number, end?: number],
  source: Source,
): string {
  const style = styleOf(source);
  const indent = indentAt(start, source);
  const before = " ".repeat(Math.min(style.width, Math.max(0, start - lineStartAt(start, source) - indent.length)));
  const after = end === undefined ? style.semicolon : restOfLine(end, source);
  const text = textOf(arrange({ ...list, indent, head: before + list.head, tail: list.tail + after }, style), source);
  return text.slice(before.length, text.length - after.length);
}

/** What follows a position, up to where the line ends or could break. */
function restOfLine(position: number, source: Source): string {
  const rest = source.code.text.slice(position, position + styleOf(source).width);
  return /^(?:(?!\s*\/\/)(?:\(\)|[^\r\n(]))*\(?/.exec(rest)![0];
}
