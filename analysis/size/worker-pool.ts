// Tasks that each keep taking work from one shared source are lanes: their number is the author's limit.
import type { Producer } from "../fan-out/fan-out.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import { asMethodCall, lastName, pathOf, unwrap, type Node } from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { ownSteps, returnedBy } from "../syntax/traversal.js";
import { contains, isFunction, isLoop, isPause, type FunctionNode, type Loop } from "../syntax/tree.js";
import { asParameter, isDeclaredIn, variableOf, variablesIn } from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";
import { callsItself, isWorker } from "./author-bounds.js";
import { lengthProperty } from "./input-size.js";

export function isWorkerPool(producer: Producer, source: Source): boolean {
  return isCountOfWorkers(producer, source) || drainsSharedSource(producer, source);
}

/** Where the items are real, such as connections, only a source that no item brings with it makes a pool. */
function drainsSharedSource(producer: Producer, source: Source): boolean {
  if (producer.kind !== "push") {
    return drains.behind(producer.callback, source).some((drain) => drain && drain.parameter === undefined);
  }
  const [loop] = producer.repeaters;
  const drained = loop && drainedByCall(producer.value, source);
  return (
    !!drained && (drained === "shared" || ![...variablesIn(drained, source)].some((each) => isDeclaredIn(each, loop)))
  );
}

/** What a function drains: the argument at a position, or something from outside it. */
interface Drain {
  parameter?: number;
  at: Location;
}

const drains = summarised<Drain | undefined>(undefined, (fn, source) => {
  if (!isFunction(fn)) return undefined;
  const steps = ownSteps(fn, source);
  const loops = steps.filter(isLoop).filter((loop) => isPause(loop) || ownSteps(loop, source).some(isPause));
  const waitedFor = [
    ...returnedBy(fn, source),
    ...steps.flatMap((step) => (step.type === "AwaitExpression" ? step.argument : [])),
  ];
  const candidates = [
    ...loops.map((loop) => () => sourceOfLoop(loop, source)),
    ...(callsItself(fn, source) && fn.params.length <= 1 ? [() => takenIn(fn, source)] : []),
    // A lane is a thin callback: looking into every call of a long one would read files for nothing.
    ...(waitedFor.length <= 2 ? waitedFor.map((value) => () => drainedByCall(value, source)) : []),
  ];
  for (const find of candidates) {
    const drained = find();
    const drain = drained === "shared" ? { at: locationOf(fn, source) } : drained && drainOf(drained, fn, source);
    if (drain) return drain;
  }
  return undefined;
});

function drainOf(drained: Node, fn: FunctionNode, source: Source): Drain | undefined {
  const at = locationOf(drained, source);
  const own = [...variablesIn(definitionOf(drained, source), source), ...variablesIn(drained, source)].filter((each) =>
    isDeclaredIn(each, fn),
  );
  if (own.length === 0) return { at };
  const parameter = own.length <= 2 && own.every((each) => each === own[0]) ? asParameter(own[0]!) : undefined;
  // A number that is passed in is a copy.
  const isCopy = drained.type === "Identifier" && drained.parent.type === "UpdateExpression";
  return parameter?.fn === fn && !isCopy ? { at, parameter: parameter.position } : undefined;
}

function drainedByCall(value: Node, source: Source): Node | "shared" | undefined {
  const call = unwrap(value);
  if (call.type !== "CallExpression") return undefined;
  const [drain] = drains.behind(call.callee, source);
  if (!drain) return undefined;
  if (drain.parameter !== undefined) return call.arguments[drain.parameter];
  if (drain.at.quote.startsWith("`this.")) return asMethodCall(call)?.receiver;
  // A helper may be written inside the task, and drain what the task made.
  return functionOf(call.callee, source) ? call.callee : "shared";
}

