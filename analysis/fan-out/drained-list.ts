// A list of promises that its author keeps short, by waiting for some of them before adding more.
import { constantNumber } from "../summaries/constants.js";
import { isWriteTarget } from "../syntax/effects.js";
import { callTaking, lastName, memberOn, methodCallOn, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { ancestorsInFunction, isLoop } from "../syntax/tree.js";
import { globalMethod, readsOf, reassignmentsOf, type Variable } from "../syntax/variables.js";

const REMOVING_METHODS = new Set(["splice", "shift", "clear", "delete"]);
const LENGTHS = new Set(["length", "size"]);
const COMPARISONS = new Set(["<", "<=", ">", ">=", "==", "===", "%"]);

/** Whether a list is filled up to some length and then emptied or waited for: `if (batch.length >= size) ...`. */
export const isDrainedWhenFull = cached((list: Variable, source: Source): boolean => {
  const reads = readsOf(list, source);
  if (reads.some((read) => isRaced(read, source))) return true;
  const isEmptied = reassignmentsOf(list, source).length > 0 || reads.some(empties);
  return isEmptied && reads.some((read) => isComparedWithCap(read, source));
});

function isRaced(list: Node, source: Source): boolean {
  const call = callTaking(list);
  return !!call && globalMethod(call, "Promise", source) === "race" && ancestorsInFunction(call).some(isLoop);
}

function empties(list: Node): boolean {
  const member = memberOn(list);
  const isTruncated = !!member && lastName(member) === "length" && isWriteTarget(member);
  return isTruncated || REMOVING_METHODS.has(methodCallOn(list)?.method ?? "");
}

function isComparedWithCap(list: Node, source: Source): boolean {
  const length = memberOn(list);
  const test = length && LENGTHS.has(lastName(length)) ? length.parent : undefined;
  if (test?.type !== "BinaryExpression" || !COMPARISONS.has(test.operator)) return false;
  const cap = test.left === length ? test.right : test.left;
  return (constantNumber(cap, source) ?? Infinity) > 1 && lastName(cap) !== "length";
}
