// Tasks that each keep taking work from one shared source are workers: their number is the author's limit.
import type { Producer } from "../fan-out/fan-out.js";
import { summarised } from "../summaries/summarise.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import { asMethodCall, lastName, pathOf, rootOf, unwrap, type Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { allNodes, ownSteps, returnedBy } from "../syntax/traversal.js";
import { isFunction, isLoop, isPause, type FunctionNode, type Loop } from "../syntax/tree.js";
import { asParameter, isDeclaredIn, reassignmentsOf, variablesIn, type Variable } from "../syntax/variables.js";
import { callsItself } from "./batches.js";

export function isWorkerPool(producer: Producer, source: Source): boolean {
  if (producer.kind === "push") {
    const [loop] = producer.repeaters;
    const drained = loop && drainedByCall(producer.value, source);
    return !!drained && variablesOf(drained, loop, source).length === 0;
  }
  const task = functionOf(producer.callback, source);
  // `Array(n).fill(items.values()).map(worker)` hands each task the same iterator.
  const filled = asMethodCall(definitionOf(producer.items, source));
  const [item] = filled?.method === "fill" ? filled.call.arguments : [];
  if (item && makesIterator(item, source)) return true;
  const drained = task && drainedBy(task, source);
  return !!drained && variablesOf(drained, task, source).length === 0;
}

/** The variables in an expression that each run of some code has anew. */
function variablesOf(expression: Node, code: Node, source: Source): Variable[] {
  return [...variablesIn(expression, source)].filter((each) => isDeclaredIn(each, code));
}

/** What a function goes on taking from until it is empty, where the function has not made that itself. */
const drainedBy: (fn: FunctionNode, source: Source) => Node | undefined = following(
  (): Node | undefined => undefined,
  (fn: FunctionNode, source) => {
    const steps = ownSteps(fn, source);
    const loops = steps.filter(isLoop).filter((loop) => isPause(loop) || ownSteps(loop, source).some(isPause));
    const awaited = steps.flatMap((step) => (step.type === "AwaitExpression" ? step.argument : []));
    const candidates = [
      ...loops.flatMap((loop) => drainedByLoop(loop, source)),
      ...(callsItself(fn, source) && fn.params.length <= 1 ? takenIn(fn, source) : []),
      ...[...returnedBy(fn, source), ...awaited].flatMap((value) => drainedByCall(value, source) ?? []),
    ];
    // A counter that is passed in is a copy.
    const isPassedIn = (variable: Variable): boolean =>
      asParameter(variable)?.fn === fn && reassignmentsOf(variable, source).length === 0;
    return candidates.find((drained) => variablesOf(drained, fn, source).every(isPassedIn));
  },
);

/** The position of the argument that a function drains, in whichever file it is written. */
const drainedParameter = summarised<number | undefined>(undefined, (fn, source) => {
  const drained = isFunction(fn) && drainedBy(fn, source);
  const [parameter, another] = drained ? variablesOf(drained, fn, source) : [];
  return parameter && !another ? asParameter(parameter)!.position : undefined;
});

/** What a call drains, in the caller's terms. */
function drainedByCall(value: Node, source: Source): Node | undefined {
  const call = unwrap(value);
  if (call.type !== "CallExpression") return undefined;
  const fn = functionOf(call.callee, source);
  const [position] = call.arguments.length > 0 ? drainedParameter.behind(call.callee, source) : [];
  if (position !== undefined) return call.arguments[position];
  const drained = fn && drainedBy(fn, source);
  if (!drained || variablesOf(drained, fn, source).length > 0) return undefined;
  return rootOf(drained).type === "ThisExpression" ? (asMethodCall(call)?.receiver ?? drained) : drained;
}

function drainedByLoop(loop: Loop, source: Source): Node[] {
  if (loop.type === "ForInStatement") return [];
  if (loop.type === "ForOfStatement")
    return pathOf(loop.right) && (loop.await || makesIterator(loop.right, source)) ? [loop.right] : [];
  const isRetry =
    (loop.type === "ForStatement" && loop.update?.type === "UpdateExpression") ||
    ownSteps(loop, source).some((step) => step.type === "ReturnStatement" && step.argument?.type === "AwaitExpression");
  return isRetry ? [] : takenIn(loop, source);
}

const ITERATOR_METHODS = new Set(["values", "entries", "keys"]);

/** Each loop over an array starts from its first item, while loops over one iterator share the items out. */
function makesIterator(value: Node, source: Source): boolean {
  const made = definitionOf(value, source);
  if (made.type !== "CallExpression") return false;
  const { callee } = made;
  if (functionOf(callee, source)?.generator) return true;
  if (callee.type !== "MemberExpression" || made.arguments.length > 0) return false;
  return callee.computed ? pathOf(callee.property) === "Symbol.iterator" : ITERATOR_METHODS.has(lastName(callee));
}

const TAKING_METHODS = new Set(["shift", "pop", "splice", "next"]);

/** `queue` in `queue.shift()`, and `next` in `items[next++]`. */
function takenIn(code: Node, source: Source): Node[] {
  const steps = ownSteps(code, source);
  return steps.flatMap((step) => {
    const taking = asMethodCall(step);
    if (taking)
      return TAKING_METHODS.has(taking.method) && step.parent!.type !== "ExpressionStatement" ? taking.receiver : [];
    const counter = counterAdvancedBy(step);
    return counter && picksItem(counter, code, source) ? counter : [];
  });
}

function counterAdvancedBy(step: Node): Node | undefined {
  if (step.type === "UpdateExpression") return step.argument;
  return step.type === "AssignmentExpression" && step.operator === "+=" ? step.left : undefined;
}

/** A counter that is an index or runs up to an end, and not one that only hands out ids. */
function picksItem(counter: Node, code: Node, source: Source): boolean {
  const path = pathOf(counter);
  const isCounter = (index: Node): boolean => {
    const value = definitionOf(index, source);
    return !!path && pathOf(counterAdvancedBy(value) ?? value) === path;
  };
  return allNodes(code, source).some((node) => {
    if (node.type === "MemberExpression") return node.computed && isCounter(node.property);
    return node.type === "BinaryExpression" && ["<", "<=", ">", ">="].includes(node.operator) && isCounter(node.left);
  });
}
