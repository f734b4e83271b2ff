import type { TSESTree } from "@typescript-eslint/utils";
import { hasTrait } from "../packages/known-calls.js";
import {
  alternativesOf,
  asMethodCall,
  isEmptyArray,
  lastName,
  unwrap,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { isFunction } from "../syntax/tree.js";
import { globalMethod, isGlobal } from "../syntax/variables.js";
import { producersReducedBy } from "./additions.js";
import { composite, producersOf, STARTED_ELSEWHERE, type FanOut, type Mapping, type Obstacle } from "./fan-out.js";
import { producersInField } from "./promise-fields.js";
import { fanOutInVariable } from "./variable-between.js";

/** Methods that pass on the promises in their receiver, all of which have started by then. */
const PASSING_METHODS = new Set([
  "filter",
  "flat",
  "slice",
  "reverse",
  "toReversed",
  "toArray",
  "get",
  "values",
  "value",
]);

/** Is this list of promises a fan-out, and what makes them? */
export const findFanOut: (list: Node, source: Source) => FanOut = following(
  (): FanOut => ({ kind: "unknown", reason: "too-deep" }),
  (wrapped: Node, source) => {
    const node = unwrap(wrapped);
    switch (node.type) {
      case "CallExpression":
        return fanOutInCall(node, source);
      case "Identifier":
        return fanOutInVariable(node, source);
      case "ArrayExpression":
        return fanOutInLiteral(node, source);
      case "NewExpression":
        if (isGlobal(node.callee, "Map", source) && node.arguments[0])
          return fanOutInEntries(node.arguments[0], source);
        return gather(isGlobal(node.callee, "Set", source) ? node.arguments : [], "chained", source);
      case "AwaitExpression":
        return gather([node.argument], "chained", source);
      default:
        return optionalMapping(node, source) ?? gather(alternativesOf(node) ?? [], "conditional", source);
    }
  },
);

export function gather(lists: Node[], obstacle: Obstacle, source: Source): FanOut {
  return composite(
    lists.flatMap((list) => producersOf(findFanOut(list, source))),
    obstacle,
  );
}

function fanOutInEntries(entries: Node, source: Source): FanOut {
  return composite(producersInField(entries, "1", source), "chained");
}

function fanOutInLiteral({ elements }: TSESTree.ArrayExpression, source: Source): FanOut {
  const spread = elements.flatMap((element) => (element?.type === "SpreadElement" ? [element.argument] : []));
  if (spread.length === 0) return { kind: "none", reason: "literal" };
  const isPlainCopy = elements.length === 1 && spread[0]!.type === "CallExpression";
  return isPlainCopy ? findFanOut(spread[0]!, source) : gather(spread, "chained", source);
}

/** `items?.map(fn) ?? []` is `(items ?? []).map(fn)`. */
function optionalMapping(node: Node, source: Source): FanOut | undefined {
  if (node.type !== "LogicalExpression" || node.operator === "&&" || !isEmptyArray(node.right)) return undefined;
  const mapping = node.left.type === "ChainExpression" ? asMethodCall(node.left) : undefined;
  const fanOut = findFanOut(node.left, source);
  const isOptional = mapping?.method === "map" && mapping.member.optional && !mapping.call.optional;
  return isOptional && fanOut.kind === "single" ? { ...fanOut, defaultsToEmpty: true } : undefined;
}

function fanOutInCall(call: Call, source: Source): FanOut {
  const [first, second, third] = call.arguments;
  if (globalMethod(call, "Array", source) === "from" && first) {
    if (!second) return gather([first], "chained", source);
    return mapped({ kind: "array-from", call, items: first, callback: second, thisArgument: third });
  }
  if (globalMethod(call, "Object", source) === "values" && first) return gather([first], "chained", source);
  if (globalMethod(call, "Object", source) === "fromEntries" && first) return fanOutInEntries(first, source);
  const library = libraryMapping(call, source);
  if (library) return composite([library], "library-map");
  const { receiver, method } = asMethodCall(call) ?? {};
  if (!receiver || !method) return STARTED_ELSEWHERE;
  if (method === "map" && first) {
    return mapped({ kind: "map", call, items: receiver, callback: first, thisArgument: second });
  }
  if (method === "flatMap" && first)
    return composite([{ kind: "flat-map", call, items: receiver, callback: first }], "chained");
  if (method === "reduce") return composite(producersReducedBy(call, source), "loop");
  if (method === "concat") {
    const added = call.arguments.map((argument) => (argument.type === "SpreadElement" ? argument.argument : argument));
    return gather([receiver, ...added], "chained", source);
  }
  return PASSING_METHODS.has(method) ? gather([receiver], "chained", source) : STARTED_ELSEWHERE;
}

function mapped(mapping: Mapping): FanOut {
  const { call, items, thisArgument } = mapping;
  const isIrregular =
    items.type === "Super" || call.optional || call.arguments.some(({ type }) => type === "SpreadElement");
  const hasMoreArguments = thisArgument && call.arguments.at(-1) !== thisArgument;
  if (isIrregular || hasMoreArguments) return composite([mapping], "library-map");
  return { kind: "single", producers: [mapping], obstacle: thisArgument && "this-argument" };
}

/** `_.map(items, fn)`, `[].map.call(items, fn)`, or Ramda's `map(fn, items)`. */
export function libraryMapping(call: Call, source: Source): Mapping | undefined {
  const [first, second] = call.arguments;
  if (!first || !second) return undefined;
  const { receiver, method } = asMethodCall(call) ?? {};
  if (method === "call" && lastName(receiver!) === "map") return { kind: "map", call, items: first, callback: second };
  if (!/^(map|flatMap)$/.test(lastName(call.callee))) return undefined;
  const isLibrary =
    isFunction(second) || (receiver && lastName(receiver) === "_") || hasTrait(call.callee, "maps", source);
  if (!isLibrary) return undefined;
  const isCallbackFirst = isFunction(first) || hasTrait(call.callee, "takesCallbackFirst", source);
  return { kind: "map", call, items: isCallbackFirst ? second : first, callback: isCallbackFirst ? first : second };
}
