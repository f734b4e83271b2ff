// Does a function that is written inside other code run as a part of that code?
import { soundsLikeListenerOrTimer } from "../guesses/recursion.js";
import { usesOfFunction } from "../syntax/definitions.js";
import { callOf, callTaking, lastName, withWrappers, type Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { ancestorsOf, contains, isFunction, ownerOf, type FunctionNode } from "../syntax/tree.js";

const HOLDERS = new Set(["Property", "ObjectExpression", "ArrayExpression", "ConditionalExpression"]);

/** A listener's or a timer's callback is a new beginning, unless a promise is made to wait for it. */
export function isRunLater(argument: Node): boolean {
  const call = callTaking(argument);
  if (!call || !soundsLikeListenerOrTimer(lastName(call.callee))) return false;
  return !ancestorsOf(call).some((above) => above.type === "NewExpression" && lastName(above.callee) === "Promise");
}

/** Whether a function is called, or handed to a call, right where it is written. */
export function isRunInPlace(fn: FunctionNode): boolean {
  let value = withWrappers(fn);
  while (HOLDERS.has(value.parent!.type)) value = withWrappers(value.parent!);
  if (callOf(value)) return true;
  if (callTaking(value)) return !isRunLater(value);
  // `items.map((item) => () => work(item))`
  return isFunction(value.parent) && value.parent.body === value && isRunInPlace(value.parent);
}

/** Whether the code around a function is all that runs it. */
const isPartOfOwner: (fn: FunctionNode, source: Source) => boolean = following(
  (): boolean => true,
  (fn: FunctionNode, source) => {
    if (isRunInPlace(fn)) return true;
    const { references, isPrivate } = usesOfFunction(fn, source);
    const owner = ownerOf(fn);
    const isRun = (mention: Node): boolean => !!callOf(mention) || (!!callTaking(mention) && !isRunLater(mention));
    return (
      isPrivate &&
      references.length > 0 &&
      references.every((mention) => isRun(mention) && runsWithin(mention, owner, source))
    );
  },
);

/** Whether a node, which is written inside `outer`, runs only as a part of it. */
export function runsWithin(node: Node, outer: Node, source: Source): boolean {
  if (!contains(outer, node)) return false;
  for (let above = node; above !== outer; above = above.parent!) {
    if (above !== node && isFunction(above) && !isPartOfOwner(above, source)) return false;
    if (!above.parent) break;
  }
  return true;
}
