import type { Location } from "../syntax/location.js";

export type HazardReason =
  | "already-running"
  | "listens"
  | "waits-for-sibling"
  | "staggered"
  | "batched"
  | "pipelined"
  | "deadline"
  | "timed-transaction"
  | "event-data"
  | "stops-items"
  | "shares-state"
  | "repeated-key"
  | "side-by-side"
  | "loop-state"
  | "changes-list"
  | "closes-resource"
  | "drains"
  | "never-ends"
  | "throws-at-once"
  | "not-awaited"
  | "caller-goes-on"
  | "past-cleanup";

/** Something that may behave differently if a callback starts later. */
export interface Hazard {
  reason: HazardReason;
  at: Location;
  /** The other half of a hazard that takes two. */
  other?: Location;
}

export type Deferral =
  | { kind: "safe" }
  /** The callback's body cannot be seen, and is taken to start independent work. */
  | { kind: "unknown" }
  | ({ kind: "unsafe" } & Hazard);
