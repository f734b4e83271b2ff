// Calls that look like work and are not, and functions that look idle and may not be.
import { LISTENING_METHODS } from "../guesses/hazards.js";
import { isNamedAsCallback, isNamedAsError, isNamedAsSleep, isNamedAsSynchronous } from "../guesses/work.js";
import { entryBehind, hasTrait } from "../packages/known-calls.js";
import { isDefinedInSight } from "../summaries/origin.js";
import {
  COPYING_METHODS,
  SCHEDULING_FUNCTIONS,
  SEARCHING_METHODS,
  SYNCHRONOUS_GLOBALS,
  SYNCHRONOUS_METHODS,
} from "../syntax/built-ins.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import {
  asMethodCall,
  lastName,
  pathOf,
  rootOf,
  unwrap,
  type Call,
  type MethodCall,
  type Node,
} from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allSteps, ownSteps } from "../syntax/traversal.js";
import { isFunction, ownerOf, type FunctionNode } from "../syntax/tree.js";
import { asParameter, isDeclaredIn, isGlobal, variableOf } from "../syntax/variables.js";
import { NONE, SLEEPS, type Work } from "./work.js";

/** Whether a function is known to return no promise. */
export function isSynchronous(callee: Node, source: Source): boolean {
  const root = rootOf(callee);
  if (root.type === "Identifier" && SYNCHRONOUS_GLOBALS.has(root.name) && !variableOf(root, source)) {
    return lastName(callee) !== "fromAsync";
  }
  const name = lastName(callee);
  if (SYNCHRONOUS_METHODS.test(name) && unwrap(callee).type === "MemberExpression") return true;
  if (name === "digest") return source.code.getText(callee).includes("createH");
  return hasTrait(callee, "synchronous", source) || (isNamedAsSynchronous(name) && !isDefinedInSight(callee, source));
}

export function isInMemory(callee: Node, source: Source): boolean {
  return hasTrait(callee, "computes", source);
}

export function isListener(call: Node): boolean {
  return LISTENING_METHODS.test(asMethodCall(call)?.method ?? "");
}

/** A method of arrays or strings, going by its name and the kind of its first argument. */
export function isListMethod({ call, method, receiver }: MethodCall, source: Source): boolean {
  const [first, second] = call.arguments;
  if (method === "reduce") return !!second && ["Literal", "ObjectExpression"].includes(unwrap(second).type);
  if (method === "test" || method === "exec") return "regex" in definitionOf(receiver, source);
  if (method === "concat")
    return unwrap(receiver).type === "ArrayExpression" && call.arguments.every((each) => !!pathOf(each));
  if (SEARCHING_METHODS.test(method))
    return first
      ? !!functionOf(first, source) || isGlobal(first, "Boolean", source)
      : method === "sort" || method === "toSorted";
  if (method === "join") return call.arguments.length <= 1 && (!first || first.type === "Literal");
  if (method === "replace" || method === "match") return first?.type === "Literal";
  return COPYING_METHODS.test(method);
}

export function isSleep(call: Call, source: Source): boolean {
  if (entryBehind(call.callee, source)) return hasTrait(call.callee, "sleeps", source);
  const isPlain = call.arguments.length <= 1 && !call.arguments.some(isFunction);
  return isPlain && call.callee.type === "Identifier" && isNamedAsSleep(call.callee.name);
}

/** Whether a function that sleeps also changes something outside itself, and so does more than wait. */
export function hasOtherEffects(fn: FunctionNode, source: Source): boolean {
  const isOutside = (place: Node): boolean => {
    const variable = variableOf(rootOf(place), source);
    return !variable || !isDeclaredIn(variable, fn.body);
  };
  return allSteps(fn, source).some((step) => {
    if (step.type === "UpdateExpression") return isOutside(step.argument);
    if (step.type === "AssignmentExpression") return isOutside(step.left);
    if (step.type !== "CallExpression" || step.parent.type !== "ExpressionStatement") return false;
    const isHarmless = SCHEDULING_FUNCTIONS.test(lastName(step.callee)) || isSynchronous(step.callee, source);
    return !isHarmless && isOutside(step.callee);
  });
}

/** Whether a body is not what a call runs: a placeholder to override, a decorated method, or one to promisify. */
export function hidesItsWork(fn: FunctionNode): boolean {
  const statements = fn.body.type === "BlockStatement" ? fn.body.body : [fn.body];
  const last = fn.params.at(-1);
  return (
    statements.every(({ type }) => type === "ThrowStatement") ||
    ("decorators" in fn.parent && (fn.parent.decorators?.length ?? 0) > 0) ||
    (!fn.async && last?.type === "Identifier" && isNamedAsCallback(last.name))
  );
}

/** `cache.get(key)` on a `Map` that the caller does not fill. */
export function readsStoredValue(call: Call, source: Source): boolean {
  return valuesStoredFor(call, source)?.length === 0;
}

/** For a look-up in a `Map` or a `Set`, what the same function puts there. Undefined for any other call. */
export function valuesStoredFor(call: Call, source: Source): Node[] | undefined {
  const lookUp = asMethodCall(call);
  if (lookUp?.method !== "get" && lookUp?.method !== "has") return undefined;
  const store = definitionOf(lookUp.receiver, source);
  if (store.type !== "NewExpression" || !["Map", "WeakMap", "Set"].some((name) => isGlobal(store.callee, name, source)))
    return undefined;
  const filling = `${pathOf(lookUp.receiver)}.set`;
  return (lookUp.method === "get" ? ownSteps(ownerOf(call), source) : []).flatMap((node) =>
    node.type === "CallExpression" && pathOf(node.callee) === filling ? node.arguments.slice(1) : [],
  );
}

/** The work of a promise's executor that only listens for events, blocks or sets a timer, and settles. */
export function workOfIdleExecutor(executor: FunctionNode, source: Source): Work | undefined {
  const isCall = (node: Node): node is Call => node.type === "CallExpression" || node.type === "NewExpression";
  const settles = (callee: Node): boolean => {
    const variable = variableOf(callee, source);
    return !!variable && asParameter(variable)?.fn === executor;
  };
  const isMadeByTask = (call: Node): boolean => {
    const emitter = definitionOf(rootOf(asMethodCall(call)!.receiver), source);
    return !isListener(emitter) && emitter.type !== "Identifier" && ownerOf(emitter) === ownerOf(executor);
  };
  const isIdle = ({ callee }: Call): boolean =>
    settles(callee) || isSynchronous(callee, source) || isNamedAsError(lastName(callee));
  const sleeps = ({ callee, arguments: [then] }: Call): boolean =>
    SCHEDULING_FUNCTIONS.test(lastName(callee)) &&
    !!then &&
    (isFunction(then) ? allSteps(then, source).filter(isCall).every(isIdle) : settles(then));

  const calls = ownSteps(executor, source).filter(isCall);
  const others = calls.filter((call) => !isIdle(call));
  // With no call at all, it has left `resolve` for other code, which may be the one to do the work.
  if (calls.length === 0) return undefined;
  if (!others.every((call) => (isListener(call) ? !isMadeByTask(call) : sleeps(call)))) return undefined;
  if (others.length === 0 && allSteps(executor, source).slice(1).some(isFunction)) return undefined;
  return others.length > 0 && others.every(sleeps) ? SLEEPS : NONE;
}
