// A memo gives a task the same, whether the task fills it or finds it filled.
import { LOGINS } from "../guesses/hazards.js";
import { dependsOnTask, isPerTask, mayBeWithin } from "./aliasing.js";
import { inputsBesideKey, isLoaded } from "./effects/caches.js";
import { changes, EARLY, LATE, reads, type Effect } from "./effects/effect.js";
import { CALLED, isBuiltOn, isConstant, isEmpty, isWithin, type AbstractLocation } from "./locations/location.js";
import type { Task } from "./task.js";

/** Whether `change` only sets up, fills or renews what `effect` uses. */
export function isMemo(change: Effect, effect: Effect, { effects }: Task): boolean {
  const { kind, location } = change;
  const isKeyedByItsInputs = (): boolean => !inputsBesideKey(change).some(isPerTask);
  if (change.isCached && (kind === "remove" ? isEviction(location, effects) : effect.isCached && isKeyedByItsInputs()))
    return true;
  if (change.phase === LATE && isReadUnchecked(effect, location, effects)) return false;
  if (change.setUp && (effect.setUp || !changes(effect))) return true;
  if (!isWithin(effect.location, location)) return false;
  if (kind === "memo" && (changes(effect) || !change.isConditional || isKeyedByItsInputs())) return true;
  return (
    (kind === "set" || kind === "memo" || kind === "remove") && !isPerTask(location) && isCachedValue(location, effects)
  );
}

/** To drop an entry only costs a load, unless the tasks put entries there to tell one another of work in progress. */
function isEviction(entry: AbstractLocation, effects: Effect[]): boolean {
  return effects.every((each) => !changes(each) || !!each.isCached || !mayBeWithin(each.location, entry));
}

/** A task that uses a value before it asks whether it is there gets another one if it starts late. */
function isReadUnchecked(effect: Effect, changed: AbstractLocation, effects: Effect[]): boolean {
  const isEarlyTest = ({ kind, phase, location }: Effect): boolean =>
    (kind === "test" || kind === "memo") && !!(phase & EARLY) && mayBeWithin(location, changed);
  return reads(effect) && effect.phase === EARLY && !effect.isConditional && !effects.some(isEarlyTest);
}

/** A renewed login serves a late task as well as the old one would have. That is not so of other values. */
function isRenewedLogin({ path }: AbstractLocation, stores: Effect[]): boolean {
  const isRenewal = ({ isConditional, value }: Effect): boolean =>
    isConditional && !!value && value.terms.includes(CALLED) && !value.terms.includes(" get");
  return LOGINS.test(String(path.at(-1))) && stores.every(isRenewal);
}

/** One value for all tasks, such as a token: it is tested and used, and whichever task loads it gets the same. */
function isCachedValue(location: AbstractLocation, effects: Effect[]): boolean {
  const uses = effects.filter((each) => isWithin(each.location, location));
  const stores = uses.filter((each) => changes(each) && each.location.id === location.id);
  const isSameForAll = ({ kind, value, isConditional }: Effect): boolean =>
    kind === "remove" || (value && isEmpty(value))
      ? isConditional
      : !!value && !dependsOnTask(value) && !isBuiltOn(value, location);
  const isUsed = uses.some((each) => reads(each) && (each.kind !== "test" || each.location.id !== location.id));
  const isLoadedOnMiss =
    stores.some((each) => isLoaded(each) || (!!each.setUp && !!each.value && !isConstant(each.value))) &&
    uses.some(({ kind }) => kind === "test" || kind === "memo");
  return (
    stores.every(isSameForAll) &&
    (isLoadedOnMiss || isRenewedLogin(location, stores)) &&
    isUsed &&
    uses.every((each) => !changes(each) || !!each.setUp || stores.includes(each))
  );
}
