// Evidence that a call gives a promise, wherever its function is written.
import { definitionOf } from "../syntax/definitions.js";
import { alternativesOf, lastName, type Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { summarised } from "../summaries/summarise.js";
import { isEvidentPromise, returnsPromise } from "./running-items.js";

export const isPromise: (value: Node, source: Source) => boolean = following(
  (): boolean => false,
  (value: Node, source) => {
    const node = definitionOf(value, source);
    if (isEvidentPromise(node, source)) return true;
    if (node.type === "CallExpression") return givesPromise(node.callee, source);
    return alternativesOf(node)?.some((each) => isPromise(each, source)) ?? false;
  },
);

export function givesPromise(callee: Node, source: Source): boolean {
  return returnsPromise(callee, source) || promising.behind(callee, source).includes(true);
}

const promising = summarised(false, (fn, source): boolean => {
  if (!isFunction(fn)) return fn.type === "CallExpression" && lastName(fn.callee) === "promisify";
  return returnsPromise(fn, source) || returnedBy(fn, source).some((value) => isPromise(value, source));
});
