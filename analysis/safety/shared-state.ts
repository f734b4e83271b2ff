// Natively, every callback runs to its first pause before any goes past it. A limit ends that guarantee, so one task's
// early part and another's late part must not touch the same location, if either changes it.
import { IDENTITIES } from "../guesses/hazards.js";
import { append } from "../syntax/definitions.js";
import type { Source } from "../syntax/source.js";
import { identityOf, isLink, isOwn, isPerTask, mayBeWithin } from "./aliasing.js";
import { commutes, isOrderBlind } from "./commuting.js";
import { changes, EARLY, LATE, reads, type Effect } from "./effects/effect.js";
import type { Hazard } from "./hazard.js";
import { ANY, INDEX, isWithin, ITEM, locationAt, parentOf, SHIFTED, type SymbolicValue } from "./locations/location.js";
import type { Task } from "./task.js";

/** `others` are the tasks that run beside `task`: more of its own kind, or those of another producer. */
export function findSharedState(task: Task, others: Task, source: Source): Hazard | undefined {
  const conflict = findConflict(task, others, source);
  if (!conflict) return task === others ? findSiblingState(task) : undefined;
  const [change, other] = conflict;
  const isOwnEntry = task === others && other.kind === "test" && isOwn(change.location, other.location);
  return { ...hazardOf(change, other), reason: isOwnEntry ? "repeated-key" : "shares-state" };
}

/** A change that `task` makes, and an effect of one of `others` whose order with it matters. */
export function findConflict(
  task: Task,
  others: Task,
  source: Source,
  areReordered = mayBeReordered,
): [change: Effect, other: Effect] | undefined {
  const byRoot = new Map<string, Effect[]>();
  for (const effect of others.effects) append(byRoot, effect.location.root.id, effect);
  for (const change of task.effects.filter(isChangeOfState)) {
    const candidates = byRoot.get(change.location.root.id) ?? [];
    const other = candidates.find(
      (each) => areReordered(change, each) && notices(each, change) && !commutes(change, each, task, others, source),
    );
    if (other) return [change, other];
  }
  return undefined;
}

function isChangeOfState(effect: Effect<unknown>): boolean {
  return changes(effect) && effect.kind !== "close";
}

function mayBeReordered(one: Effect, other: Effect): boolean {
  return !!((one.phase & EARLY && other.phase & LATE) || (one.phase & LATE && other.phase & EARLY));
}

/** Whether an effect goes through the location that is changed. */
export function notices(effect: Effect<unknown>, change: Effect<unknown>): boolean {
  if (!reads(effect) && !isChangeOfState(effect)) return false;
  return mayBeWithin(effect.location, change.location) && change.location.path.length > effect.location.captured;
}

function hazardOf(change: Effect, other: Effect): Hazard {
  const [early, late] = other.phase & EARLY && change.phase & LATE ? [other, change] : [change, other];
  return { reason: "shares-state", at: early.at, other: late.at };
}

/** One task's `step.done` is another's `step.needs.done`, `steps[i - 1].done` or `byName.get(name).done`. */
function findSiblingState(task: Task): Hazard | undefined {
  const touches = task.effects.filter((effect) => reads(effect) || isChangeOfState(effect));
  if (!touches.some(isChangeOfState)) return undefined;
  const own = touches.filter(({ location }) => location.root.id === ITEM.id).map((effect) => seenFrom(0, effect));
  for (const effect of touches) {
    for (const sibling of siblingViews(effect, task)) {
      const isListed = typeof sibling.location.path[0] !== "string";
      for (const mine of own) {
        const isSameName = isListed || mine.location.path[0] === sibling.location.path[0];
        if (!isSameName || !mayBeReordered(mine, sibling)) continue;
        if (disturbs(mine, sibling)) return hazardOf(mine, sibling);
        if (disturbs(sibling, mine)) return hazardOf(sibling, mine);
      }
    }
  }
  return undefined;
}

function disturbs(change: Effect, effect: Effect): boolean {
  return isChangeOfState(change) && notices(effect, change) && (reads(effect) || !isOrderBlind(change, effect));
}

/** The effect as it would be written if the object at some step of its path were the item. */
function siblingViews(effect: Effect, { list }: Task): Effect[] {
  const { root, path } = effect.location;
  return path.slice(0, -1).flatMap((key, index) => {
    const isOther = typeof key === "string" ? root.id === ITEM.id && key !== "1" : !identityOf(key) || isShifted(key);
    const isOfList = list.some((each) => each.path.length === index && isWithin(effect.location, each));
    // Entries of every kind have a `name` or an `id`, so to go through another list for those says nothing.
    const name = path[index + 1];
    const isNamed = typeof name === "string" && !(key === ANY && root.id !== ITEM.id && IDENTITIES.test(name));
    // A result put in `item.details.size` is no change to any item's `size`, unless the name speaks for it.
    const mayBeItem = typeof key !== "string" || isLink(key) || !changes(effect) || effect.phase === EARLY;
    const isSibling = isOfList ? isOther || /^\d+$/.test(String(key)) : isOther && mayBeItem && isNamed;
    return isSibling ? [seenFrom(index + 1, effect)] : [];
  });
}

/** `items[i - 1]` and `byName[item.name + 1]` are each task's alone, and yet some other task's item. */
function isShifted(key: SymbolicValue): boolean {
  return key.terms.includes(SHIFTED);
}

function seenFrom(step: number, effect: Effect): Effect {
  const { path, captured } = effect.location;
  const start = path[step] === "1" && path.length > step + 1 ? step + 1 : step;
  return { ...effect, location: { ...locationAt(ITEM, path.slice(start)), captured: Math.max(0, captured - start) } };
}

/** `map` reads each entry just before its callback runs, and a limiter reads them all first. */
export function findListChange({ effects, list }: Task): Hazard | undefined {
  const change = effects.find(
    (effect) =>
      effect.phase & EARLY &&
      isChangeOfState(effect) &&
      list.some(({ id }) => id === parentOf(effect.location).id) &&
      !(effect.kind === "set" && identityOf(effect.location.path.at(-1)!) === INDEX.id),
  );
  return change && { reason: "changes-list", at: change.at };
}

/** Whatever the phase, a task that starts later may find the resource gone. */
export function findClosing(task: Task, others: Task): Hazard | undefined {
  const closings = task.effects.filter(({ kind, location }) => kind === "close" && !isOwn(location));
  const isClosing = ({ at }: Effect): boolean =>
    closings.some((each) => each.at.file === at.file && each.at.range[0] === at.range[0]);
  for (const closing of closings) {
    const use = others.effects.find(
      (each) => reads(each) && mayBeWithin(each.location, closing.location) && !isClosing(each),
    );
    if (use) return { reason: "closes-resource", at: closing.at, other: use.at };
  }
  return undefined;
}

/** The tasks are the lanes of a worker pool, and their number is the author's limit. */
export function findDrain({ effects }: Task): Hazard | undefined {
  const drain = effects.find(({ kind, location, phase, isConditional }) => {
    const isIterator = location.root.valueKind === "iterator" && location.path.length === 1;
    // Code that takes any kind of value has a branch for streams, which says nothing of this one.
    const usesUp = kind === "stream" ? isIterator || !isConditional : kind === "iterate" && isIterator && phase & LATE;
    const isOneSource = !location.isFetched && !isPerTask(location) && !location.path.slice(0, -1).includes(ANY);
    return (kind === "drain" || usesUp) && isOneSource;
  });
  return drain && { reason: "drains", at: drain.at };
}
