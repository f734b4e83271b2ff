import type { TSESTree } from "@typescript-eslint/utils";
import { SCHEMA_RECORDS, SHRINKING_FUNCTIONS, TAKING_FUNCTIONS } from "../guesses/sizes.js";
import { tupleLength } from "../syntax/checker.js";
import { definitionOf, functionOf, membersOf } from "../syntax/definitions.js";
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
import { annotatedLength, declaredKeyCount, enumKeyCount } from "./declared-size.js";
import { countOf } from "./count.js";
import { sizeOfImported } from "./defined-size.js";
import { guardedSize, sizeByIndex } from "./length-guards.js";
import { isConfigEntry, withNature } from "./nature.js";
import { sizeOfPage, sizeOfSql } from "./page-size.js";
import { sizeOfParsed } from "./part-size.js";
import { sizeOfPlace } from "./place-size.js";
import { sizeOfResult, sizeOfReturned } from "./result-size.js";
import { isOpaque, known, largest, product, short, sum, tightest, tooDeep, unknown, type Size } from "./size.js";
import { sizeOfSlice, sizeOfSplice } from "./slice-size.js";
import { pageAskedBy, supplyOf } from "./supply.js";

/** How many items can this array, set or object hold? */
export const sizeOf: (collection: Node, source: Source) => Size = following(tooDeep, (wrapped: Node, source) => {
  const node = unwrap(wrapped);
  const size = tightest(sizeOfValue(node, source), guardedSize(node, "length", source));
  if (size.kind === "known" || size.kind === "chosen") return size;
  const isGrown = size.kind === "unknown" && size.reason === "grown";
  const declared = isGrown ? undefined : (annotatedLength(wrapped, source) ?? tupleLength(wrapped, source));
  return declared === undefined ? withNature(size, node, source) : known(declared);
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
    case "TaggedTemplateExpression":
      return sizeOfSql(node, source) ?? unknown(node, source);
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
  return NEVER_LENGTHENING.has(name) || /^(length|slice|iterator)$/.test(name);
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
  if (/^(all|allSettled|resolve)$/.test(globalMethod(call, "Promise", source) ?? "")) return sizeOf(first, source);
  const objectMethod = globalMethod(call, "Object", source) ?? "";
  if (/^(freeze|seal|fromEntries|groupBy)$/.test(objectMethod)) return sizeOf(first, source);
  if (!/^(keys|values|entries|getOwnPropertyNames)$/.test(objectMethod)) return undefined;
  const size = sizeOf(first, source);
  const declared = size.kind === "unknown" || size.kind === "short" ? declaredKeyCount(first, source) : undefined;
  if (declared !== undefined) return known(declared);
  return isOpaque(size) && SCHEMA_RECORDS.test(lastName(first)) ? short(first, source) : size;
}

export const NEVER_LENGTHENING = new Set([
  ...["map", "filter", "fill", "sort", "toSorted", "reverse", "toReversed", "with", "copyWithin"],
  ...["keys", "values", "entries", "toArray", "drop", "intersection", "difference"],
]);

function sizeOfCall(call: Call, source: Source): Size {
  const name = lastName(call.callee);
  if (name === "cpus") return { kind: "chosen", reason: "cpus" };
  if (loadedModule(call) !== undefined) return sizeOfImported(call, source) ?? unknown(call, source);
  const size = functionOf(call.callee, source) ? undefined : sizeOfListCall(call, source);
  if (size) return size;
  const page = pageAskedBy(call, source);
  if (page && page.kind !== "short") return page;
  const isSetting =
    name === "get" &&
    isConfigEntry([lastName(asMethodCall(call)?.receiver ?? call), stringValue(call.arguments[0]) ?? ""]);
  return (
    sizeOfParsed(call, [], source) ??
    sizeOfReturned(call, [], source) ??
    page ??
    supplyOf(call, source) ??
    (isSetting ? short(call, source) : unknown(call, source))
  );
}

/** A method of arrays, or a library's function for lists. */
function sizeOfListCall(call: Call, source: Source): Size | undefined {
  const name = lastName(call.callee);
  const [first, second] = call.arguments;
  if (name === "range" && first) return countOf(second ?? first, source);
  if (TAKING_FUNCTIONS.test(name) && first && second) return tightest(sizeOf(first, source), countOf(second, source));
  const methodCall = asMethodCall(call);
  const isLibrary = !methodCall || /^(_|lodash|R|headgate)$/.test(lastName(methodCall.receiver));
  if (isLibrary && first && SHRINKING_FUNCTIONS.test(name))
    return sizeOf(isFunction(first) && second ? second : first, source);
  return methodCall && sizeOfMethodCall(methodCall, source);
}

function sizeOfMethodCall(methodCall: MethodCall, source: Source): Size | undefined {
  const { call, receiver, method } = methodCall;
  const [first] = call.arguments;
  if (method === "filter") return tightest(sizeOf(receiver, source), first && sizeByIndex(first, source));
  if (NEVER_LENGTHENING.has(method)) return sizeOf(receiver, source);
  switch (method) {
    case "slice":
    case "subarray":
      return tightest(sizeOf(receiver, source), sizeOfSlice(methodCall, source));
    case "splice":
      return tightest(sizeOf(receiver, source), sizeOfSplice(methodCall, source));
    case "take":
      return tightest(sizeOf(receiver, source), first && sizeOfPage(first, call.callee, source));
    case "then":
      return isFunction(first) ? sizeOfResult(first, [], source) : undefined;
    case "catch":
      return isFunction(first)
        ? largest([receiver, ...returnedBy(first, source)].map((each) => sizeOf(each, source)))
        : undefined;
    case "concat":
      return sum([receiver, ...call.arguments].map((each) => sizeWhenFlattened(each, source)));
    case "flat": {
      const lists = unwrap(receiver);
      if (first || lists.type !== "ArrayExpression") return unknown(call, source);
      return sum(lists.elements.map((each) => (each ? sizeWhenFlattened(each, source) : known(0))));
    }
    case "flatMap": {
      const callback = first && functionOf(first, source);
      if (!callback) return unknown(call, source);
      const each = callback.async
        ? [known(1)]
        : returnedBy(callback, source).map((value) => sizeWhenFlattened(value, source));
      return product([sizeOf(receiver, source), largest(each)]);
    }
    case "split": {
      const [text, separator] = [stringValue(unwrap(receiver)), stringValue(first)];
      if (text !== undefined && separator !== undefined) return known(text.split(separator).length);
      const isFromEnvironment = source.code.getText(definitionOf(receiver, source)).startsWith("process.env");
      return isFromEnvironment ? short(receiver, source) : unknown(call, source);
    }
    default:
      return undefined;
  }
}

/** `concat`, `flat` and `flatMap` add an array's items, and any other value as one item. */
function sizeWhenFlattened(value: Node, source: Source): Size {
  const isSingle = /^(Literal|TemplateLiteral|ObjectExpression)$/.test(unwrap(value).type);
  return isSingle ? known(1) : largest([known(value.type === "Identifier" ? 1 : 0), sizeOf(value, source)]);
}
