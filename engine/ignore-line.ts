import { coversNextLine } from "../rewrite/line-comments.js";
import type { Edit } from "./vocabulary.js";

interface Piece {
  range: [start: number, end: number];
  value: string;
}

/** A parsed file. The offsets count in `text`. */
export interface Code {
  text: string;
  ast: { tokens: readonly Piece[]; comments: readonly Piece[] };
}

/** The `headgate-ignore` comment that silences a finding, placed where it changes nothing else. */
export function ignoreLine(code: Code, { start }: { start: number }, reason: string): Edit {
  return commentAbove(code, start, `headgate-ignore: ${asCommentText(reason)}`);
}

/** The comment that silences a file. It goes below the header, since tools look for their pragmas in the first comment. */
export function ignoreFile(code: Code, reason: string): Edit {
  return commentAbove(code, code.ast.tokens[0]!.range[0], `headgate-ignore-file: ${asCommentText(reason)}`);
}

function commentAbove(code: Code, offset: number, comment: string): Edit {
  const lineStart = placeForLine(code, startOfLine(code.text, offset));
  return lineStart === undefined ? insertion(offset, `/* ${comment} */ `) : lineComment(code, lineStart, comment);
}

/** Above the comments that must stay next to the line, provided that no code shares a line with them. */
function placeForLine(code: Code, lineStart: number): number | undefined {
  if (!canStartLine(code, lineStart)) return undefined;
  const directive = directiveAbove(code, lineStart);
  if (!directive) return lineStart;
  const above = startOfLine(code.text, directive.range[0]);
  const hasCode = code.ast.tokens.some(({ range }) => range[1] > above && range[0] < lineStart);
  return hasCode ? undefined : placeForLine(code, above);
}

/** Not where a new line would become part of a template, JSX text, a comment or a component's markup. */
function canStartLine({ text, ast }: Code, lineStart: number): boolean {
  const firstVisible = lineStart + indentationAt(text, lineStart).length;
  const pieces = [...ast.tokens, ...ast.comments];
  return (
    pieces.some(({ range }) => range[0] === firstVisible) &&
    !pieces.some(({ range }) => range[0] < lineStart && lineStart <= range[1])
  );
}

/** A comment such as `@ts-expect-error`, which must stay next to its line. */
function directiveAbove({ text, ast }: Code, lineStart: number): Piece | undefined {
  if (lineStart === 0) return undefined;
  const lineAbove = startOfLine(text, lineStart - 1);
  return ast.comments.find(
    (comment) => lineAbove < comment.range[1] && comment.range[1] < lineStart && coversNextLine(comment),
  );
}

function lineComment({ text }: Code, lineStart: number, comment: string): Edit {
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  return insertion(lineStart, `${indentationAt(text, lineStart)}// ${comment}${lineEnd}`);
}

/** One line, with nothing in it that ends a comment or a component's script. */
function asCommentText(reason: string): string {
  return reason
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/\*(?=\/)|<(?=\/script|!--)/gi, "$& ")
    .trim();
}

function startOfLine(text: string, offset: number): number {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  return start === 0 && text.startsWith("\uFEFF") ? Math.min(offset, 1) : start;
}

function indentationAt(text: string, lineStart: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart))![0];
}

function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}
