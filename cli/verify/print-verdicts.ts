import type { Undone } from "../../project/trial/undo-trial.js";
import { counted } from "../../project/wording.js";
import { printable } from "../outcome.js";
import { shownPath } from "../run.js";
import type { Call } from "./candidates.js";
import type { Verdicts } from "./verification.js";

const nameOf = (path: string): string => printable(shownPath(path));

export function placeOf({ file, finding }: Call): string {
  return `${nameOf(file.source.path)}:${finding.line}:${finding.column}`;
}

export function quoted(output: string): string[] {
  return output ? output.split("\n").map((line) => `    | ${line}`.trimEnd()) : [];
}

/** The three groups. Places are those in the files as they were. */
export function formatVerdicts({ rejections, fixed, isReachComplete, isFlaky, runs }: Verdicts): string {
  const proven = fixed.filter(({ reach }) => reach === "several");
  const unreached = fixed.filter(({ reach }) => reach !== "several");
  const rejected = rejections.flatMap(({ calls }) => calls);
  const lines = [
    `Rejected (${rejected.length}): left as they were, with a headgate-ignore comment`,
    ...rejections.flatMap(({ calls, reason, output }) => [
      ...calls.map((call) => `  ${placeOf(call)}  ${reason}`),
      ...quoted(output),
    ]),
    "",
    `Proven (${proven.length}): the tests ran them with two or more items, at a limit of 1`,
    ...proven.map(({ call }) => `  ${placeOf(call)}`),
    "",
    `Fixed but not reached (${unreached.length}): the tests say nothing about these`,
    ...unreached.map(
      ({ call, reach }) => `  ${placeOf(call)}${reach === "fewer" ? "  ran with fewer than two items" : ""}`,
    ),
    "",
  ];
  if (unreached.length > 0 && !isReachComplete) {
    lines.push("Whether the tests reach these cannot be seen: the command fails with the probes that would show it.");
  } else if (unreached.length > 0 && fixed.every(({ reach }) => reach === "none")) {
    lines.push(
      "No test was seen to run any fix. That cannot be seen where the code runs in a browser, in a container, or on Node before 20.16.",
    );
  }
  if (isFlaky) lines.push("The tests are flaky: the same code both failed and passed. Only repeated failures counted.");
  return [...lines, `Ran the command ${counted(runs, "time")}.`].join("\n");
}

/** Nothing, for a file that is simply as it was. */
export function describeUndone(undone: Undone): string[] {
  const name = nameOf(undone.path);
  if (undone.outcome === "edit-kept")
    return [`${name} was edited during --verify. It keeps that edit, and is not fixed.`];
  if (undone.outcome !== "left") return [];
  return [
    `${name} changed during --verify and was left as it is, so it may hold a trial fix. Its original is ${undone.backup}`,
  ];
}
