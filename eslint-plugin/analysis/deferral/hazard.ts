import type { Node } from "../reading/expressions.js";

export type HazardReason =
  | "already-running"
  | "listens"
  | "waits-for-sibling"
  | "staggered"
  | "batched"
  | "deadline"
  | "shares-state"
  | "never-ends"
  | "throws-at-once"
  | "caller-goes-on"
  | "past-cleanup";

/** Something that may behave differently if a callback starts later. */
export interface Hazard {
  reason: HazardReason;
  at: Node;
}

export type Deferral =
  | { kind: "safe" }
  /** The callback's body cannot be seen, and is taken to start independent work. */
  | { kind: "unknown" }
  | ({ kind: "unsafe" } & Hazard);
