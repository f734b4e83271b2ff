// A trace outranks the analysis: a call that a run saw wide is reported, whatever its list and its work look like.
import { itemsOf, type Producer } from "./fan-out/fan-out.js";
import { isWorkerPool } from "./size/worker-pool.js";
import { definitionOf, functionOf } from "./syntax/definitions.js";
import { alternativesOf, asMethodCall, lastName, PROMISE_HANDLERS, rootOf, type Node } from "./syntax/expressions.js";
import { following, type Source } from "./syntax/source.js";
import { returnedBy } from "./syntax/traversal.js";
import type { FunctionNode } from "./syntax/tree.js";
import { globalMethod, isDeclaredIn, isGlobal, variableOf } from "./syntax/variables.js";
import { isInMemory, isSleep, isSynchronous, readsStoredValue } from "./work/no-work.js";
import { returnsPromise, runningItems } from "./work/running-items.js";
import { awaitedIn, workOfProducer } from "./work/started-work.js";

const offsetsBySource = new WeakMap<Source, readonly number[]>();

/** Each offset lies in the callee of a call that was measured wide. */
export function markMeasured(offsets: readonly number[], source: Source): void {
  offsetsBySource.set(source, offsets);
}

export function isMeasured({ range: [start, end] }: Node, source: Source): boolean {
  return offsetsBySource.get(source)?.some((offset) => start <= offset && offset < end) ?? false;
}

export function isLimited(producer: Producer, source: Source): boolean {
  return workOfProducer(producer, source).kind === "limited" || isWorkerPool(producer, source);
}

/** Whether a producer starts tasks that only sleep or compute. They take no resource, but they can fill the heap. */
export function startsLightTasks(producer: Producer, source: Source): boolean {
  if (runningItems(itemsOf(producer), source) === "all") return false;
  const { kind } = workOfProducer(producer, source);
  if (kind !== "none" && kind !== "sleeps") return false;
  if (producer.kind === "push") return kind === "sleeps";
  const { callback } = producer;
  const fn = functionOf(callback, source);
  const values = fn ? returnedBy(fn, source) : [];
  if (kind === "sleeps") return !values.some((value) => isLookedUp(value, fn!, source));
  const computes = (value: Node) => value.type === "CallExpression" && isInMemory(value.callee, source);
  const makesPromise = returnsPromise(callback, source) || isInMemory(callback, source) || values.some(computes);
  return makesPromise && !mayWaitForRunning(callback, source);
}

/** `pending[id]` and `pending.get(id)` may be promises that already run. */
function isLookedUp(value: Node, task: FunctionNode, source: Source): boolean {
  const node = definitionOf(value, source);
  if (node.type === "CallExpression") return readsStoredValue(node, source);
  if (node.type !== "MemberExpression" || !node.computed) return false;
  const store = variableOf(rootOf(node), source);
  return !store || !isDeclaredIn(store, task.body);
}

/** A task with no work may be there only to wait for a promise that already runs, which a limit would handle late. */
function mayWaitForRunning(callee: Node, source: Source): boolean {
  const fn = functionOf(callee, source);
  if (!fn) return !isInMemory(callee, source) && !isSynchronous(callee, source);
  return [...awaitedIn(fn, source), ...returnedBy(fn, source)].some((value) => mayBeRunning(value, source));
}

const mayBeRunning: (value: Node, source: Source) => boolean = following(
  (): boolean => true,
  (value: Node, source) => {
    const node = definitionOf(value, source);
    const some = (values: (Node | null)[]) => values.some((each) => !!each && mayBeRunning(each, source));
    switch (node.type) {
      case "Identifier":
        return !isGlobal(node, "undefined", source);
      case "MemberExpression":
        return node.computed || lastName(node) !== "length";
      case "ArrayExpression":
        return some(node.elements);
      case "CallExpression": {
        if (globalMethod(node, "Promise", source)) return some(node.arguments);
        const { method = "", receiver } = asMethodCall(node) ?? {};
        if (!PROMISE_HANDLERS.has(method)) return !isSleep(node, source) && mayWaitForRunning(node.callee, source);
        return some([receiver!]) || node.arguments.some((handler) => mayWaitForRunning(handler, source));
      }
      case "NewExpression":
        return lastName(node.callee) === "Promise";
      default:
        return !PLAIN_VALUES.has(node.type) && (alternativesOf(node)?.some((each) => some([each])) ?? true);
    }
  },
);

const PLAIN_VALUES = new Set<string>([
  "Literal",
  "TemplateLiteral",
  "ObjectExpression",
  "BinaryExpression",
  "UnaryExpression",
  "AwaitExpression",
]);
