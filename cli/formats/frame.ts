// Lines of code with labelled spans. The library marks one span at a time, so this asks it once for each.
import { codeFrameColumns } from "@babel/code-frame";
import { printable } from "../outcome.js";
import type { Colours } from "./colours.js";

/** Within one line. Lines count from 1 and columns from 0. */
export interface Span {
  line: number;
  start: number;
  end: number;
  label?: string;
  /** The line after it is shown too. */
  goesOn?: boolean;
}

/** A longer stretch between two spans is left out. */
const MAX_LINES_BETWEEN = 2;
/** How much of a line that is cut still shows before its span. */
const LEAD = 20;
/** These take two columns. So does an emoji, but that is two code units as well. */
const WIDE = /(?=[\0-\uffff])[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303f\uff01-\uff60]/gu;

const shown = (code: string): string => printable(code.replaceAll("\t", "  "));
const columnsOf = (text: string): number => text.replace(WIDE, "__").length;
const wholeCharacters = (text: string): string => text.replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, "");

/** The part of a line that fits, and the span's columns in it. */
function excerpt(code: string, { start, end }: Span, width: number): { text: string; start: number; end: number } {
  const from = Math.min(end, start + LEAD) < width ? 0 : start - LEAD;
  const lead = from > 0 ? "…" : "";
  const upTo = (column: number) => lead + shown(wholeCharacters(code.slice(from, Math.min(column, from + width + 1))));
  const whole = upTo(code.length);
  const text = whole.length > width ? `${wholeCharacters(whole.slice(0, width - 1))}…` : whole;
  const columnOf = (column: number) => columnsOf(text.slice(0, upTo(column).length));
  return { text, start: columnOf(start), end: columnOf(end) };
}

/** The numbers of the lines that the spans are on, and of the few between them. */
function linesToShow(spans: Span[]): number[] {
  const marked = [...new Set(spans.flatMap(({ line, goesOn }) => (goesOn ? [line, line + 1] : line)))].sort(
    (left, right) => left - right,
  );
  return marked.flatMap((line, index) => {
    const between = (marked[index + 1] ?? Infinity) - line - 1;
    return Array.from({ length: between <= MAX_LINES_BETWEEN ? between + 1 : 1 }, (_, after) => line + after);
  });
}

/** The frame's rows, each at most `columns` wide. `lines` are those of the whole file. */
export function frame(lines: string[], spans: Span[], columns: number, colours: Colours): string[] {
  const numbers = linesToShow(spans).filter((line) => line <= lines.length);
  const digits = String(numbers.at(-1)).length;
  const gutter = `> ${"0".repeat(digits)} | `.length;
  const indent = Math.min(...numbers.map((line) => lines[line - 1]!.search(/\S/)).filter((column) => column >= 0));
  const width = columns - gutter;

  /** The row of code, and the rows that mark the span. */
  function draw(span: Span): string[] {
    const moved = { ...span, start: Math.max(span.start - indent, 0), end: Math.max(span.end - indent, 0) };
    const { text, start, end } = excerpt(lines[span.line - 1]!.slice(indent), moved, width);
    const label = printable(span.label ?? "");
    const fitsBeside = end + label.length < width;
    const at = (column: number) => ({ line: span.line, column: column + 1 });
    const forceColor = colours.isColorSupported;
    const options = { startLine: span.line, forceColor, message: fitsBeside ? label : undefined };
    // The library counts code units, and takes the space under a line from the line itself.
    const padded = text + " ".repeat(columnsOf(text) - text.length);
    const rows = codeFrameColumns(padded, { start: at(start), end: at(end) }, options).split("\n");
    const aligned = rows.map((row) => row.replace(" ", " ".repeat(1 + digits - String(span.line).length)).trimEnd());
    if (fitsBeside || !label) return aligned;
    return [
      ...aligned,
      colours.gray("| ".padStart(gutter)) + colours.red(colours.bold(label.padStart(Math.min(end, width)))),
    ];
  }

  return numbers.flatMap((line, index) => {
    const gap = index > 0 && numbers[index - 1] !== line - 1 ? [colours.gray("⋮".padStart(gutter - 1))] : [];
    const here = spans.filter((span) => span.line === line).sort((left, right) => left.start - right.start);
    if (here.length === 0) return [...gap, draw({ line, start: 0, end: 0 })[0]!.replace(">", " ")];
    const drawn = here.map((span) => draw(span));
    return [...gap, ...drawn.flatMap((rows, nth) => (rows[0] === drawn[nth - 1]?.[0] ? rows.slice(1) : rows))];
  });
}
