import { constantNumber } from "../summaries/constants.js";
import { definitionOf } from "../syntax/definitions.js";
import { lastName, pathOf, type MethodCall, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { globalMethod } from "../syntax/variables.js";
import { isBatchCut } from "./author-bounds.js";
import { capOf } from "./count.js";
import { known, scaled, tightest, unknown, type Size } from "./size.js";

/** What the arguments of `slice` say of its result. */
export function sizeOfSlice(slice: MethodCall, source: Source): Size | undefined {
  const [start, end] = slice.call.arguments;
  if (!start) return undefined;
  if (isBatchCut(slice, source)) return { kind: "chosen", reason: "batch" };
  const fromEnd = distanceFromEnd(start, slice, source);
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
  if (isBatchCut(splice, source)) return { kind: "chosen", reason: "batch" };
  const fromEnd = distanceFromEnd(start, splice, source);
  return count ? tightest(capOf(count, source), fromEnd) : fromEnd;
}

function isDifference(node: Node, source: Source): boolean {
  const definition = definitionOf(node, source);
  return constantNumber(node, source) === undefined && "operator" in definition && definition.operator === "-";
}

/** `n` in a start of `-n` or `list.length - n`. */
function distanceFromEnd(start: Node, { receiver }: MethodCall, source: Source): Size | undefined {
  const constant = constantNumber(start, source);
  if (constant !== undefined) return constant < 0 ? known(-constant) : undefined;
  const node = definitionOf(start, source);
  if (node.type === "UnaryExpression" && node.operator === "-") return capOf(node.argument, source);
  if (node.type !== "BinaryExpression" || node.operator !== "-" || lastName(node.left) !== "length") return undefined;
  return pathOf(node.left) === `${pathOf(receiver)}.length` ? capOf(node.right, source) : undefined;
}

/** `n` in `slice(at, at + n)` or `slice(page * n, (page + 1) * n)`. */
function widthOf(start: Node, written: Node, source: Source): Size | undefined {
  const textOf = (node: Node): string => source.code.getText(definitionOf(node, source)).replace(/\s/g, "");
  const end = definitionOf(written, source);
  const ends = end.type === "CallExpression" && globalMethod(end, "Math", source) === "min" ? end.arguments : [end];
  for (const candidate of ends) {
    if (candidate.type !== "BinaryExpression") continue;
    for (const [base, width] of [
      [candidate.left, candidate.right],
      [candidate.right, candidate.left],
    ] as const) {
      if (candidate.operator === "+" && textOf(base) === textOf(start)) return capOf(width, source);
      const from = definitionOf(start, source);
      if (candidate.operator !== "*" || from.type !== "BinaryExpression" || from.operator !== "*") continue;
      const factors = [textOf(from.left), textOf(from.right)];
      const isNextPage = factors.some((page) => textOf(base) === `${page}+1` || page === `${textOf(base)}-1`);
      if (isNextPage && factors.includes(textOf(width))) return capOf(width, source);
    }
  }
  return undefined;
}
