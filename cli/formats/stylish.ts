import picocolors from "picocolors";
import { counted } from "../../project/wording.js";
import type { CheckedFile } from "../check-file.js";
import { printable } from "../outcome.js";
import { rowsOf, type Row } from "./rows.js";

type Colours = ReturnType<typeof picocolors.createColors>;

function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? !/^(?:0|false)$/.test(FORCE_COLOR) : !!stream.isTTY && !NO_COLOR && TERM !== "dumb";
  return picocolors.createColors(isWanted);
}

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

/** The layout of ESLint's default format, which terminals, editors and CI problem matchers know how to read. */
export function stylish(checked: CheckedFile[], stream: NodeJS.WriteStream): string {
  const colours = coloursFor(stream);
  const listed = checked.map((it) => ({ file: it.file, rows: rowsOf(it) })).filter(({ rows }) => rows.length > 0);
  if (listed.length === 0) return "";

  const all = listed.flatMap(({ rows }) => rows);
  const errors = all.filter(({ level }) => level === "error").length;
  const fixable = all.filter(({ fix }) => fix).length;
  const totals = [
    `✖ ${counted(all.length, "problem")} (${counted(errors, "error")}, ${counted(all.length - errors, "warning")})`,
    ...(fixable > 0 ? [`  ${fixable} can be fixed with --fix.`] : []),
  ];
  const sections = listed.map(({ file, rows }) => `${colours.underline(printable(file))}\n${table(rows, colours)}\n`);
  return `\n${sections.join("")}${colours.bold((errors > 0 ? colours.red : colours.yellow)(totals.join("\n")))}\n\n`;
}
