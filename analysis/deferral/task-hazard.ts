import type { Deferral } from "../safety/hazard.js";
import { deferralOf } from "../safety/is-safe-to-defer.js";
import type { Source } from "../syntax/source.js";
import type { Producer } from "../fan-out/fan-out.js";
import type { Site } from "../fan-out/site.js";

/** Many sites may share a list with many producers. Past this many, a site gets advice and no suggestion. */
export const MAX_PRODUCERS = 20;

/** Hazards that lie in what becomes of the result, which a suggestion leaves to its reviewer. */
const ABOUT_THE_CALLER = new Set(["not-awaited", "caller-goes-on", "throws-at-once"]);

/** Whether no limit at all would be safe, however it was written. */
export function isAboutTasks(deferral: Deferral): deferral is Extract<Deferral, { kind: "unsafe" }> {
  return deferral.kind === "unsafe" && !ABOUT_THE_CALLER.has(deferral.reason);
}

export function hazardOfTasks(
  site: Site,
  producers: Producer[],
  source: Source,
): Extract<Deferral, { kind: "unsafe" }> | undefined {
  const deferral = deferralOf(site, producers.slice(0, MAX_PRODUCERS), source);
  return isAboutTasks(deferral) ? deferral : undefined;
}
