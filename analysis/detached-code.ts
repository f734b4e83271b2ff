import { DETACHING_METHODS, DETACHING_PATHS } from "./guesses/detaching.js";
import { hasTrait } from "./packages/known-calls.js";
import { usesOfFunction } from "./syntax/definitions.js";
import {
  asMethodCall,
  callTaking,
  keyName,
  methodCallOn,
  pathOf,
  withWrappers,
  type Node,
} from "./syntax/expressions.js";
import { cached, type Source } from "./syntax/source.js";
import { ancestorsOf, isFunction, type FunctionNode } from "./syntax/tree.js";

/** Whether a node is in a function that is run away from the file's imports, as by `page.evaluate`. */
export function isDetached(node: Node, source: Source): boolean {
  return ancestorsOf(node).some((above) => isFunction(above) && isSentAway(above, source));
}

const isSentAway = cached((fn: FunctionNode, source: Source): boolean =>
  [fn, ...usesOfFunction(fn, source).references].some((mention) => {
    const parent = withWrappers(mention).parent;
    if (methodCallOn(mention)?.method === "toString" || parent?.type === "TemplateLiteral") return true;
    // `chrome.scripting.executeScript({ func })`
    const call = callTaking(parent?.type === "Property" && keyName(parent) === "func" ? parent.parent : mention);
    if (!call) return false;
    const path = pathOf(call.callee) ?? "";
    if (path === "String" || hasTrait(call.callee, "detaches", source)) return true;
    return DETACHING_PATHS.test(path) || DETACHING_METHODS.test(asMethodCall(call)?.method ?? "");
  }),
);
