// What a function does that matters if it starts later. It is plain data, so it outlives the function's file.
import type { Location } from "../../syntax/location.js";
import type { HazardReason } from "../hazard.js";
import type { Signature } from "../places/binding.js";
import type { Formula, Place } from "../places/place.js";

/** Before the task's first pause, after it, or either: a bit for each. Code that is never reached has neither. */
export type Moment = number;
export const NEVER = 0;
export const EARLY = 1;
export const LATE = 2;

export type Act =
  | "read"
  /** Reads it to decide something, or to see whether it is there. */
  | "test"
  /** Reads it only to keep its highest value. */
  | "gauge"
  /** Goes through its holder with `for...of`, which uses it up if it is an iterator. */
  | "iterate"
  /** The same with `for await`, which nearly always does. */
  | "stream"
  /** Gives its holder to code that is out of sight. */
  | "hand"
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
  /** Calls a function whose own conduct is still being worked out. */
  | "recur";

export interface Access<At = Location> {
  act: Act;
  place: Place;
  when: Moment;
  at: At;
  /** It is in a branch. */
  isConditional: boolean;
  /** What is written. */
  value?: Formula;
  /** What a parameter is called with. */
  passed?: (Place | undefined)[];
  /** What is read is only returned, so a caller that drops the result reads nothing. */
  isResult?: boolean;
}

/** The hazards that do not depend on whose place is touched. */
export type Signs = Partial<Record<HazardReason, Location>>;

export interface Conduct extends Signature {
  accesses: Access[];
  signs: Signs;
}

const READS = new Set<Act>([
  "read",
  "test",
  "gauge",
  "iterate",
  "stream",
  "hand",
  "call",
  "poll",
  "take",
  "drain",
  "wait",
]);
const CHANGES = new Set<Act>(["set", "remove", "count", "append", "add", "memo", "take", "drain", "close", "store"]);

export function reads({ act }: Access<unknown>): boolean {
  return READS.has(act);
}

export function changes({ act }: Access<unknown>): boolean {
  return CHANGES.has(act);
}
