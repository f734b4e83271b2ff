// What the entries say of a call in the user's code.
import { originOf } from "../summaries/origin.js";
import type { Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import type { PackageEntry, Resource, Trait } from "./entry.js";
import { entryOf, isAmong } from "./look-up.js";

/** The entry of the package that a value comes from. */
export function entryBehind(value: Node, source: Source): PackageEntry | undefined {
  const origin = originOf(value, source);
  return origin && entryOf(origin);
}

/** Whether a call of `callee` is known to have a trait. */
export function hasTrait(callee: Node, trait: Trait, source: Source): boolean {
  const origin = originOf(callee, source);
  return !!origin && isAmong(origin, entryOf(origin)?.[trait]);
}

/** What a call of `callee` is known to take. To construct a client or a command takes nothing. */
export function resourceBehind(callee: Node, source: Source): Resource | undefined {
  const isConstructor = callee.parent?.type === "NewExpression" && callee.parent.callee === callee;
  const isFree = isConstructor || hasTrait(callee, "computes", source) || hasTrait(callee, "synchronous", source);
  return isFree ? undefined : entryBehind(callee, source)?.resource;
}
