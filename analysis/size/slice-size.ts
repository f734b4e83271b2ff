import { constantNumber } from "../summaries/constants.js";
import { definitionOf } from "../syntax/definitions.js";
import type { MethodCall, Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { isBatchCut } from "./batches.js";
import { capOf } from "./count.js";
import { BATCH, known, scaled, tightest, unknown, type Size } from "./size.js";

/** What the arguments of `slice` say of its result. */
export function sizeOfSlice(slice: MethodCall, source: Source): Size | undefined {
  const [start, end] = slice.call.arguments;
  if (!start) return undefined;
  if (isBatchCut(slice, source)) return BATCH;
  const fromEnd = distanceFromEnd(start, source);
  if (!end) return fromEnd;
  const [from, to] = [constantNumber(start, source), constantNumber(end, source)];
  if (to !== undefined && to < 0) return fromEnd && scaled(fromEnd, (most) => most + to);
  // An end that is computed by subtraction may be negative, and then counts from the other side.
  const endsAt = isDifference(end, source)
    ? unknown(end, source)
    : scaled(capOf(end, source), (most) => most - Math.max(from ?? 0, 0));
  return tightest(endsAt, fromEnd, widthOf(start, end, source));
}

/** What the arguments of `splice` say of the items that it removes. */
export function sizeOfSplice(splice: MethodCall, source: Source): Size | undefined {
  const [start, count] = splice.call.arguments;
  if (!start) return known(0);
  if (isBatchCut(splice, source)) return BATCH;
  return count ? capOf(count, source) : distanceFromEnd(start, source);
}

function isDifference(node: Node, source: Source): boolean {
  const definition = definitionOf(node, source);
  return constantNumber(node, source) === undefined && "operator" in definition && definition.operator === "-";
}

/** `n` in a start of `-n`. */
function distanceFromEnd(start: Node, source: Source): Size | undefined {
  const constant = constantNumber(start, source);
  if (constant !== undefined) return constant < 0 ? known(-constant) : undefined;
  return start.type === "UnaryExpression" && start.operator === "-" ? capOf(start.argument, source) : undefined;
}

/** `n` in `slice(at, at + n)`. */
function widthOf(start: Node, written: Node, source: Source): Size | undefined {
  const textOf = (node: Node): string => source.code.getText(definitionOf(node, source)).replace(/\s/g, "");
  const end = definitionOf(written, source);
  const isSum = end.type === "BinaryExpression" && end.operator === "+";
  return isSum && textOf(end.left) === textOf(start) ? capOf(end.right, source) : undefined;
}
