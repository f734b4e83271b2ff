import type { Source } from "../reading/source.js";
import type { FanOut } from "./fan-out.js";
import { findFanOut } from "./find-fan-out.js";
import type { Site } from "./site.js";

/** The fan-out that a site waits for, and how it could be rewritten. */
export function fanOutAt(site: Site, source: Source): FanOut {
  return findFanOut(site.argument, source);
}
