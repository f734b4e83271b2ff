import type { Hazard, HazardReason } from "../analysis/deferral/hazard.js";
import { quote } from "../analysis/reading/location.js";
import type { Source } from "../analysis/reading/source.js";
import type { Explanation } from "../report.js";

const HAZARDS: Record<HazardReason, (at: string) => string> = {
  "already-running": (at) =>
    `${at} involves promises that already run, and a late handler would turn a rejection into a crash; limit the work where it starts`,
  listens: (at) => `${at} listens for an event that a later start could miss; listen first, then limit the rest`,
  "waits-for-sibling": (at) =>
    `the tasks may wait for one another at ${at}, and would hang under a limit; limit only the work after that wait`,
  staggered: (at) =>
    `${at} staggers the tasks by their index, and a limit would add to the delay; use createLimiter with a rate`,
  batched: (at) => `${at} is batched by tick, and a limit would split the batch; cap the size of the batch instead`,
  deadline: (at) => `${at} runs against a deadline that starts before the tasks do; give each task its own`,
  "shares-state": (at) =>
    `${at} depends on every callback starting before any finishes; check that, then use the limiter`,
  "never-ends": (at) =>
    `the task never leaves ${at}, so those over the limit would never start; limit the work inside the loop`,
  "throws-at-once": (at) =>
    `an error from ${at} would reach another handler as a rejection; check that, then use the limiter`,
  "caller-goes-on": () =>
    "the caller goes on before the result arrives, and late tasks would see what it changes; await the result first",
  "past-cleanup": () =>
    "a `finally` or `using` cleans up before the result arrives, and so before late tasks start; await the result first",
};

export function explainHazard({ reason, at }: Hazard, source: Source): Explanation {
  return { text: HAZARDS[reason](quote(at, source)), help: `held-back.md#${reason}`, related: [] };
}
