import { soundsLikeVisitor } from "../guesses/repetition.js";
import { callTaking, lastName, type Node } from "../syntax/expressions.js";
import { ancestorsOf, arrayIteratedBy, contains, isFunction, isLoop } from "../syntax/tree.js";

/**
 * The loops and `forEach` callbacks that repeat a node for one run of `scope`'s code, innermost first.
 * Undefined where the node is in some other function, which may be called any number of times.
 */
export function repeatersOf(node: Node, scope: Node): Node[] | undefined {
  const repeaters: Node[] = [];
  for (const above of ancestorsOf(node)) {
    if (contains(above, scope)) break;
    if (isFunction(above) && !arrayIteratedBy(above) && !isVisitor(above)) return undefined;
    if (isFunction(above) || isLoop(above)) repeaters.push(above);
  }
  return repeaters;
}

function isVisitor(fn: Node): boolean {
  const call = callTaking(fn);
  return !!call && soundsLikeVisitor(lastName(call.callee));
}
