import { additionTo } from "../fan-out/additions.js";
import { RUNNING_LISTS } from "../guesses/hazards.js";
import { isNamedAsPromises } from "../guesses/work.js";
import { hasTrait } from "../packages/known-calls.js";
import { ITEM_KEEPING_METHODS } from "../syntax/built-ins.js";
import { annotationOf, isPromiseType, itemType, resolveType } from "../syntax/annotations.js";
import { neverReturnsPromise, promiseItems } from "../syntax/checker.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import {
  alternativesOf,
  asMethodCall,
  lastName,
  PROMISE_HANDLERS,
  unwrap,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { importOf, originalName } from "../syntax/imports.js";
import { cached, following, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { globalMethod, isGlobal, readsOf, variableOf, type Variable } from "../syntax/variables.js";
import { tracedResourceOf } from "./resource-use.js";

/** Whether a list is seen to hold promises, which already run. */
export const runningItems: (list: Node, source: Source) => "all" | "some" | undefined = following(
  (): "all" | "some" | undefined => undefined,
  (list: Node, source) => {
    const annotation = source.isTypeScript ? annotationOf(list, source) : undefined;
    const item = annotation && itemType(annotation, source);
    const written = item && resolveType(item, source);
    if (written && isPromiseType(written)) return "all";
    if (written?.type === "TSUnionType" && written.types.some(isPromiseType)) return "some";
    return promiseItems(list, source) ?? runningByConstruction(list, source);
  },
);

function runningByConstruction(list: Node, source: Source): "all" | "some" | undefined {
  const node = definitionOf(list, source);
  const { call, method, receiver } = asMethodCall(node) ?? {};
  const isFrom = globalMethod(node, "Array", source) === "from";
  const callback = method === "map" ? call!.arguments[0] : isFrom ? call!.arguments[1] : undefined;
  if (callback && returnsPromise(callback, source)) return "all";
  if (callback) {
    const fn = functionOf(callback, source);
    const wrapsPromises = fn && returnedBy(fn, source).some((value) => holdsPromise(value, source));
    // Without types, `ids.map(load)` may be promises or plain values, and only the name tells.
    const soundsRunning = RUNNING_LISTS.test(lastName(list)) && mayReturnPromise(callback, source);
    return wrapsPromises || soundsRunning ? "some" : undefined;
  }
  if (isFrom && call!.arguments[0]) return runningItems(call!.arguments[0], source);
  const isFromObject = ["values", "entries", "fromEntries"].includes(globalMethod(node, "Object", source) ?? "");
  if (!isFromObject && ITEM_KEEPING_METHODS.test(method ?? "")) return runningItems(receiver!, source);
  const isCollection = node.type === "NewExpression" && ["Map", "Set"].includes(lastName(node.callee));
  const [input] = isFromObject || isCollection ? (node as Call).arguments : [];
  if (input && runningItems(input, source)) return "some";
  if (!isCollection && node.type !== "ArrayExpression" && node.type !== "ObjectExpression") return undefined;
  const variable = variableOf(list, source);
  return holdsPromise(node, source) || (variable && gainsPromise(variable, source)) ? "some" : undefined;
}

const gainsPromise = cached((list: Variable, source: Source): boolean =>
  readsOf(list, source).some((read) => additionTo(read)?.values.some((value) => holdsPromise(value, source))),
);

/** A promise, or a literal such as `{ id, response: fetch(id) }` that has one in it. */
const holdsPromise: (value: Node, source: Source) => boolean = following(
  (): boolean => false,
  (value: Node, source) => {
    if (value.type === "SpreadElement") return !!runningItems(value.argument, source);
    if (value.type === "Property") return holdsPromise(value.value, source);
    const node = definitionOf(value, source);
    const parts =
      node.type === "ArrayExpression" ? node.elements : node.type === "ObjectExpression" ? node.properties : undefined;
    return parts ? parts.some((part) => part && holdsPromise(part, source)) : isEvidentPromise(node, source);
  },
);

export function returnsPromise(callback: Node, source: Source): boolean {
  const fn = functionOf(callback, source);
  if (!fn) return isGlobal(callback, "fetch", source) || isPromisified(callback, source);
  if (fn.async) return !fn.generator;
  return (
    isPromiseType(fn.returnType?.typeAnnotation ?? fn) ||
    returnedBy(fn, source).some((value) => isEvidentPromise(value, source))
  );
}

function isPromisified(callee: Node, source: Source): boolean {
  const made = definitionOf(callee, source);
  return made.type === "CallExpression" && originalName(made.callee, source) === "promisify";
}

function mayReturnPromise(callback: Node, source: Source): boolean {
  const fn = functionOf(callback, source);
  const isCall = (value: Node): boolean => unwrap(value).type === "CallExpression";
  return !neverReturnsPromise(callback, source) && (!fn || returnedBy(fn, source).some(isCall));
}

/** Whether the syntax alone shows an expression to be a promise. */
export const isEvidentPromise: (value: Node, source: Source) => boolean = following(
  (): boolean => false,
  (value: Node, source) => {
    const node = definitionOf(value, source);
    if (node.type === "ImportExpression") return true;
    if (node.type === "NewExpression") return lastName(node.callee) === "Promise";
    if (node.type !== "CallExpression")
      return alternativesOf(unwrap(node))?.some((each) => isEvidentPromise(each, source)) ?? false;
    return (
      PROMISE_HANDLERS.has(asMethodCall(node)?.method ?? "") ||
      !!globalMethod(node, "Promise", source) ||
      returnsPromise(node.callee, source) ||
      promisesFileOperation(node, source)
    );
  },
);

function promisesFileOperation({ callee, arguments: given }: Call, source: Source): boolean {
  if (!importOf(callee, source) || given.some(isFunction)) return false;
  return tracedResourceOf(callee, source) === "file" && !hasTrait(callee, "takesCallback", source);
}

export function isNamedForPromises(node: Node): boolean {
  return isNamedAsPromises(lastName(node));
}
