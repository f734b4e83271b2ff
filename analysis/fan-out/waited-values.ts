import { isSettlingName } from "../guesses/fan-outs.js";
import { asMethodCall, lastName, unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ownSteps, returnedBy } from "../syntax/traversal.js";
import { isFunction, type FunctionNode } from "../syntax/tree.js";
import { asParameter, globalMethod, variableOf } from "../syntax/variables.js";

/** Whether a callback waits for its item, or attaches a handler to it. */
export function waitsForItem(callback: Node, source: Source): boolean {
  if (!isFunction(callback)) return isSettlingName(lastName(callback));
  return waitedValues(callback, source).some((value) => {
    const variable = variableOf(value, source);
    return !!variable && asParameter(variable)?.fn === callback;
  });
}

/** The values that a function awaits, returns or attaches handlers to, with those handlers taken off. */
export function waitedValues(fn: FunctionNode, source: Source): Node[] {
  const awaited = ownSteps(fn, source).flatMap((step) => (step.type === "AwaitExpression" ? step.argument : []));
  // `save(row); return row;` hands its item back, and does not take it for a promise.
  const hasOwnWork = ownSteps(fn, source).some(({ type }) => type === "CallExpression");
  const returned = returnedBy(fn, source).filter(
    (value) => !hasOwnWork || !/^(Identifier|MemberExpression)$/.test(unwrap(value).type),
  );
  return [...awaited, ...returned].map(function bare(value: Node): Node {
    const { call, method, receiver } = asMethodCall(value) ?? {};
    if (/^(then|catch|finally|reflect)$/.test(method ?? "")) return bare(receiver!);
    const isResolved = globalMethod(value, "Promise", source) === "resolve" && call!.arguments[0];
    return isResolved ? bare(call!.arguments[0]!) : unwrap(value);
  });
}
