import type { Deferral } from "../deferral/hazard.js";
import { deferralOf } from "../deferral/is-safe-to-defer.js";
import type { Source } from "../reading/source.js";
import type { Producer } from "./fan-out.js";
import type { Site } from "./site.js";

/** Hazards that lie in what becomes of the result, which a suggestion leaves to its reviewer. */
const ABOUT_THE_CALLER = new Set(["caller-goes-on", "throws-at-once"]);

/** Why no limit at all would be safe for these tasks, however it was written. */
export function hazardOfTasks(
  site: Site,
  producers: Producer[],
  source: Source,
): Extract<Deferral, { kind: "unsafe" }> | undefined {
  return producers
    .map((producer) => deferralOf(site, producer, source))
    .filter((deferral) => deferral.kind === "unsafe")
    .find(({ reason }) => !ABOUT_THE_CALLER.has(reason));
}
