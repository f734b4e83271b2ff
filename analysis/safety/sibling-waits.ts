// If the tasks that hold the slots wait for one that has none, nothing ever finishes.
import { changes, type Access } from "./conduct/conduct.js";
import type { Hazard } from "./hazard.js";
import { identityOf, isOwn, mayBeWithin } from "./overlap.js";
import { CALLED, ITEM, isWithin, parentOf } from "./places/place.js";
import type { Task } from "./task.js";

export function findSiblingWait(task: Task, others: Task): Hazard | undefined {
  const signed = task.signs["waits-for-sibling"];
  if (signed) return { reason: "waits-for-sibling", at: signed };
  const effects = others.accesses.filter((access) => changes(access) || access.act === "settle");
  for (const access of task.accesses) {
    if (access.act === "park") return { reason: "waits-for-sibling", at: access.at };
    const other = access.act === "poll" || access.act === "wait" ? releaserOf(access, effects) : undefined;
    if (other) return { reason: "waits-for-sibling", at: access.at, other: other.at };
  }
  return undefined;
}

function releaserOf(waiting: Access, effects: Access[]): Access | undefined {
  if (waiting.act === "poll") return effects.find((effect) => changes(effect) && endsPolling(effect, waiting));
  return effects.find((effect) => effect.act === "settle" && maySettle(effect, waiting)) ?? fillerOf(waiting, effects);
}

function endsPolling({ place: changed }: Access, { place: polled }: Access): boolean {
  if (mayBeWithin(polled, changed)) return changed.path.length > polled.held && !isOwn(changed, polled);
  // One task's `step.done = true` is another's `step.needs.done`.
  const name = polled.path.at(-1);
  const isOfItems = changed.root.id === ITEM.id && polled.path.length > 1;
  return isOfItems && typeof name === "string" && name === changed.path.at(-1);
}

/** A bare `resolve` may be that of any promise. `gate.resolve()` is that of one in the same object or collection. */
function maySettle({ place: settled }: Access, { place: awaited }: Access): boolean {
  if (settled.root.sort === "resolver") return !awaited.isFetched || awaited.root.sort !== "package";
  const isSameTask = isWithin(awaited, settled) && isOwn(settled);
  return !isSameTask && (settled.root.id === awaited.root.id || [settled, awaited].some(({ root }) => root === ITEM));
}

/** `await builds.get(target.needs)` beside `builds.set(target.name, ...)`: read under one key, filled under another. */
function fillerOf({ place }: Access, effects: Access[]): Access | undefined {
  if (place.path.length === 0 || typeof place.path.at(-1) === "string") return undefined;
  const store = parentOf(place).id;
  const fillers = effects.filter((each) => changes(each) && parentOf(each.place).id === store);
  const storesPromise = ({ act, value, place: { path } }: Access): boolean =>
    act === "append"
      ? !place.isFetched
      : act === "set" && !!identityOf(path.at(-1)!) && !!value?.parts.includes(CALLED);
  return fillers.some((each) => each.place.id === place.id) ? undefined : fillers.find(storesPromise);
}