/** What a loop goes on taking from until it is empty. */
function sourceOfLoop(loop: Loop, source: Source): Node | undefined {
  if (loop.type === "ForInStatement") return undefined;
  if (loop.type === "ForOfStatement") return isIterator(loop.right, loop.await, source) ? loop.right : undefined;
  const taken = takenIn(loop, source);
  const isRetry =
    (loop.type === "ForStatement" && loop.update?.type === "UpdateExpression" && loop.update.argument !== taken) ||
    ownSteps(loop, source).some((step) => step.type === "ReturnStatement" && step.argument?.type === "AwaitExpression");
  return isRetry ? undefined : taken;
}

function isIterator(iterable: Node, isAsync: boolean, source: Source): boolean {
  if (!pathOf(iterable)) return false;
  const made = definitionOf(iterable, source);
  if (made.type !== "CallExpression") return isAsync || /iter|cursor/i.test(lastName(iterable));
  const isView =
    !!asMethodCall(made) && made.arguments.length === 0 && /^(values|entries|keys|)$/.test(lastName(made.callee));
  return isAsync || isView || !!functionOf(made.callee, source)?.generator;
}

/** `queue` in `queue.shift()`, or `next` in `items[next++]`. */
function takenIn(code: Node, source: Source): Node | undefined {
  for (const step of ownSteps(code, source)) {
    const taking = asMethodCall(step);
    const isUsed = step.parent?.type !== "ExpressionStatement";
    if (taking && isUsed && /^(shift|pop|splice|next|dequeue|take)$/.test(taking.method)) return taking.receiver;
    if (step.type === "UpdateExpression" && isIndex(step, code, source)) return step.argument;
  }
  return undefined;
}

/** A counter that picks an item, and not one that only hands out ids. */
function isIndex(update: Node, code: Node, source: Source): boolean {
  const { parent } = update;
  if (parent?.type === "MemberExpression") return true;
  const name =
    parent?.type === "VariableDeclarator" ? parent.id : parent?.type === "AssignmentExpression" && parent.left;
  const references = (name && variableOf(name, source)?.references) || [];
  return references.some(
    ({ identifier }) => contains(code, identifier) && /^(Member|Binary)Expression$/.test(identifier.parent.type),
  );
}

/** A count of lanes, with no items of their own, each of which runs a worker. */
function isCountOfWorkers(producer: Producer, source: Source): boolean {
  if (producer.kind === "push") {
    const [loop, outer] = producer.repeaters;
    return (
      !outer &&
      (loop?.type === "ForStatement" || loop?.type === "WhileStatement") &&
      callsWorker(producer.value, source)
    );
  }
  const callback = isCounted(producer.items, source) ? functionOf(producer.callback, source) : undefined;
  if (!callback) return false;
  const awaited = ownSteps(callback, source).flatMap((node) =>
    node.type === "AwaitExpression" ? [node.argument] : [],
  );
  return (
    isWorker(callback, source) ||
    [...returnedBy(callback, source), ...awaited].some((value) => callsWorker(value, source))
  );
}

function callsWorker(value: Node, source: Source): boolean {
  const call = definitionOf(value, source);
  if (call.type !== "CallExpression") return false;
  const fn = functionOf(call.callee, source);
  return fn
    ? isWorker(fn, source)
    : call.arguments.length === 0 && /worker$|^(drain|consume|lane)/i.test(lastName(call.callee));
}

/** Whether a list is only a count: `{ length }`, `Array(n).fill()`, `[...Array(n)]` or `range(n)`. */
function isCounted(list: Node, source: Source): boolean {
  const seen = new Set<Node>();
  for (
    let node: Node | null | undefined = definitionOf(list, source);
    node && !seen.has(node);
    node &&= definitionOf(node, source)
  ) {
    seen.add(node);
    if (lengthProperty(node)) return true;
    if ("callee" in node && /^(Array|range)$/.test(lastName(node.callee))) return true;
    const call = asMethodCall(node);
    const only: Node | null | undefined =
      node.type === "ArrayExpression" && node.elements.length === 1 ? node.elements[0] : undefined;
    node = call
      ? call.method === "from"
        ? call.call.arguments[0]
        : call.receiver
      : only?.type === "SpreadElement"
        ? only.argument
        : undefined;
  }
  return false;
}
