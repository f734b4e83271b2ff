import { check, fix, mayReport } from "../engine/engine.js";
import type { Baselined, Finding, Report, Selection, Source } from "../engine/vocabulary.js";
import { readSource } from "../project/source-file.js";
import { isMisnamed } from "../project/source-files.js";
import { TREE_VARIABLE } from "../project/trial/process-tree.js";
import { holdsTrial } from "../project/trial/trial-mark.js";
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
  /** What was said of them, with their lines in the old text. */
  calls: Pick<Finding, "line" | "cures" | "unresolved">[];
  /** The selected calls, in the new text. */
  selection?: Selection;
}

export interface CheckedFile {
  file: string;
  findings: Finding[];
  /** The text that the findings' places count in. It is kept only with a finding or a change. */
  text?: string;
  fault?: Fault;
  isGenerated?: boolean;
  baselined?: Baselined;
  change?: Change;
}

/** Findings carry their edits only for `json`, the one format that prints them, or where no format is given. */
export interface Settings
  extends Pick<CheckCommand, "mode" | "ruleOptions">, Partial<Pick<CheckCommand, "format" | "baseline">> {
  /** By file, in the text that it has on disk. A file that is not among these is checked whole. */
  selections?: ReadonlyMap<string, Selection>;
}

/** What the engine is to be given for a file. Every step of the command asks here, so that all keep to the same calls. */
export function sourceOf(path: string, text: string, { ruleOptions, baseline, selections }: Settings): Source {
  const withoutBaseline = baseline === "ignore";
  return {
    path,
    text,
    projectRoot: process.cwd(),
    options: ruleOptions,
    withoutBaseline,
    withUnresolved: true,
    ...selections?.get(path),
  };
}

/** For a second look at files, once their changes are written. */
export function settingsAfter(written: Pick<CheckedFile, "file" | "change">[], settings: Settings): Settings {
  const selections = new Map(settings.selections);
  for (const { file, change } of written) if (change?.selection) selections.set(file, change.selection);
  return { ...settings, mode: "report", selections };
}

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
export function checkFile(file: string, settings: Settings): CheckedFile {
  const { mode, format = "json" } = settings;
  const read = readSource(file);
  if (read.kind === "refused") throw new Error(isMisnamed(file) ? "its name is not UTF-8. Rename it." : read.cause);
  if (read.kind === "unreadable") return { file, findings: [], fault: encodingFault(read.cause) };
  // An editor may save a trial again after its journal is gone. Only the command under trial may meet one.
  if (holdsTrial(read.text) && !process.env[TREE_VARIABLE])
    throw new Error("it still holds a trial of --verify. Restore its calls from git, and delete the trial's comment.");
  if (!mayReport(read.text)) return { file, findings: [] };

  const source = { ...sourceOf(file, read.text, settings), withoutEdits: format !== "json" };
  const unchanged = (report: Report): CheckedFile => ({
    file,
    findings: report.findings,
    text: report.findings.length > 0 ? read.text : undefined,
    fault: parseFault(report, read.isLegacy),
    baselined: report.baselined,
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
  const calls = fixed.rewrittenFindings.map(({ line, cures, unresolved }) => ({ line, cures, unresolved }));
  const change = { before: read.bytes, after, calls, rewritten: fixed.rewritten, selection: fixed.selection };
  const { baselined } = fixed;
  if (mode === "fix" || fixed.findings.length === 0)
    return { file, findings: fixed.findings, text: fixed.text, baselined, change };
  // A patch leaves the file as it is, so what it would not fix is shown where it stands today.
  return {
    file,
    findings: check(source).findings.filter((finding) => !finding.fix),
    text: read.text,
    baselined,
    change,
  };
}
