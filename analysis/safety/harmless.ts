// The uses of shared state that come out the same in any order.
import { definitionOf } from "../syntax/definitions.js";
import { asMethodCall, callTaking, lastName, memberOn, unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { nodeAt } from "../syntax/traversal.js";
import { globalMethod, readsOf, variableOf } from "../syntax/variables.js";
import { changes, EARLY, LATE, reads, type Access } from "./conduct/conduct.js";
import { dependsOnTask, identityOf, isPerTask, ownFrom } from "./overlap.js";
import { ANY, INDEX, isWithin, LITERAL, NEW_ENTRY, placesIn, UNIQUE, type Formula, type Key } from "./places/place.js";
import type { Task } from "./task.js";

/** `access`, in one of `others`, goes through the place that `task` changes. Does the order not matter? */
export function isHarmless(change: Access, access: Access, task: Task, others: Task, source: Source): boolean {
  if (change.act === "store" || access.act === "store") return !isOneRecord(change, access);
  if (changes(access) && !reads(access) && access.place.path.length === change.place.path.length) {
    if (change.act === "append" && access.act === "append") return isResultList(change, access, source);
    if (isOrderBlind(change, access) || isUndone(change, access) || isUndone(access, change)) return true;
  }
  const isOwn = task === others && isOwnEntry(change, access, task, source);
  return isOwn || isMemo(change, access) || isGauge(change, access, task);
}

/** Only one file or key that every task names is known to be shared. Any other may be the task's own. */
function isOneRecord(change: Access, access: Access): boolean {
  return reads(access) && change.place.id === access.place.id && !isPerTask(change.place) && isSettled(change);
}

function isSettled({ place }: Access): boolean {
  return place.path.every((key) => typeof key === "string" || !/[~!]/.test(key.id));
}

function isOwnEntry(change: Access, access: Access, { items }: Task, source: Source): boolean {
  // Nobody else can name a key that is new.
  const isNew = (key: Key, index: number): boolean =>
    typeof key !== "string" && key !== NEW_ENTRY && key.parts[0] === UNIQUE && access.place.path[index] !== ANY;
  if (change.place.path.some(isNew)) return true;
  const step = ownFrom(change.place, access.place);
  if (step === undefined) return false;
  // To ask whether an entry is there, and then to make it, is to expect the same key twice.
  const key = change.place.path[step - 1];
  const expectsRepeats =
    step > 0 && step === change.place.path.length && access.act === "test" && access.when & EARLY && change.when & LATE;
  if (!expectsRepeats || identityOf(key!) === INDEX.id || (key as Formula).parts.includes(UNIQUE)) return true;
  return !!items && hasNoRepeats(items, source);
}

/** The keys of an object, the members of a set, and the entries of a folder. */
function hasNoRepeats(list: Node, source: Source): boolean {
  const node = definitionOf(list, source);
  if (node.type === "AwaitExpression") return hasNoRepeats(node.argument, source);
  if (node.type === "ArrayExpression") {
    const [only, another] = node.elements;
    return only?.type === "SpreadElement" && !another && hasNoRepeats(only.argument, source);
  }
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return false;
  const name = lastName(node.callee);
  if (/^(Set|Map|keys|entries|uniq\w*|readdir(Sync)?|glob\w*)$/.test(name))
    return !/^entries$/.test(name) || node.arguments.length > 0;
  const input = globalMethod(node, "Array", source) === "from" ? node.arguments[0] : asMethodCall(node)?.receiver;
  return (
    /^(from|filter|sort|toSorted|slice)$/.test(name) && !!input && unwrap(input) !== list && hasNoRepeats(input, source)
  );
}

/** Two changes to one place that leave the same, whichever comes first. */
export function isOrderBlind(one: Access, other: Access): boolean {
  if (one.act !== other.act) return false;
  if (/^(count|add|remove|memo)$/.test(one.act)) return true;
  // One statement that fills a table: which task comes last was never settled.
  const isOneStatement = one.at.file === other.at.file && one.at.range[0] === other.at.range[0];
  const keys = [one, other].map(({ place }) => place.path.at(-1)!);
  const areComputed = keys.every((key) => typeof key !== "string");
  if (areComputed && (isOneStatement || !keys.every((key) => dependsOnTask(key as Formula)))) return true;
  return !!one.value && one.value.id === other.value?.id && isSameForAll(one.value);
}

/** Each task marks something while it runs, and ends by clearing the mark. */
function isUndone(mark: Access, clearing: Access): boolean {
  const clears =
    !clearing.isConditional && (clearing.act === "remove" || (!!clearing.value && isConstant(clearing.value)));
  return clears && clearing.when === LATE && mark.place.id === clearing.place.id && !mark.place.path.includes(ANY);
}

function isSameForAll(value: Formula): boolean {
  const [only] = value.parts;
  const isSharedPlace = value.parts.length === 1 && typeof only === "object" && !only.root.made && !isPerTask(only);
  return isSharedPlace || isConstant(value);
}

function isConstant({ parts }: Formula): boolean {
  return parts.every((part) => typeof part === "string" && part.startsWith(LITERAL));
}

/**
 * A list that tasks fill as they finish is in no settled order, unless the code relies on one. It is a record of the
 * order itself where every task adds to it on starting, and again later.
 */
function isResultList(one: Access, other: Access, source: Source): boolean {
  const isTrace = [one, other].some(({ when, isConditional }) => when === EARLY && !isConditional);
  const { made } = one.place.root;
  const holder = made?.[0] === source.path && one.place.path.length === 1 && nodeAt(made[1], source.code.ast, source);
  const variable = holder && holder.parent?.type === "VariableDeclarator" && variableOf(holder.parent.id, source);
  if (!variable) return !isTrace;
  const uses = readsOf(variable, source).map(orderUsedBy);
  const sorted = uses.indexOf("sorted");
  const unsorted = sorted < 0 ? uses : uses.slice(0, sorted);
  return !unsorted.includes("used") && !(isTrace && unsorted.includes("unknown"));
}

function orderUsedBy(read: Node): "no" | "sorted" | "used" | "unknown" {
  const member = memberOn(read);
  if (!member) return lastName(callTaking(read)?.callee ?? read) === "Set" ? "no" : "unknown";
  const name = lastName(member);
  if (name === "sort") return "sorted";
  if (/^(push|length|includes|some|every|toSorted)$/.test(name)) return "no";
  return member.computed || /^(join|at|shift|pop|slice|find|indexOf)$/.test(name) ? "used" : "unknown";
}

/** Whoever makes it, every task gets the same: a client that is made on first use, or a module. */
function isMemo(change: Access, access: Access): boolean {
  if (change.act !== "memo" || !isWithin(access.place, change.place)) return false;
  return changes(access) || !change.isConditional || !dependsOnTask(change.value!) || isKeyedByItsInput(change);
}

function isKeyedByItsInput({ place, value }: Access): boolean {
  const inputs = place.path.flatMap((key) => (typeof key === "string" ? [] : placesIn(key)));
  return placesIn(value!).every((input) => !isPerTask(input) || inputs.some(({ id }) => id === input.id));
}

/** The highest number of tasks that ran at once is the very thing that a limit is meant to change. */
function isGauge(change: Access, access: Access, { accesses }: Task): boolean {
  if (access.act !== "gauge" || change.act === "set") return false;
  const steps = accesses.filter((each) => changes(each) && each.place.id === change.place.id);
  return steps.some(({ when }) => when & EARLY) && steps.some(({ when }) => when === LATE);
}
