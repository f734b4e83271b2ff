// The lines under a list of reports: how many there are, and what to run next.
import { RISKS } from "../../project/risk.js";
import { counted } from "../../project/wording.js";
import type { CheckCommand } from "../arguments.js";
import type { Colours } from "./colours.js";
import type { Row } from "./rows.js";

export type Asked = Pick<CheckCommand, "mode" | "baseline" | "trace">;

/** With fewer, a team would rather deal with them than keep a list. */
const WORTH_A_BASELINE = 10;

function byRisk(rows: Row[]): string {
  const counts = RISKS.map((risk) => ({ risk, count: rows.filter((row) => row.risk === risk).length }));
  return counts.flatMap(({ risk, count }) => (count > 0 ? `${count} ${risk}` : [])).join(", ");
}

/** As flags to add, so that the user's own paths and options stay. */
function nextSteps(rows: Row[], { mode, baseline, trace }: Asked): [flags: string, effect: string][] {
  // What is still fixable after a fix is what --verify would not keep.
  const fixable = mode === "report" ? rows.filter(({ fix }) => fix) : [];
  const high = fixable.filter(({ risk }) => risk === "high").length;
  const steps: [string, string][] = [];
  if (high > 0 && high < fixable.length)
    steps.push(["--fix --min-risk high", `fix ${counted(high, "call")} of high risk`]);
  if (fixable.length > 0) steps.push(["--fix", `fix ${counted(fixable.length, "call")}`]);
  const isWorthIt = mode === "fix" || rows.length >= WORTH_A_BASELINE;
  if (isWorthIt && baseline === "apply" && !trace && rows.some(({ risk }) => risk)) {
    steps.push([
      "--write-baseline",
      `${mode === "report" ? "" : `in place of --${mode}: `}accept these, and report only new calls`,
    ]);
  }
  return steps;
}

export function totals(rows: Row[], asked: Asked, isTerminal: boolean, colours: Colours): string {
  if (rows.length === 0) return "";
  const errors = rows.filter(({ level }) => level === "error").length;
  const paint = (text: string) => colours.bold((errors > 0 ? colours.red : colours.yellow)(text));
  const problems = `✖ ${counted(rows.length, "problem")} (${counted(errors, "error")}, ${counted(rows.length - errors, "warning")})`;
  if (!isTerminal) {
    const fixable = rows.filter(({ fix }) => fix).length;
    return `${paint(problems + (fixable > 0 ? `\n  ${fixable} can be fixed with --fix.` : ""))}\n\n`;
  }
  const risks = byRisk(rows);
  const steps = nextSteps(rows, asked);
  const width = Math.max(...steps.map(([flags]) => flags.length));
  const lines = steps.map(([flags, effect]) => `  ${colours.bold(flags.padEnd(width))}   ${effect}`);
  const next = steps.length > 0 ? ["Next, run it again with:", ...lines] : [];
  return `${[paint(risks ? `${problems}. By risk: ${risks}.` : problems), ...next].join("\n")}\n\n`;
}
