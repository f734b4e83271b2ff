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

const APPLIES_TO_NEXT_LINE =
  /^\s*(?:\S*(?:-ignore(?!-)|-next-line|@ts-expect-error|\$Flow\w+)|\S+ ignore (?:next|if|else))\b/;

/** The `headgate-ignore` comment that silences a finding, placed where it changes nothing else. */
export function ignoreLine(code: Code, { start, end }: { start: number; end: number }, reason: string): Edit {
  const comment = `headgate-ignore: ${asCommentText(reason)}`;
  const lineStart = startOfLine(code.text, start);
  if (canStartLine(code, lineStart) && !directiveAbove(code, lineStart)) return lineComment(code, lineStart, comment);

  // A comment silences its own line only where it follows code.
  const [first] = code.ast.tokens.filter(({ range }) => range[1] > lineStart);
  if (first!.range[0] < start) return insertion(start, `/* ${comment} */ `);
  return insertion(startOfLine(code.text, end) === lineStart ? end : first!.range[1], ` /* ${comment} */`);
}

/** The comment that silences a file. It goes below the header, since tools look for their pragmas in the first comment. */
export function ignoreFile(code: Code, reason: string): Edit {
  const comment = `headgate-ignore-file: ${asCommentText(reason)}`;
  let [start] = code.ast.tokens[0]!.range;
  for (let above; (above = directiveAbove(code, startOfLine(code.text, start)));) [start] = above.range;
  const lineStart = startOfLine(code.text, start);
  return canStartLine(code, lineStart) ? lineComment(code, lineStart, comment) : insertion(start, `/* ${comment} */ `);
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
    ({ range, value }) => lineAbove < range[1] && range[1] < lineStart && APPLIES_TO_NEXT_LINE.test(value),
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
