import { isAbsolute } from "node:path";
import { isWithin } from "../../project/paths.js";
import type { Counts } from "../../project/trace/records.js";
import { counted } from "../../project/wording.js";
import { printable } from "../outcome.js";
import { shownPath } from "../run.js";
import type { Measured, Position, TraceFinding, TraceReport, Verdict } from "./findings.js";
import { patchAdvice } from "./patch-advice.js";
import type { Ending } from "./run-traced.js";

/** Up to 110 characters that end at a space, or else one long word. */
const WRAPPED_LINE = /\S.{0,109}(?=\s|$)|\S+/gs;
const MOST_ROWS = 20;
const HEADINGS = ["Place", "Longest list", "Calls", "In flight", "Verdict"];
const NUMBER_COLUMNS = [1, 2];

const VERDICTS: Record<Verdict, string> = {
  fixed: "fixed",
  fixable: "can be fixed",
  "held-back": "held back",
  limited: "already limited",
  "other-shape": "not a shape that we fix",
  unchecked: "not checked",
};

const UNSEEN_HEAP = [
  "A heap ran out while no wide call was open. Tasks that take their memory before their first `await` can do that",
  "before `Promise.all` is called. Trace a smaller input, with which the program gets that far.",
];

function placeOf({ file, line, column }: Position): string {
  return `${isAbsolute(file) && isWithin(process.cwd(), file) ? shownPath(file) : file}:${line}:${column}`;
}

function inFlightOf({ files, sockets, processes, timers }: Counts): string {
  const parts = [
    files > 0 && counted(files, "file"),
    sockets > 0 && counted(sockets, "socket"),
    processes > 0 && counted(processes, "process", "processes"),
    timers > Math.max(files, sockets, processes) && counted(timers, "timer"),
  ];
  return parts.filter(Boolean).join(", ") || "nothing";
}

function notesOn(finding: TraceFinding): string[] {
  const { package: dependency, calledFrom, poolTimedOut, openAtEnd, reason = "", cures } = finding;
  const name = dependency && [dependency.name, dependency.version].filter(Boolean).join(" ");
  const notes = [
    name && `In ${name}${calledFrom ? `, called from ${placeOf(calledFrom)}` : ""}.`,
    poolTimedOut && "It failed for want of a connection.",
    openAtEnd && "It was open when the trace of its process broke off.",
    // The cures of a fixed call follow the table, with its new line.
    ...[reason, ...(finding.verdict === "fixed" ? [] : cures)].flatMap((text) => text.match(WRAPPED_LINE) ?? []),
    ...patchAdvice(finding),
  ];
  return notes.filter((note) => typeof note === "string");
}

function rowsOf(findings: TraceFinding[]): string[] {
  const cells = findings.map((finding) => {
    const { longest, calls, inFlight, verdict } = finding;
    return [printable(placeOf(finding)), `${longest}`, `${calls}`, inFlightOf(inFlight), VERDICTS[verdict]];
  });
  const widths = HEADINGS.map((heading, column) =>
    Math.max(heading.length, ...cells.map((row) => row[column]!.length)),
  );
  const padded = (cell: string, column: number) =>
    NUMBER_COLUMNS.includes(column) ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!);
  const lineOf = (row: string[]) => row.map(padded).join("  ").trimEnd();
  const rows = findings.flatMap((each, index) => [lineOf(cells[index]!), ...notesOn(each).map((note) => `  ${note}`)]);
  return [lineOf(HEADINGS), ...rows];
}

function endingOf({ exitCode, interrupted }: Ending): string {
  if (interrupted) return "The command was interrupted.";
  return exitCode === null ? "The command was ended by a signal." : `The command exited with code ${exitCode}.`;
}

function listOf(measured: Measured): string {
  return `${counted(measured.longest, "item")}, at ${placeOf(measured)}, with ${inFlightOf(measured.inFlight)} in flight`;
}

function nothingWide({ others: [widest], longest }: TraceReport): string {
  if (widest) return `No call got wide. The longest list had ${listOf(widest)}.`;
  return `No call got wide. ${longest > 0 ? `The longest list had ${counted(longest, "item")}` : "No list was seen"}.`;
}

/** A rate limit or a small pool can fail a list that is too short to count as wide. */
function lowerThreshold({ run, others }: TraceReport, maxItems: number): string[] {
  if (!run || run.exitCode === 0 || run.interrupted) return [];
  const busiest = ({ inFlight }: Measured): number => Math.max(inFlight.files, inFlight.sockets, inFlight.processes);
  const [widest] = others.filter(({ longest }) => longest <= maxItems).sort((a, b) => busiest(b) - busiest(a));
  if (!widest) return [];
  return [
    `A list of up to ${maxItems} items is not taken for wide, but can be too much for a rate limit or a small pool.`,
    `--max-items N lowers that threshold: try --max-items ${Math.floor(widest.longest / 2)} for the call at ${placeOf(widest)}.`,
  ];
}

function summaryOf({ findings, others: [other] }: TraceReport, maxItems: number): string[] {
  const fixed = findings.filter(({ verdict }) => verdict === "fixed").length;
  const fixable = findings.filter((each) => each.verdict === "fixable" && !each.package && !each.reason).length;
  const parts = [
    `${counted(findings.length, "call")} got wide.`,
    findings.length > MOST_ROWS && `The first ${MOST_ROWS} are shown, and --format json gives all.`,
    fixed > 0 && `Fixed ${fixed}.`,
    fixable > 0 && `${fixable} can be fixed with --fix.`,
  ];
  const passedOver =
    other && other.longest > maxItems ? [`The longest list that was not wide had ${listOf(other)}.`] : [];
  return [parts.filter(Boolean).join(" "), ...passedOver];
}

export function table(report: TraceReport, maxItems: number): string {
  const { run, findings } = report;
  const body =
    findings.length === 0
      ? [nothingWide(report)]
      : [...rowsOf(findings.slice(0, MOST_ROWS)), "", ...summaryOf(report, maxItems)];
  const isUnexplained = run?.outOfHeap && !findings.some(({ openAtEnd }) => openAtEnd);
  const hint = isUnexplained ? UNSEEN_HEAP : findings.length === 0 ? lowerThreshold(report, maxItems) : [];
  return ["", ...body, ...(run ? [endingOf(run)] : []), ...hint].map((line) => `${printable(line)}\n`).join("");
}
