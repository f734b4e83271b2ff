import type { Mapping, Producer } from "../fan-out/fan-out.js";
import { definitionOf, functionOf } from "../reading/definitions.js";
import { asMethodCall, lastName, type Node } from "../reading/expressions.js";
import type { Source } from "../reading/source.js";
import { ownSteps, returnedBy } from "../reading/traversal.js";
import { isWorker } from "./author-bounds.js";
import { roundsOf } from "./count.js";
import { lengthProperty, sizeOf, sizeOfArrayLike } from "./input-size.js";
import { product, type Size } from "./size.js";

/** How many tasks can a producer start? */
export function sizeOfProducer(producer: Producer, source: Source): Size {
  if (isWorkerPool(producer, source)) return { kind: "chosen", reason: "pool" };
  const rounds = (producer.repeaters ?? []).map((repeater) => roundsOf(repeater, source));
  return product(producer.kind === "push" ? rounds : [sizeOfMapping(producer, source), ...rounds]);
}

function sizeOfMapping({ kind, call, items }: Mapping, source: Source): Size {
  if (kind === "array-from") return sizeOfArrayLike(items, source);
  const size = sizeOf(items, source);
  return kind === "flat-map" && size.kind !== "unknown" ? sizeOf(call, source) : size;
}

/** A count of lanes, with no items of their own, each of which runs a worker. */
function isWorkerPool(producer: Producer, source: Source): boolean {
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
