// A read-through cache: code looks an entry up, uses it if it is there, and otherwise loads it and stores it.
import { CACHES } from "../../guesses/hazards.js";
import { lastName, type Node } from "../../syntax/expressions.js";
import {
  ANY,
  AWAITED,
  idOf,
  isBuiltOn,
  isWithin,
  locationsIn,
  LOSSY,
  parentOf,
  symbolicValue,
  type AbstractLocation,
  type Root,
  type SymbolicValue,
} from "../locations/location.js";
import { reads, type Effect } from "./effect.js";
import type { RecordedEffect } from "./recording.js";

/** Whoever calls a collection a cache says that an entry depends on its key alone, so this stands for its value. */
export const LOADED = symbolicValue([LOSSY, AWAITED]);

/** `cache[key]`, or a call of a method of `cache`. */
export function namesCache(use: Node): boolean {
  const member = use.type === "CallExpression" ? use.callee : use;
  return member.type === "MemberExpression" && CACHES.test(lastName(member.object));
}

/** Gives the look-ups and the fills of a cache their `isCached`. `isOwn` tells what each run has for itself. */
export function markCaches(entries: RecordedEffect[], isOwn: (root: Root) => boolean): void {
  for (const fill of entries.filter((each) => isLoaded(each) && typeof each.location.path.at(-1) === "object")) {
    // What a local variable holds may differ from run to run, whatever the key.
    if (inputsBesideKey(fill).some(({ root }) => isOwn(root) && !root.given)) continue;
    const lookUps = entries.filter((each) => reads(each) && isInEntry(each.location, fill.location));
    const earlier = entries.slice(0, entries.indexOf(fill));
    const isTested =
      fill.value!.id === LOADED.id || lookUps.some((each) => each.kind === "test" && earlier.includes(each));
    // An entry that is only tested is a record of what was done.
    if (isTested && lookUps.some(({ kind }) => kind !== "test"))
      for (const each of [fill, ...lookUps]) each.isCached = true;
  }
}

/** It stores the result of a promise, which owes nothing to what was there. */
export function isLoaded({ kind, value, location }: Pick<Effect, "kind" | "value" | "location">): boolean {
  return (kind === "set" || kind === "memo") && !!value?.terms.includes(AWAITED) && !isBuiltOn(value, location);
}

/** What a stored value is worked out from, and its key is not. */
export function inputsBesideKey({ location, value }: Effect<unknown>): AbstractLocation[] {
  const keys = location.path.flatMap((key) => (typeof key === "string" ? [] : inputsOf(key)));
  return inputsOf(value!).filter((input) => !keys.some((key) => isWithin(input, key)));
}

/** Whether a location lies in an entry of the same collection, under a key that has the same inputs. */
function isInEntry(inner: AbstractLocation, entry: AbstractLocation): boolean {
  const shapeOf = ({ path }: AbstractLocation): string =>
    path
      .slice(0, entry.path.length)
      .map((key) =>
        typeof key === "string" ? idOf(key) : `(${[...new Set(inputsOf(key).map(({ id }) => id))].join()})`,
      )
      .join("");
  return inner.root.id === entry.root.id && shapeOf(inner) === shapeOf(entry);
}

/** A list stands for its entries, since code may look up each of them and then load those that were missing. */
function inputsOf(value: SymbolicValue): AbstractLocation[] {
  return locationsIn(value).map((input) => (input.path.at(-1) === ANY ? parentOf(input) : input));
}
