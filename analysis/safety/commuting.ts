// The uses of shared state that come out the same in any order.
import { DISTINCT_LISTS } from "../guesses/hazards.js";
import { definitionOf } from "../syntax/definitions.js";
import { asMethodCall, lastName, memberOn, unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { nodeAt } from "../syntax/traversal.js";
import { globalMethod, readsOf, variableOf } from "../syntax/variables.js";
import { dependsOnTask, identityOf, isPerTask, ownFrom } from "./aliasing.js";
import { changes, EARLY, LATE, reads, type Effect } from "./effects/effect.js";
import {
  ANY,
  INDEX,
  isAllocatedIn,
  isConstant,
  locationsIn,
  LOSSY,
  NEW_ENTRY,
  UNIQUE,
  type Key,
  type SymbolicValue,
} from "./locations/location.js";
import { isMemo } from "./memos.js";
import type { Task } from "./task.js";

/** `effect`, in one of `others`, goes through the location that `task` changes. Does the order not matter? */
export function commutes(change: Effect, effect: Effect, task: Task, others: Task, source: Source): boolean {
  if (change.kind === "store" || effect.kind === "store") return !isOneRecord(change, effect, task, source);
  if (changes(effect) && !reads(effect) && effect.location.path.length === change.location.path.length) {
    if (change.kind === "append" && effect.kind === "append") return isResultList(change, effect, source);
    if (isOrderBlind(change, effect) || isUndone(change, effect) || isUndone(effect, change)) return true;
  }
  const isOwn = task === others && isOwnEntry(change, effect, task, source);
  return isOwn || isMemo(change, effect, task) || isPeak(change, effect, task);
}

/** Only one file or key that every task names is known to be shared. Any other may be the task's own. */
function isOneRecord({ location }: Effect, effect: Effect, { code }: Task, source: Source): boolean {
  const isFixed = (key: Key): boolean =>
    typeof key === "string" ||
    (!key.id.includes(LOSSY) &&
      !key.id.includes(UNIQUE) &&
      !locationsIn(key).some(({ root }) => isAllocatedIn(root, code, source)));
  return reads(effect) && location.id === effect.location.id && !isPerTask(location) && location.path.every(isFixed);
}

function isOwnEntry(change: Effect, effect: Effect, { items, effects }: Task, source: Source): boolean {
  // Nobody else can name a key that is new.
  const isNew = (key: Key, index: number): boolean =>
    typeof key !== "string" && key !== NEW_ENTRY && key.terms[0] === UNIQUE && effect.location.path[index] !== ANY;
  if (change.location.path.some(isNew)) return true;
  const step = ownFrom(change.location, effect.location);
  if (step === undefined) return false;
  // To ask whether an entry is there, and then to make it, is to expect the same key twice.
  const key = change.location.path[step - 1];
  const expectsRepeats =
    step > 0 &&
    step === change.location.path.length &&
    effect.kind === "test" &&
    effects.some((each) => /^(set|add|memo)$/.test(each.kind) && each.location.id === change.location.id) &&
    effect.phase & EARLY &&
    change.phase & LATE;
  if (!expectsRepeats || identityOf(key!) === INDEX.id || (key as SymbolicValue).terms.includes(UNIQUE)) return true;
  return !!items && hasNoRepeats(items, source);
}

/** The keys of an object, the members of a set, and the entries of a folder. */
function hasNoRepeats(list: Node, source: Source): boolean {
  const node = definitionOf(list, source);
  if (node.type === "ArrayExpression") {
    const [only, another] = node.elements;
    return only?.type === "SpreadElement" && !another && hasNoRepeats(only.argument, source);
  }
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return false;
  const name = lastName(node.callee);
  if (DISTINCT_LISTS.test(name)) return name !== "entries" || node.arguments.length > 0;
  const input = globalMethod(node, "Array", source) === "from" ? node.arguments[0] : asMethodCall(node)?.receiver;
  return (
    /^(from|filter|sort|toSorted|slice)$/.test(name) && !!input && unwrap(input) !== list && hasNoRepeats(input, source)
  );
}

/** Two changes to one location that leave the same, whichever comes first. */
export function isOrderBlind(one: Effect, other: Effect): boolean {
  if (one.kind !== other.kind) return false;
  if (/^(count|add|remove|memo)$/.test(one.kind)) return true;
  // One statement that fills a table: which task comes last was never settled.
  const isOneStatement = one.at.file === other.at.file && one.at.range[0] === other.at.range[0];
  const keys = [one, other].map(({ location }) => location.path.at(-1)!);
  const areComputed = keys.every((key) => typeof key !== "string");
  if (areComputed && (isOneStatement || !keys.every((key) => dependsOnTask(key as SymbolicValue)))) return true;
  return !!one.value && one.value.id === other.value?.id && isConstant(one.value);
}

/** Each task marks something while it runs, and ends by clearing the mark. */
function isUndone(mark: Effect, clearing: Effect): boolean {
  // To clear a memo lets a later task do the work again.
  if (mark.kind === "memo") return false;
  const clears =
    !clearing.isConditional && (clearing.kind === "remove" || (!!clearing.value && isConstant(clearing.value)));
  return (
    clears && clearing.phase === LATE && mark.location.id === clearing.location.id && !mark.location.path.includes(ANY)
  );
}

/**
 * A list that tasks fill as they finish is in no settled order, unless the code relies on one. It is a record of the
 * order itself where every task adds to it on starting, and again later.
 */
function isResultList(one: Effect, other: Effect, source: Source): boolean {
  const isTrace = [one, other].some(({ phase, isConditional }) => phase === EARLY && !isConditional);
  const { made } = one.location.root;
  const holder =
    made?.[0] === source.path && one.location.path.length === 1 && nodeAt(made[1], source.code.ast, source);
  const variable = holder && holder.parent?.type === "VariableDeclarator" && variableOf(holder.parent.id, source);
  return !isTrace && !(variable && readsOf(variable, source).some(usesOrder));
}

function usesOrder(read: Node): boolean {
  const member = memberOn(read);
  return !!member && (member.computed || /^(join|at|shift|pop|slice|find|indexOf)$/.test(lastName(member)));
}

/** The highest number of tasks that ran at once is the very thing that a limit is meant to change. */
function isPeak(change: Effect, effect: Effect, { effects }: Task): boolean {
  if (effect.kind !== "peak" || change.kind === "set") return false;
  const steps = effects.filter((each) => changes(each) && each.location.id === change.location.id);
  return steps.some(({ phase }) => phase & EARLY) && steps.some(({ phase }) => phase === LATE);
}
