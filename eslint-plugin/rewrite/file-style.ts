import type { TSESTree } from "@typescript-eslint/utils";
import { cached, type Source } from "../analysis/reading/source.js";
import { countBefore } from "../analysis/reading/tree.js";
import type { Range } from "./draft.js";

export interface FileStyle {
  lineEnd: string;
  indentUnit: string;
  quote: string;
  semicolon: ";" | "";
  /** The space in `{ name }`. */
  bracePadding: " " | "";
}

/** The start of a file shows its style, and a large file need not be read to its end. */
const SAMPLE_TOKENS = 400;

export function styleOf(source: Source): FileStyle {
  return detectStyle(source.code.ast, source);
}

const detectStyle = cached((program: TSESTree.Program, source: Source): FileStyle => {
  const { text } = source.code;
  const tokens = program.tokens!.slice(0, SAMPLE_TOKENS);
  const sample = text.slice(0, tokens.at(-1)?.range[1]);
  const quotes = tokens.filter(({ type }) => type === "String").map(({ value }) => value[0]);
  const singles = quotes.filter((quote) => quote === "'").length;
  const endsStatement = (token: TSESTree.Token, index: number): boolean => {
    const next = tokens[index + 1];
    return token.value === ";" && (token.loc.start.line === tokens[index - 1]?.loc.end.line || !next);
  };
  const semicolons = tokens.filter(endsStatement).length;
  const statements = tokens.filter(({ value }) => /^(const|let|var|return|import|throw)$/.test(value)).length;
  return {
    lineEnd: /\r?\n/.exec(text)?.[0] ?? "\n",
    indentUnit: /^([ \t]*)\S.*[{([]\r?\n\1(\t| +)[^\s*]/m.exec(sample)?.[2] ?? "  ",
    quote: singles * 2 > quotes.length ? "'" : '"',
    semicolon: semicolons > 0 && semicolons * 2 >= statements ? ";" : "",
    bracePadding: /\b(import|const) \{[\w$]/.test(sample) && !/\b(import|const) \{ /.test(sample) ? "" : " ",
  };
});

/** A string literal in the file's quotes. It is safe in a `<script>` block too. */
export function quoted(value: string, source: Source): string {
  const { quote } = styleOf(source);
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/[\u2028\u2029<]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return quote === '"'
    ? `"${escaped}"`
    : `'${escaped.replace(/\\.|'/g, (part) => (part === "'" ? "\\'" : part === '\\"' ? '"' : part))}'`;
}

export function lineStartAt(position: number, source: Source): number {
  return position - source.code.getLocFromIndex(position).column;
}

export function indentAt(position: number, source: Source): string {
  const indent = /[ \t]*/y;
  indent.lastIndex = lineStartAt(position, source);
  return indent.exec(source.code.text)![0];
}

export function startsLine(position: number, source: Source): boolean {
  return lineStartAt(position, source) + indentAt(position, source).length >= position;
}

export function breaksLine([start, end]: Range, source: Source): boolean {
  return source.code.text.slice(start, end).includes("\n");
}

export function commentsIn([start, end]: Range, source: Source): TSESTree.Comment[] {
  const { comments } = source.code.ast;
  return comments.slice(countBefore(comments, start), countBefore(comments, end));
}

/** Whether code that starts so would continue the line above, if that has no semicolon. */
export function continuesLine(position: number, source: Source): boolean {
  return /[([`+\-/<]/.test(source.code.text[position] ?? "");
}
