// The report for a person at a terminal: the highest risk first, each with its code.
import { append } from "../../analysis/syntax/definitions.js";
import type { Related } from "../../engine/vocabulary.js";
import { sentencesOf } from "../../eslint-plugin/messages/headline.js";
import { readText } from "../../project/disk.js";
import { byRisk } from "../../project/risk.js";
import type { CheckedFile } from "../check-file.js";
import { printable } from "../outcome.js";
import { shownPath } from "../run.js";
import type { Colours } from "./colours.js";
import { frame, type Span } from "./frame.js";
import { rowsOf, type Row } from "./rows.js";

const SHOWN_IN_FULL = 20;
const COLUMNS = { least: 60, usual: 100, most: 140 };

interface Item {
  file: string;
  row: Row;
}

/** What could not be checked comes before all that has a risk. */
function byUrgency({ row: left }: Item, { row: right }: Item): number {
  if (!left.risk || !right.risk) return Number(!right.risk) - Number(!left.risk);
  return byRisk(left.risk, right.risk) || Number(right.level === "error") - Number(left.level === "error");
}

const placeOf = ({ file, row }: Item): string => `${printable(shownPath(file))}:${row.line}:${row.column}`;

function paint(text: string, { risk }: Row, { red, yellow, cyan }: Colours): string {
  return (risk === "low" ? cyan : risk === "medium" ? yellow : red)(text);
}

function wrapped(text: string, columns: number): string[] {
  const rows: string[] = [];
  for (const word of printable(text).split(" ")) {
    if (rows.length > 0 && rows.at(-1)!.length + word.length < columns) rows[rows.length - 1] += ` ${word}`;
    else rows.push(word);
  }
  return rows;
}

function spanOf({ location: { start, end }, message }: Related): Span {
  return {
    line: start.line,
    start: start.column,
    end: end.line === start.line ? end.column : Infinity,
    label: message,
  };
}

function ownSpanOf({ line, column, endLine, endColumn = column, call }: Row): Span {
  return {
    line,
    start: column - 1,
    end: endLine === line ? endColumn - 1 : column,
    goesOn: call && call.endLine > line,
  };
}

/** A place that a message cites is no note here, where its code is shown. */
function partsOf({ message, advice }: Row): { headline: string; notes: string[]; help?: string } {
  const [headline = "", ...rest] = sentencesOf(message);
  const help = advice ?? rest.at(-1);
  return { headline, help, notes: rest.filter((sentence) => sentence !== help && !/^See .*:\d+$/.test(sentence)) };
}

/** Gives a file's lines, as the places in the findings count them. */
function lineReader(checked: CheckedFile[]): (file: string) => string[] {
  const texts = new Map(checked.map(({ file, text }) => [file, text?.replace(/^\uFEFF/, "")]));
  const lines = new Map<string, string[]>();
  return (file) => {
    if (!lines.has(file)) lines.set(file, (texts.get(file) ?? readText(file))?.split(/\r\n|[\r\n\u2028\u2029]/) ?? []);
    return lines.get(file)!;
  };
}

function inFull(item: Item, linesOf: (file: string) => string[], columns: number, colours: Colours): string[] {
  const { file, row } = item;
  const { bold, dim, green } = colours;
  const { headline, notes, help } = partsOf(row);
  const spans = new Map([[file, [ownSpanOf(row)]]]);
  for (const related of row.related ?? []) {
    const span = spanOf(related);
    const same = spans
      .get(related.location.file)
      ?.find((it) => it.line === span.line && it.start === span.start && it.end === span.end);
    if (same) same.label = [same.label, span.label].filter(Boolean).join(". ");
    else append(spans, related.location.file, span);
  }
  const frames = [...spans].flatMap(([other, some]) => {
    const title = other === file ? [] : [`  ${dim(`${printable(shownPath(other))}:${some[0]!.line}`)}`];
    return [...title, ...frame(linesOf(other), some, columns, colours)];
  });
  const labelled = (label: string, text: string, colour: Colours["dim"]) =>
    wrapped(`${text}.`, columns - 8).map((part, index) => `  ${index === 0 ? colour(label) : "     "} ${part}`);

  const tags = [row.level === "warning" && "warning", row.fix && "fixable"].filter(Boolean).join(", ");
  const rating = paint(bold(row.risk ? `${row.risk} risk` : row.level), row, colours);
  return [
    `${placeOf(item)}  ${rating}${tags && dim(`  ${tags}`)}`,
    ...wrapped(`${headline}.`, columns).map(bold),
    "",
    ...frames,
    "",
    ...(notes.length > 0 ? labelled("note:", notes.join(". "), dim) : []),
    ...(help ? [...labelled("help:", help, green), ""] : []),
  ];
}

function inOneLine(item: Item, columns: number, colours: Colours): string {
  const [place, rating] = [placeOf(item), item.row.risk ?? item.row.level];
  const characters = [...printable(`${partsOf(item.row).headline}.`)];
  // After a long path, a line that wraps says more than a few words would.
  const room = Math.max(columns - place.length - rating.length - 4, COLUMNS.least);
  const headline = characters.length > room ? [...characters.slice(0, room - 1), "…"] : characters;
  return `${place}  ${paint(rating, item.row, colours)}  ${headline.join("")}`;
}

export function terminal(checked: CheckedFile[], terminalColumns: number | undefined, colours: Colours): string {
  const items = checked.flatMap((it) => rowsOf(it).map((row) => ({ file: it.file, row }))).sort(byUrgency);
  if (items.length === 0) return "";
  const columns = Math.min(Math.max(terminalColumns || COLUMNS.usual, COLUMNS.least), COLUMNS.most);
  const linesOf = lineReader(checked);
  const full = items.slice(0, SHOWN_IN_FULL).flatMap((item) => inFull(item, linesOf, columns, colours));
  const rest = items.slice(SHOWN_IN_FULL).map((item) => inOneLine(item, terminalColumns || columns, colours));
  const more =
    rest.length > 0 ? [colours.dim(`And ${rest.length} more. Name a file to see its code.`), ...rest, ""] : [];
  return `${["", ...full, ...more].join("\n")}\n`;
}
