// What a function does that matters if it starts later. It is plain data, so it outlives the function's file.
import type { Location } from "../../syntax/location.js";
import type { HazardReason } from "../hazard.js";
import type { Signature } from "../locations/binding.js";
import type { AbstractLocation, SymbolicValue } from "../locations/location.js";

/** Before the task's first pause, after it, or either: a bit for each. Code that is never reached has neither. */
export type Phase = number;
export const NEVER = 0;
export const EARLY = 1;
export const LATE = 2;

export type EffectKind =
  | "read"
  /** Reads it to decide something, or to see whether it is there. */
  | "test"
  /** Reads it only to keep its highest value. */
  | "peak"
  /** Goes through its holder with `for...of`, which uses it up if it is an iterator. */
  | "iterate"
  /** The same with `for await`, which nearly always does. */
  | "stream"
  /** Gives its holder to code that is out of sight. */
  | "escape"
  | "call"
  | "set"
  | "remove"
  /** Adds a number, or keeps a maximum: the order makes no difference. */
  | "count"
  | "append"
  /** Adds a member to a set. */
  | "add"
  /** Makes something that was missing, at once. */
  | "memo"
  /** Takes the next from a source, and `drain` does so again and again. */
  | "take"
  | "drain"
  | "close"
  /** Calls it, and its name says that this stops or closes its holder. */
  | "stop"
  /** Writes to a file, or to a store that answers later. */
  | "store"
  /** Waits for a promise that is stored there. */
  | "wait"
  /** Waits for an event. With `subscribe`, nothing is seen to wait for the handler. */
  | "listen"
  | "subscribe"
  /** Keeps looking at it, and pauses in between. */
  | "poll"
  /** Leaves there the function that lets the task go on, and `settle` calls such a function. */
  | "park"
  | "settle"
  | "delay"
  /** Runs against it, which matters if it is a clock. */
  | "race"
  /** Calls a function whose own summary is still being worked out. */
  | "recur";

export interface Effect<At = Location> {
  kind: EffectKind;
  location: AbstractLocation;
  phase: Phase;
  at: At;
  /** It is in a branch. */
  isConditional: boolean;
  /** What is written. */
  value?: SymbolicValue;
  /** What a parameter is called with. */
  passed?: (AbstractLocation | undefined)[];
  /** It is part of code that runs once, unless one of these locations, its guard and its inputs, differs by task. */
  setUp?: AbstractLocation[];
  /** It looks up, fills or evicts an entry of a read-through cache. */
  isCached?: boolean;
}

/** The hazards that do not depend on whose location is touched. */
export type IntrinsicHazards = Partial<Record<HazardReason, Location>>;

export interface EffectSummary extends Signature {
  effects: Effect[];
  hazards: IntrinsicHazards;
  /** Its result comes only after a round trip, and so in a later tick. */
  waitsForIo?: boolean;
}

const READS = new Set<EffectKind>([
  "read",
  "test",
  "peak",
  "iterate",
  "stream",
  "escape",
  "call",
  "poll",
  "take",
  "drain",
  "wait",
]);
const CHANGES = new Set<EffectKind>([
  "set",
  "remove",
  "count",
  "append",
  "add",
  "memo",
  "take",
  "drain",
  "close",
  "store",
]);

export function reads({ kind }: Effect<unknown>): boolean {
  return READS.has(kind);
}

export function changes({ kind }: Effect<unknown>): boolean {
  return CHANGES.has(kind);
}
