import type { Node } from "../syntax/expressions.js";
import type { Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";

/** Whose a limiter is. One that each task makes or brings for itself limits nothing. */
export interface Limiter {
  /** Where it comes into being, or the parameter that brings it. */
  madeAt?: Location;
  /** In a function's summary: it belongs to the object that the function is called on, or to this argument. */
  heldBy?: "this" | number;
}

/** What it costs to evaluate something that the fan-out then waits for. It is plain data. */
export type Work =
  | { kind: "none" }
  /** It only lets time pass. */
  | { kind: "sleeps" }
  | ({ kind: "limited" } & Limiter)
  /** It starts work that nothing limits. A callee that cannot be seen is taken to do so. */
  | { kind: "starts" };

export const NONE: Work = { kind: "none" };
export const SLEEPS: Work = { kind: "sleeps" };
export const STARTS: Work = { kind: "starts" };

export function limitedBy(limiter: Limiter): Work {
  return { kind: "limited", ...limiter };
}

export function isWithin(place: Location | undefined, code: Node, source: Source): boolean {
  return place?.file === source.path && code.range[0] <= place.range[0] && place.range[1] <= code.range[1];
}

export function isUnlimited({ kind }: Work): boolean {
  return kind === "starts";
}

function weightOf(work: Work): number {
  // The more likely a limiter is to be the task's own, the less it proves.
  if (work.kind === "limited") return work.madeAt || work.heldBy !== undefined ? 3 : 2;
  return { none: 0, sleeps: 1, starts: 4 }[work.kind];
}

export function heaviest(works: Work[]): Work {
  return works.reduce((most, work) => (weightOf(work) > weightOf(most) ? work : most), NONE);
}

/** Like `heaviest`, but stops at the first work with no limit: each further part may cost another file. */
export function heaviestOf<Part>(parts: Part[], workOf: (part: Part) => Work): Work {
  let most = NONE;
  for (const part of parts) {
    most = heaviest([most, workOf(part)]);
    if (isUnlimited(most)) break;
  }
  return most;
}
