import type { Undone } from "../../project/trial/undo-trial.js";
import { counted } from "../../project/wording.js";
import { printable } from "../outcome.js";
import { shownPath } from "../run.js";
import type { Call } from "./candidates.js";
import type { Reach } from "./reach-probe.js";
import type { Verdicts } from "./verification.js";

const nameOf = (path: string): string => printable(shownPath(path));

export function placeOf({ file, finding }: Call): string {
  return `${nameOf(file.source.path)}:${finding.line}:${finding.column}`;
}

export function quoted(output: string): string[] {
  return output ? output.split("\n").map((line) => `    | ${line}`.trimEnd()) : [];
}

/** Every fix that is not listed as proven is one of these, so a long list would only bury the rest. */
const MAX_UNREACHED_LINES = 10;

function headline(proven: number, unreached: number, rejected: number): string {
  const fixes = (count: number): string => counted(count, "fix", "fixes");
  const kept = proven + unreached;
  const outcome = kept === 0 ? "no fix was kept" : `the tests pass with ${fixes(kept)}`;
  const proof = kept === 0 ? "" : proven === 0 ? ", but prove none" : `, and prove ${proven}`;
  return `Verdict: ${outcome}${proof}.${rejected > 0 ? ` The tests rejected ${fixes(rejected)}.` : ""}`;
}

function doubts({ fixed, isReachComplete, isFlaky }: Verdicts): string[] {
  const lines: string[] = [];
  if (!isReachComplete && fixed.some(({ reach }) => reach !== "several")) {
    lines.push("Which fixes the tests reach cannot be seen: the command fails with the probes that would show it.");
  } else if (fixed.length > 0 && fixed.every(({ reach }) => reach === "none")) {
    lines.push(
      "No test was seen to run any fix. That cannot be seen where the code runs in a browser, in a container, or on Node before 20.16.",
    );
  }
  if (isFlaky) lines.push("The tests are flaky: the same code both failed and passed. Only repeated failures counted.");
  return lines;
}

/** The verdict, and then the three groups. Places are those in the files as they were. */
export function formatVerdicts(verdicts: Verdicts): string {
  const { rejections, fixed, runs } = verdicts;
  const reached = (wanted: Reach) =>
    fixed.filter(({ reach }) => reach === wanted).map(({ call }) => `  ${placeOf(call)}`);
  const proven = reached("several");
  const unreached = [...reached("fewer").map((line) => `${line}  ran with fewer than two items`), ...reached("none")];
  const unlisted = unreached.length - MAX_UNREACHED_LINES;
  const rejected = rejections.flatMap(({ calls }) => calls);
  return [
    headline(proven.length, unreached.length, rejected.length),
    ...doubts(verdicts),
    "",
    `Rejected (${rejected.length}): left as they were, with a headgate-ignore comment`,
    ...rejections.flatMap(({ calls, reason, output }) => [
      ...calls.map((call) => `  ${placeOf(call)}  ${reason}`),
      ...quoted(output),
    ]),
    "",
    `Proven (${proven.length}): the tests ran them with two or more items, at a limit of 1`,
    ...proven,
    "",
    `Fixed but not reached (${unreached.length}): the tests say nothing about these`,
    ...unreached.slice(0, MAX_UNREACHED_LINES),
    ...(unlisted > 0 ? [`  and ${unlisted} more: every other fix in this change`] : []),
    "",
    `Ran the command ${counted(runs, "time")}.`,
  ].join("\n");
}

export function describeLeftover({ path, backup }: { path: string; backup: string }): string {
  return `${nameOf(path)} was edited during --verify and still holds a trial. Take out the limit of 1, any headgateProbe and the "On trial" comment, or redo your edit on its original, which is ${backup}`;
}

/** Nothing, for a file that is simply as it was. */
export function describeUndone(undone: Undone): string[] {
  const name = nameOf(undone.path);
  if (undone.outcome === "edit-kept")
    return [`${name} was edited during --verify. It keeps that edit, and is not fixed.`];
  if (undone.outcome !== "left") return [];
  if (undone.isMarked) return [describeLeftover(undone)];
  return [
    `${name} changed during --verify and was left as it is, so it may hold a trial fix. Its original is ${undone.backup}`,
  ];
}
