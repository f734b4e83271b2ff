// What kind of value does an expression make?
import { TIMERS, TOOLKITS } from "../../guesses/hazards.js";
import { hasTrait } from "../../packages/known-calls.js";
import { entryOf } from "../../packages/look-up.js";
import { RESULT } from "../../summaries/meaning.js";
import { isDefinedInSight, originOf } from "../../summaries/origin.js";
import { annotationOf, typeName } from "../../syntax/annotations.js";
import { definitionOf, functionOf } from "../../syntax/definitions.js";
import { asMethodCall, lastName, memberOn, pathOf, unwrap, type Node } from "../../syntax/expressions.js";
import { cached, type Source } from "../../syntax/source.js";
import { allSteps } from "../../syntax/traversal.js";
import { ancestorsOf } from "../../syntax/tree.js";
import { globalMethod, readsOf, variableOf } from "../../syntax/variables.js";
import type { ValueKind } from "./location.js";

export const valueKindOf = cached((node: Node, source: Source): ValueKind | undefined => {
  if (readsClock(node)) return "time";
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const name = lastName(node.callee);
  if (node.type === "CallExpression") {
    const isIterator = /^(values|entries|keys)$/.test(name) || source.code.getText(node.callee).endsWith("terator]");
    if ((isIterator && node.arguments.length === 0) || functionOf(node.callee, source)?.generator) return "iterator";
    if (globalMethod(node, "AbortSignal", source)) return allSteps(node, source).some(isTimer) ? "signal" : undefined;
    const handler = asMethodCall(node);
    return isTimer(handler?.method === "then" ? unwrap(handler.receiver) : node) ? "timer" : undefined;
  }
  if (name === "Promise") return allSteps(node, source).some(isTimer) ? "timer" : undefined;
  return name === "AbortController" && isAbortedByTimer(node, source) ? "signal" : undefined;
});

/** Whether a value is seen to be a `Map`, a `Set` or an array. */
export function isCollection(node: Node, source: Source): boolean {
  const made = definitionOf(node, source);
  const type = source.isTypeScript ? annotationOf(node, source) : undefined;
  const name = made.type === "NewExpression" ? lastName(made.callee) : type && typeName(type);
  return (
    made.type === "ArrayExpression" || type?.type === "TSArrayType" || /^(Weak|Readonly)?(Map|Set)$/.test(name ?? "")
  );
}

function isTimer(node: Node): boolean {
  return node.type === "CallExpression" && TIMERS.test(lastName(node.callee));
}

/** `Date.now()`, alone or with something added. */
export function readsClock(wrapped: Node): boolean {
  const node = unwrap(wrapped);
  if (node.type === "BinaryExpression")
    return /^[-+]$/.test(node.operator) && [node.left, node.right].some((side) => isNow(unwrap(side)));
  return isNow(node);
}

function isNow(node: Node): boolean {
  return node.type === "CallExpression" && /^(Date|performance)\.now$/.test(pathOf(node.callee) ?? "");
}

function isAbortedByTimer({ parent }: Node, source: Source): boolean {
  const variable = parent?.type === "VariableDeclarator" ? variableOf(parent.id, source) : undefined;
  return (variable ? readsOf(variable, source) : []).some((read) => {
    const member = memberOn(read);
    return member && lastName(member) === "abort" && ancestorsOf(read).some(isTimer);
  });
}

/** A package's namespace, or its client of some service. Their `set` and `delete` are not those of a collection. */
export function isStateless(receiver: Node, source: Source): boolean {
  const origin = originOf(receiver, source);
  if (!origin) return TOOLKITS.test(lastName(receiver)) && !isDefinedInSight(receiver, source);
  // What a client returns is data like any other.
  const calls = origin.path.filter((step) => step === RESULT).length;
  return (
    calls === 0 ||
    (calls === 1 && origin.path.at(-1) === RESULT && !!entryOf(origin)?.resource && !isData(receiver, source))
  );
}

function isData(value: Node, source: Source): boolean {
  const made = definitionOf(value, source);
  return (
    made.type === "AwaitExpression" || (made.type === "CallExpression" && hasTrait(made.callee, "synchronous", source))
  );
}
