import { portablePath } from "../../project/paths.js";
import type { CheckedFile } from "../check-file.js";
import { rowsOf, type Row } from "./rows.js";

const asMessage = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const asProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

function annotation(file: string, { level, message, ruleId, line, column, endLine, endColumn }: Row): string {
  // GitHub takes columns only for an annotation within one line.
  const columns = (endLine ?? line) === line ? { col: column, endColumn } : {};
  const properties = Object.entries({ file, line, endLine, ...columns, title: ruleId ?? "headgate" })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${asProperty(String(value))}`);
  return `::${level} ${properties.join(",")}::${asMessage(message)}\n`;
}

/** Workflow commands, which GitHub Actions shows beside the lines of a pull request. */
export function github(checked: CheckedFile[], base: string): string {
  return checked.flatMap((it) => rowsOf(it).map((row) => annotation(portablePath(base, it.file), row))).join("");
}
