import type { TSESTree } from "@typescript-eslint/utils";
import { soundsLikeConfigEntry, soundsLikeSchemaRecord, soundsLikeShrinking } from "../guesses/sizes.js";
import { hasTrait } from "../packages/known-calls.js";
import { isDefinedInSight } from "../summaries/origin.js";
import { keyCount, tupleLength } from "../syntax/checker.js";
import { functionOf, membersOf } from "../syntax/definitions.js";
import {
  alternativesOf,
  asMethodCall,
  keyName,
  lastName,
  literalProperty,
  stringValue,
  unwrap,
  type Call,
  type MethodCall,
  type Node,
} from "../syntax/expressions.js";
import { loadedModule } from "../syntax/imports.js";
import { following, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { globalMethod, isGlobal } from "../syntax/variables.js";
import { countOf } from "./count.js";
import { annotatedLength, enumKeyCount } from "./declared-size.js";
import { sizeOfImported } from "./defined-size.js";
import { asksForOneParent, dataSourceOf, pageAskedBy } from "./fetched-size.js";
import { guardedSize } from "./length-guards.js";
import { guessedFromName } from "./named-size.js";
import { sizeOfSql } from "./page-size.js";
import { sizeOfParsed } from "./part-size.js";
import { sizeOfPlace } from "./place-size.js";
import { sizeOfResult, sizeOfReturned } from "./result-size.js";
import {
  growsWithData,
  isOpaque,
  known,
  largest,
  probably,
  product,
  short,
  sum,
  tightest,
  tooDeep,
  unknown,
  type Size,
} from "./size.js";
import { sizeOfSlice, sizeOfSplice } from "./slice-size.js";

/** How many items can this array, set or object hold? */
export const sizeOf: (collection: Node, source: Source) => Size = following(tooDeep, (wrapped: Node, source) => {
  const node = unwrap(wrapped);
  const size = tightest(sizeOfValue(node, source), guardedSize(node, "length", source));
  if (size.kind === "known" || size.kind === "chosen") return size;
  const isGrown = size.kind === "unknown" && size.reason === "grown";
  const declared = isGrown ? undefined : (annotatedLength(wrapped, source) ?? tupleLength(wrapped, source));
  return declared === undefined ? guessedFromName(size, node, source) : known(declared);
});

function sizeOfValue(node: Node, source: Source): Size {
  switch (node.type) {
    case "ArrayExpression":
      return sizeOfElements(node.elements, source);
    case "ObjectExpression":
      return node.properties.some(actsAsCollection) ? unknown(node, source) : sizeOfElements(node.properties, source);
    case "TSEnumDeclaration":
      return known(enumKeyCount(membersOf(node)));
    case "Literal":
      return known(stringValue(node)?.length ?? 0);
    case "Identifier":
    case "MemberExpression":
      return isGlobal(node, "undefined", source) ? known(0) : sizeOfPlace(node, source);
    case "AwaitExpression":
      return sizeOf(node.argument, source);
    case "TaggedTemplateExpression": {
      const size = sizeOfSql(node, source) ?? unknown(node, source);
      return size.kind === "unknown" ? { ...size, isNarrow: asksForOneParent(node, source) } : size;
    }
    case "NewExpression":
    case "CallExpression":
      return (
        sizeOfBuiltIn(node, source) ??
        (node.type === "CallExpression" ? sizeOfCall(node, source) : unknown(node, source))
      );
    default: {
      const alternatives = alternativesOf(node);
      return alternatives ? largest(alternatives.map((each) => sizeOf(each, source))) : unknown(node, source);
    }
  }
}

/** An object with a `map`, a `length` or an iterator of its own has more items than keys. */
function actsAsCollection(property: Node): boolean {
  const name = keyName(property) ?? ("key" in property ? lastName(property.key as Node) : "");
  return NEVER_LENGTHENING.has(name) || ["length", "slice", "iterator"].includes(name);
}

/** The number of elements or arguments in a list that may hold spreads. */
export function sizeOfElements(elements: (Node | null)[], source: Source): Size {
  return sum(
    elements.map((element) => (element?.type === "SpreadElement" ? sizeOf(element.argument, source) : known(1))),
  );
}

/** The size of what `Array.from` reads: an iterable, or `{ length }`. */
export function sizeOfArrayLike(input: Node, source: Source): Size {
  const length = lengthProperty(input);
  return length ? countOf(length, source) : sizeOf(input, source);
}

export function lengthProperty(input: Node): Node | undefined {
  return literalProperty(unwrap(input), "length");
}

function sizeOfBuiltIn(call: Call | TSESTree.NewExpression, source: Source): Size | undefined {
  const [first] = call.arguments;
  const isMade = (name: string): boolean => isGlobal(call.callee, name, source);
  if (isMade("Set") || isMade("Map")) return first ? sizeOf(first, source) : known(0);
  const arrayMethod = globalMethod(call, "Array", source);
  if (isMade("Array") && first && call.arguments.length === 1) return countOf(first, source);
  if (isMade("Array") || arrayMethod === "of") return sizeOfElements(call.arguments, source);
  if (!first) return undefined;
  if (arrayMethod === "from" || arrayMethod === "fromAsync") return sizeOfArrayLike(first, source);
  if (["all", "allSettled", "resolve"].includes(globalMethod(call, "Promise", source) ?? ""))
    return sizeOf(first, source);
  const objectMethod = globalMethod(call, "Object", source) ?? "";
  if (["freeze", "seal", "fromEntries", "groupBy"].includes(objectMethod)) return sizeOf(first, source);
  if (!["keys", "values", "entries"].includes(objectMethod)) return undefined;
  const size = sizeOf(first, source);
  const declared = size.kind === "unknown" || size.kind === "short" ? keyCount(first, source) : undefined;
  if (declared !== undefined) return known(declared);
  return isOpaque(size) && soundsLikeSchemaRecord(lastName(first)) ? short(first, source) : size;
}

export const NEVER_LENGTHENING = new Set([
  ...["map", "filter", "fill", "sort", "toSorted", "reverse", "toReversed", "with", "copyWithin"],
  ...["keys", "values", "entries", "toArray", "drop", "intersection", "difference"],
]);

function sizeOfCall(call: Call, source: Source): Size {
  const name = lastName(call.callee);
  if (loadedModule(call) !== undefined) return sizeOfImported(call, source) ?? unknown(call, source);
  const size = functionOf(call.callee, source) ? undefined : sizeOfListCall(call, source);
  if (size) return size;
  const page = pageAskedBy(call, source);
  if (page && page.kind !== "short") return page;
  const isSetting =
    name === "get" &&
    soundsLikeConfigEntry([lastName(asMethodCall(call)?.receiver ?? call), stringValue(call.arguments[0]) ?? ""]);
  return (
    sizeOfParsed(call, [], source) ??
    sizeOfReturned(call, [], source) ??
    page ??
    dataSourceOf(call, source) ??
    (isSetting ? short(call, source) : unknown(call, source))
  );
}

/** A method of arrays, or a function for lists. What a toolkit's name says is so, and any other's only probably. */
function sizeOfListCall(call: Call, source: Source): Size | undefined {
  const { callee } = call;
  const methodCall = asMethodCall(call);
  const size = sizeByFunctionName(call, source);
  if (size && (hasTrait(callee, "computes", source) || hasTrait(callee, "maps", source))) return size;
  if (methodCall) return sizeOfMethodCall(methodCall, source);
  return size && !isDefinedInSight(callee, source) ? probably(size, callee, source) : undefined;
}

function sizeByFunctionName({ callee, arguments: [first, second] }: Call, source: Source): Size | undefined {
  const name = lastName(callee);
  if (!first || isFunction(first)) return undefined;
  if (name === "range") return countOf(second ?? first, source);
  if (name === "take") return second && tightest(sizeOf(first, source), countOf(second, source));
  return soundsLikeShrinking(name) ? sizeOf(first, source) : undefined;
}

function sizeOfMethodCall(methodCall: MethodCall, source: Source): Size | undefined {
  const { call, receiver, method } = methodCall;
  const [first] = call.arguments;
  if (NEVER_LENGTHENING.has(method)) return sizeOf(receiver, source);
  switch (method) {
    case "slice":
    case "subarray":
      return tightest(sizeOf(receiver, source), sizeOfSlice(methodCall, source));
    case "splice":
      return tightest(sizeOf(receiver, source), sizeOfSplice(methodCall, source));
    case "then":
      return isFunction(first) ? sizeOfResult(first, [], source) : undefined;
    case "catch":
      return isFunction(first)
        ? largest([receiver, ...returnedBy(first, source)].map((each) => sizeOf(each, source)))
        : undefined;
    case "concat":
      return sum([receiver, ...call.arguments].map((each) => sizeWhenFlattened(each, source)));
    case "flat":
    case "reduce":
      return [sizeOf(receiver, source)].find(growsWithData);
    case "flatMap": {
      const callback = first && functionOf(first, source);
      if (!callback) return unknown(call, source);
      const each = callback.async
        ? [known(1)]
        : returnedBy(callback, source).map((value) => sizeWhenFlattened(value, source));
      return product([sizeOf(receiver, source), largest(each)]);
    }
    default:
      return undefined;
  }
}

/** `concat` and `flatMap` add an array's items, and any other value as one item. */
function sizeWhenFlattened(value: Node, source: Source): Size {
  const isSingle = ["Literal", "TemplateLiteral", "ObjectExpression"].includes(unwrap(value).type);
  return isSingle ? known(1) : largest([known(value.type === "Identifier" ? 1 : 0), sizeOf(value, source)]);
}
