import path from "node:path";
import type { Hazard, HazardReason } from "../../analysis/safety/hazard.js";
import type { Location } from "../../analysis/syntax/location.js";
import type { Source } from "../../analysis/syntax/source.js";
import type { Explanation } from "../report.js";

interface Wording {
  text(at: string, other: string | undefined): string;
  /** What is said beside each of the places. */
  at: string;
  other?: string;
}

const HAZARDS: Record<HazardReason, Wording> = {
  "shares-state": {
    text: (at, other) => {
      const where = other
        ? `${at} and ${other}, and the former can run before a task's first pause and the latter after it`
        : `${at}, and the code there can run both before a task's first pause and after it`;
      return `tasks share state at ${where}, so the result may depend on every callback starting before any finishes; do the early part for all items first`;
    },
    at: "Runs before the task's first pause",
    other: "Touches the same state after a pause",
  },
  "repeated-key": {
    text: (at, other) =>
      `${at} expects two items with one key, and what the second finds there depends on every callback starting before any reaches ${other ?? "it again"}; remove duplicates first, as with [...new Set(items)]`,
    at: "Looks for another item with the same key",
    other: "Changes that entry after a pause",
  },
  "side-by-side": {
    text: (at, other) =>
      `this call runs several times at once, and a limit would change the order in which its tasks reach ${at}${other ? ` and other runs reach ${other}` : ""}; do that for all items first`,
    at: "Runs in the order in which the tasks start",
    other: "Touches the same state",
  },
  "loop-state": {
    text: (at, other) =>
      `${at} would run after the loop, and shares state with ${other ?? "itself"}, which would not; check that, then use the limiter`,
    at: "Would run later",
    other: "Touches the same state in the loop",
  },
  "changes-list": {
    text: (at) => `${at} changes the list while it is being read, and a limiter reads it first; work on a copy`,
    at: "Changes the list",
  },
  "closes-resource": {
    text: (at, other) =>
      `${at} ends what ${other ?? "other tasks"} would still use in a task that starts later; end it once, after all the tasks`,
    at: "Ends a resource that the tasks share",
    other: "Uses that resource",
  },
  drains: {
    text: (at) =>
      `each task drains one shared source at ${at}, as in a worker pool; if the number of workers is the limit, leave it`,
    at: "Takes work from a shared source",
  },
  "already-running": {
    text: (at) =>
      `${at} may involve promises that already run, and a late handler would turn a rejection into a crash; limit the work where it starts`,
    at: "May be a promise that already runs",
  },
  listens: {
    text: (at) => `${at} listens for an event that a later start could miss; listen first, then limit the rest`,
    at: "Listens for an event",
  },
  "waits-for-sibling": {
    text: (at) =>
      `the tasks may wait for one another at ${at}, and could hang under a limit; limit only the work after that wait`,
    at: "Waits for other code",
    other: "Lets a waiting task go on",
  },
  staggered: {
    text: (at) =>
      `${at} staggers the tasks by their index, and a limit would add to the delay; use createLimiter with a rate`,
    at: "Waits longer for each task",
  },
  batched: {
    text: (at) => `${at} is batched by tick, and a limit would split the batch; cap the size of the batch instead`,
    at: "Is batched by tick",
  },
  pipelined: {
    text: (at) =>
      `${at} is batched by tick on one pipelined connection, and a limit would add a round trip for every few commands; send them in chunks instead`,
    at: "Is pipelined",
  },
  deadline: {
    text: (at) => `${at} runs against a deadline that starts before the tasks do; give each task its own`,
    at: "Uses a deadline that the tasks share",
  },
  "timed-transaction": {
    text: (at, other) =>
      `${at} is outside work in a transaction with a time limit, ${other ?? "here"}, and under a limit it could outlast that; move it out of the transaction`,
    at: "Takes longer under a limit",
    other: "Is rolled back when its time is up",
  },
  "event-data": {
    text: (at) =>
      `${at} is valid only during its event, and a task that starts later would find nothing there; take out what the tasks need first`,
    at: "Is valid only during the event",
  },
  "stops-items": {
    text: (at) =>
      `${at} tells each item to stop, and under a limit most would run on until others have stopped; leave it if all must stop at once`,
    at: "Stops the task's item",
  },
  "never-ends": {
    text: (at) =>
      `the task never leaves ${at}, so those over the limit would never start; limit the work inside the loop`,
    at: "Never ends",
  },
  "throws-at-once": {
    text: (at) => `an error from ${at} would reach another handler as a rejection; check that, then use the limiter`,
    at: "May throw before any promise is made",
  },
  "not-awaited": {
    text: () =>
      "the caller goes on before the result arrives, and late tasks would see whatever it changes; await the result first",
    at: "Is not awaited here",
  },
  "caller-goes-on": {
    text: (at) =>
      `the caller goes on to ${at} before the result arrives, and late tasks would see that; await the result first`,
    at: "Runs before late tasks start",
  },
  "past-cleanup": {
    text: () =>
      "a `finally` or `using` cleans up before the result arrives, and so before late tasks start; await the result first",
    at: "Cleans up before late tasks start",
  },
};

export function explainHazard({ reason, at, other }: Hazard, source: Source): Explanation {
  const wording = HAZARDS[reason];
  const second = other && (other.file !== at.file || other.range.join() !== at.range.join()) ? other : undefined;
  const related = [{ location: at, message: wording.at }];
  if (second && wording.other) related.push({ location: second, message: wording.other });
  const text = wording.text(cite(at, source), second && cite(second, source));
  return { text, help: `held-back.md#${reason}`, related };
}

function cite({ quote, file, start }: Location, source: Source): string {
  if (file === source.path) return quote;
  return `${quote} (${path.relative(path.dirname(source.path), file).replaceAll(path.sep, "/")}:${start.line})`;
}
