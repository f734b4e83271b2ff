// Calls that look like work and are not.
import { LISTENING_METHODS } from "../libraries/hazards.js";
import { SYNCHRONOUS_GLOBALS, SYNCHRONOUS_METHODS, SYNCHRONOUS_MODULES } from "../libraries/work.js";
import { definitionOf } from "../reading/definitions.js";
import { asMethodCall, lastName, pathOf, rootOf, unwrap, type Call, type Node } from "../reading/expressions.js";
import { importOf, packageOf } from "../reading/imports.js";
import type { Source } from "../reading/source.js";
import { ownSteps } from "../reading/traversal.js";
import { ownerOf, type FunctionNode } from "../reading/tree.js";
import { asParameter, isGlobal, variableOf } from "../reading/variables.js";

/** Whether a function is known to return no promise. */
export function isSynchronous(callee: Node, source: Source): boolean {
  const root = rootOf(callee);
  if (root.type === "Identifier" && SYNCHRONOUS_GLOBALS.has(root.name) && !variableOf(root, source)) {
    return lastName(callee) !== "fromAsync";
  }
  const imported = importOf(callee, source);
  if (imported && SYNCHRONOUS_MODULES.has(packageOf(imported))) return true;
  const name = lastName(callee);
  return SYNCHRONOUS_METHODS.test(name) && (unwrap(callee).type === "MemberExpression" || name.endsWith("Sync"));
}

/** `cache.get(key)` on a `Map` that the caller does not fill. */
export function readsStoredValue(call: Call, source: Source): boolean {
  const lookUp = asMethodCall(call);
  if (lookUp?.method !== "get") return false;
  const store = definitionOf(lookUp.receiver, source);
  if (store.type !== "NewExpression" || !["Map", "WeakMap"].some((name) => isGlobal(store.callee, name, source)))
    return false;
  const filling = `${pathOf(lookUp.receiver)}.set`;
  return !ownSteps(ownerOf(call), source).some(
    (node) => node.type === "CallExpression" && pathOf(node.callee) === filling,
  );
}

/** Whether a promise's executor only listens for events or blocks, and settles. */
export function startsNothing(executor: FunctionNode, source: Source): boolean {
  const calls = ownSteps(executor, source).filter(
    (node) => node.type === "CallExpression" || node.type === "NewExpression",
  );
  const listens = (call: Node): boolean => LISTENING_METHODS.test(asMethodCall(call)?.method ?? "");
  const settles = ({ callee }: { callee: Node }): boolean => {
    const variable = variableOf(callee, source);
    return !!variable && asParameter(variable)?.fn === executor;
  };
  const isMadeByTask = (call: Node): boolean => {
    const emitter = definitionOf(rootOf(asMethodCall(call)!.receiver), source);
    return !listens(emitter) && emitter.type !== "Identifier" && ownerOf(emitter) === ownerOf(executor);
  };
  const blocks = ({ callee }: { callee: Node }): boolean => /[a-z]Sync$/.test(lastName(callee));
  const others = calls.filter((call) => !settles(call));
  return others.length > 0 && others.every((call) => (listens(call) ? !isMadeByTask(call) : blocks(call)));
}
