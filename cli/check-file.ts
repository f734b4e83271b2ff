import { check, fix, mayReport } from "../engine/engine.js";
import type { Finding, Report, Source } from "../engine/vocabulary.js";
import { readSource } from "../project/source-file.js";
import type { CheckCommand } from "./arguments.js";

/** Why a file that may hold a call could not be judged. */
export interface Fault {
  message: string;
  line: number;
  column: number;
}

export interface Change {
  before: Buffer;
  after: Buffer;
  /** The number of calls that it rewrites. */
  rewritten: number;
}

export interface CheckedFile {
  file: string;
  findings: Finding[];
  /** The text that the findings' places count in. It is kept only with a finding or a change. */
  text?: string;
  fault?: Fault;
  isGenerated?: boolean;
  change?: Change;
}

/** Findings carry their edits only for `json`, the one format that prints them, or where no format is given. */
export type Settings = Pick<CheckCommand, "mode" | "ruleOptions"> & Partial<Pick<CheckCommand, "format">>;

const encodingFault = (cause: string, { line, column } = { line: 1, column: 1 }): Fault => ({
  message: `The file was left alone, because ${cause}. Save it as UTF-8.`,
  line,
  column,
});

function parseFault({ skipped }: Report, isLegacy: boolean): Fault | undefined {
  if (skipped?.reason !== "unparsable") return undefined;
  const { message, line, column } = skipped;
  if (isLegacy) return encodingFault(`it is not UTF-8 and does not parse (${message})`, skipped);
  return { message: `Parsing error: ${message}`, line, column };
}

/** Reads and checks one file, and works out its fix, but writes nothing. It throws if the file cannot be read. */
export function checkFile(file: string, { mode, ruleOptions, format = "json" }: Settings): CheckedFile {
  const read = readSource(file);
  if (read.kind === "refused") throw new Error(read.cause);
  if (read.kind === "unreadable") return { file, findings: [], fault: encodingFault(read.cause) };
  if (!mayReport(read.text)) return { file, findings: [] };

  const source: Source = {
    path: file,
    text: read.text,
    projectRoot: process.cwd(),
    options: ruleOptions,
    withoutEdits: format !== "json",
  };
  const unchanged = (report: Report): CheckedFile => ({
    file,
    findings: report.findings,
    text: report.findings.length > 0 ? read.text : undefined,
    fault: parseFault(report, read.isLegacy),
    isGenerated: report.skipped?.reason === "generated",
  });
  if (mode === "report") return unchanged(check(source));

  const fixed = fix(source);
  if (fixed.text === read.text) return unchanged(fixed);
  const after = read.encode(fixed.text);
  if (!after) {
    const fault = encodingFault("it is not UTF-8 and the fix involves text that is not ASCII");
    return { ...unchanged(check(source)), fault };
  }
  const change = { before: read.bytes, after, rewritten: fixed.rewritten };
  if (mode === "fix" || fixed.findings.length === 0)
    return { file, findings: fixed.findings, text: fixed.text, change };
  // A patch leaves the file as it is, so what it would not fix is shown where it stands today.
  return { file, findings: check(source).findings.filter((finding) => !finding.fix), text: read.text, change };
}
