// Natively, every callback runs to its first pause before any goes past it. A limit ends that guarantee, so one task's
// early part and another's late part must not touch the same place, if either changes it.
import { IDENTITIES } from "../guesses/hazards.js";
import { append } from "../syntax/definitions.js";
import type { Source } from "../syntax/source.js";
import { changes, EARLY, LATE, reads, type Access } from "./conduct/conduct.js";
import { isHarmless, isOrderBlind } from "./harmless.js";
import type { Hazard } from "./hazard.js";
import { identityOf, isLink, isOwn, isPerTask, mayBeWithin } from "./overlap.js";
import { ANY, INDEX, isWithin, ITEM, parentOf, placeAt, SHIFTED, type Formula } from "./places/place.js";
import type { Task } from "./task.js";

/** `others` are the tasks that run beside `task`: more of its own kind, or those of another producer. */
export function findSharedState(task: Task, others: Task, source: Source): Hazard | undefined {
  const byRoot = new Map<string, Access[]>();
  for (const access of others.accesses) append(byRoot, access.place.root.id, access);
  for (const change of task.accesses.filter(isChangeOfState)) {
    const candidates = byRoot.get(change.place.root.id) ?? [];
    const other = candidates.find(
      (each) =>
        mayBeReordered(change, each) && notices(each, change) && !isHarmless(change, each, task, others, source),
    );
    if (other) return hazardOf(change, other);
  }
  return task === others ? findSiblingState(task) : undefined;
}

function isChangeOfState(access: Access<unknown>): boolean {
  return changes(access) && access.act !== "close";
}

function mayBeReordered(one: Access, other: Access): boolean {
  return !!((one.when & EARLY && other.when & LATE) || (one.when & LATE && other.when & EARLY));
}

/** Whether an access goes through the place that is changed. */
export function notices(access: Access<unknown>, change: Access<unknown>): boolean {
  if (!reads(access) && !isChangeOfState(access)) return false;
  return mayBeWithin(access.place, change.place) && change.place.path.length > access.place.held;
}

function hazardOf(change: Access, other: Access): Hazard {
  const [early, late] = other.when & EARLY && change.when & LATE ? [other, change] : [change, other];
  return { reason: "shares-state", at: early.at, other: late.at };
}

/** One task's `step.done` is another's `step.needs.done`, `steps[i - 1].done` or `byName.get(name).done`. */
function findSiblingState(task: Task): Hazard | undefined {
  const touches = task.accesses.filter((access) => reads(access) || isChangeOfState(access));
  if (!touches.some(isChangeOfState)) return undefined;
  const own = touches.filter(({ place }) => place.root.id === ITEM.id).map((access) => seenFrom(0, access));
  for (const access of touches) {
    for (const sibling of siblingViews(access, task)) {
      const isListed = typeof sibling.place.path[0] !== "string";
      for (const mine of own) {
        const isSameName = isListed || mine.place.path[0] === sibling.place.path[0];
        if (!isSameName || !mayBeReordered(mine, sibling)) continue;
        if (disturbs(mine, sibling)) return hazardOf(mine, sibling);
        if (disturbs(sibling, mine)) return hazardOf(sibling, mine);
      }
    }
  }
  return undefined;
}

function disturbs(change: Access, access: Access): boolean {
  return isChangeOfState(change) && notices(access, change) && (reads(access) || !isOrderBlind(change, access));
}

/** The access as it would be written if the object at some step of its path were the item. */
function siblingViews(access: Access, { list }: Task): Access[] {
  const { root, path } = access.place;
  return path.slice(0, -1).flatMap((key, index) => {
    const isOther = typeof key === "string" ? root.id === ITEM.id && key !== "1" : !identityOf(key) || isShifted(key);
    const isOfList = list.some((each) => each.path.length === index && isWithin(access.place, each));
    // Entries of every kind have a `name` or an `id`, so to go through another list for those says nothing.
    const name = path[index + 1];
    const isNamed = typeof name === "string" && !(key === ANY && root.id !== ITEM.id && IDENTITIES.test(name));
    // A result put in `item.details.size` is no change to any item's `size`, unless the name speaks for it.
    const mayBeItem = typeof key !== "string" || isLink(key) || !changes(access) || access.when === EARLY;
    const isSibling = isOfList ? isOther || /^\d+$/.test(String(key)) : isOther && mayBeItem && isNamed;
    return isSibling ? [seenFrom(index + 1, access)] : [];
  });
}

/** `items[i - 1]` and `byName[item.name + 1]` are each task's alone, and yet some other task's item. */
function isShifted(key: Formula): boolean {
  return key.parts.includes(SHIFTED);
}

function seenFrom(step: number, access: Access): Access {
  const { path, held } = access.place;
  const start = path[step] === "1" && path.length > step + 1 ? step + 1 : step;
  return { ...access, place: { ...placeAt(ITEM, path.slice(start)), held: Math.max(0, held - start) } };
}

/** `map` reads each entry just before its callback runs, and a limiter reads them all first. */
export function findListChange({ accesses, list }: Task): Hazard | undefined {
  const change = accesses.find(
    (access) =>
      access.when & EARLY &&
      isChangeOfState(access) &&
      list.some(({ id }) => id === parentOf(access.place).id) &&
      !(access.act === "set" && identityOf(access.place.path.at(-1)!) === INDEX.id),
  );
  return change && { reason: "changes-list", at: change.at };
}

/** Whatever the moment, a task that starts later may find the resource gone. */
export function findClosing(task: Task, others: Task): Hazard | undefined {
  const closings = task.accesses.filter(({ act, place }) => act === "close" && !isOwn(place));
  const isClosing = ({ at }: Access): boolean =>
    closings.some((each) => each.at.file === at.file && each.at.range[0] === at.range[0]);
  for (const closing of closings) {
    const use = others.accesses.find(
      (each) => reads(each) && mayBeWithin(each.place, closing.place) && !isClosing(each),
    );
    if (use) return { reason: "closes-resource", at: closing.at, other: use.at };
  }
  return undefined;
}

/** The tasks are the lanes of a worker pool, and their number is the author's limit. */
export function findDrain({ accesses }: Task): Hazard | undefined {
  const drain = accesses.find(({ act, place, when, isConditional }) => {
    const isIterator = place.root.sort === "iterator" && place.path.length === 1;
    // Code that takes any kind of value has a branch for streams, which says nothing of this one.
    const usesUp = act === "stream" ? isIterator || !isConditional : act === "iterate" && isIterator && when & LATE;
    const isOneSource = !place.isFetched && !isPerTask(place) && !place.path.slice(0, -1).includes(ANY);
    return (act === "drain" || usesUp) && isOneSource;
  });
  return drain && { reason: "drains", at: drain.at };
}
