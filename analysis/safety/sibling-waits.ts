// If the tasks that hold the slots wait for one that has none, nothing ever finishes.
import { identityOf, isOwn, mayBeWithin } from "./aliasing.js";
import { changes, type Effect } from "./effects/effect.js";
import type { Hazard } from "./hazard.js";
import { CALLED, isWithin, ITEM, parentOf } from "./locations/location.js";
import type { Task } from "./task.js";

export function findSiblingWait(task: Task, others: Task): Hazard | undefined {
  const flagged = task.hazards["waits-for-sibling"];
  if (flagged) return { reason: "waits-for-sibling", at: flagged };
  const releasers = others.effects.filter((effect) => changes(effect) || effect.kind === "settle");
  for (const effect of task.effects) {
    if (effect.kind === "park") return { reason: "waits-for-sibling", at: effect.at };
    const other = effect.kind === "poll" || effect.kind === "wait" ? releaserOf(effect, releasers) : undefined;
    if (other) return { reason: "waits-for-sibling", at: effect.at, other: other.at };
  }
  return undefined;
}

function releaserOf(waiting: Effect, releasers: Effect[]): Effect | undefined {
  if (waiting.kind === "poll") return releasers.find((each) => changes(each) && endsPolling(each, waiting));
  return releasers.find((each) => each.kind === "settle" && maySettle(each, waiting)) ?? fillerOf(waiting, releasers);
}

function endsPolling({ location: changed }: Effect, { location: polled }: Effect): boolean {
  if (mayBeWithin(polled, changed)) return changed.path.length > polled.captured && !isOwn(changed, polled);
  // One task's `step.done = true` is another's `step.needs.done`.
  const name = polled.path.at(-1);
  const isOfItems = changed.root.id === ITEM.id && polled.path.length > 1;
  return isOfItems && typeof name === "string" && name === changed.path.at(-1);
}

/** A bare `resolve` may be that of any promise. `gate.resolve()` is that of one in the same object or collection. */
function maySettle({ location: settled }: Effect, { location: awaited }: Effect): boolean {
  if (settled.root.valueKind === "resolver") return !awaited.isFetched || awaited.root.valueKind !== "package";
  const isSameTask = isWithin(awaited, settled) && isOwn(settled);
  return !isSameTask && (settled.root.id === awaited.root.id || [settled, awaited].some(({ root }) => root === ITEM));
}

/** `await builds.get(target.needs)` beside `builds.set(target.name, ...)`: read under one key, filled under another. */
function fillerOf({ location }: Effect, releasers: Effect[]): Effect | undefined {
  if (location.path.length === 0 || typeof location.path.at(-1) === "string") return undefined;
  const store = parentOf(location).id;
  const fillers = releasers.filter((each) => changes(each) && parentOf(each.location).id === store);
  const storesPromise = ({ kind, value, location: { path } }: Effect): boolean =>
    kind === "append"
      ? !location.isFetched
      : kind === "set" && !!identityOf(path.at(-1)!) && !!value?.terms.includes(CALLED);
  return fillers.some((each) => each.location.id === location.id) ? undefined : fillers.find(storesPromise);
}
