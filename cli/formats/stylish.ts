import type { CheckedFile } from "../check-file.js";
import { printable } from "../outcome.js";
import { coloursFor, type Colours } from "./colours.js";
import { rowsOf, type Row } from "./rows.js";
import { terminal } from "./terminal.js";
import { totals, type Asked } from "./totals.js";

function table(rows: Row[], { dim, red, yellow }: Colours): string {
  const placeOf = ({ line, column }: Row) => `${line}:${column}`;
  const placeWidth = rows.reduce((widest, row) => Math.max(widest, placeOf(row).length), 0);
  const levelWidth = rows.reduce((widest, { level }) => Math.max(widest, level.length), 0);
  const lines = rows.map((row) => {
    const level = (row.level === "error" ? red : yellow)(row.level.padEnd(levelWidth));
    const cells = [dim(placeOf(row).padEnd(placeWidth)), level, printable(row.message), row.ruleId && dim(row.ruleId)];
    return `  ${cells.filter(Boolean).join("  ")}\n`;
  });
  return lines.join("");
}

/** The layout of ESLint's default format, which editors and CI problem matchers know how to read. */
function piped(checked: CheckedFile[], colours: Colours): string {
  const listed = checked.map((it) => ({ file: it.file, rows: rowsOf(it) })).filter(({ rows }) => rows.length > 0);
  const sections = listed.map(({ file, rows }) => `${colours.underline(printable(file))}\n${table(rows, colours)}\n`);
  return sections.length > 0 ? `\n${sections.join("")}` : "";
}

export function stylish(checked: CheckedFile[], asked: Asked, stream: NodeJS.WriteStream): string {
  const colours = coloursFor(stream);
  const list = stream.isTTY ? terminal(checked, stream.columns, colours) : piped(checked, colours);
  return list + totals(checked.flatMap(rowsOf), asked, !!stream.isTTY, colours);
}
