// `items.forEach(async (item) => { ... })`: work that starts for every item, and whose promises are dropped.
import { hasTrait, resourceBehind } from "../packages/known-calls.js";
import { originOf } from "../summaries/origin.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import {
  alternativesOf,
  asMethodCall,
  lastName,
  literalProperty,
  unwrap,
  withWrappers,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { importOf } from "../syntax/imports.js";
import type { Source } from "../syntax/source.js";
import { allSteps, ownSteps } from "../syntax/traversal.js";
import { arrayIteratedBy, isFunction, type FunctionNode } from "../syntax/tree.js";
import { repeatersOf } from "../fan-out/repeaters.js";
import { globalMethod, isExported, readsOf, variableOf } from "../syntax/variables.js";
import { workOfProducer } from "../work/started-work.js";
import { isUnlimited } from "../work/work.js";
import { givesPromise, isPromise } from "../work/asynchrony.js";
import type { Mapping, Producer, Push } from "../fan-out/fan-out.js";
import { libraryMapping } from "../fan-out/find-fan-out.js";
import { collectionOf } from "./collections.js";
import { libraryMapOf } from "./library-maps.js";

export interface Floating {
  mapping: Mapping;
  /** The mapping itself where its callback returns the promise, and each start that the callback drops. */
  producers: Producer[];
}

export function findFloating(source: Source): Floating[] {
  return allSteps(source.code.ast, source)
    .flatMap((call) => {
      const mapping = call.type === "CallExpression" ? droppedMapping(call, source) : undefined;
      const producers = mapping ? startsIn(mapping, source) : [];
      return mapping && producers.length > 0 && !mayPaceItself(mapping, source) ? { mapping, producers } : [];
    })
    .sort((left, right) => left.mapping.call.range[0] - right.mapping.call.range[0]);
}

function droppedMapping(call: Call, source: Source): Mapping | undefined {
  const [first, second, third] = call.arguments;
  const { method, receiver } = asMethodCall(call) ?? {};
  if (!first || !/^(forEach|map|from)$/.test(method ?? "")) return undefined;
  if (method !== "forEach" && !isDropped(call, source)) return undefined;
  if (method === "from") {
    const isMapping = second && globalMethod(call, "Array", source);
    return isMapping ? { kind: "array-from", call, items: first, callback: second, thisArgument: third } : undefined;
  }
  if (libraryMapOf(call, source)) return undefined;
  if (lastName(receiver!) === "_" && second) return { kind: "map", call, items: first, callback: second };
  if (second && isFunction(second)) return undefined;
  return libraryMapping(call, source) ?? { kind: "map", call, items: receiver!, callback: first, thisArgument: second };
}

/**
 * The `forEach` or `map` of a stream, a cursor or a lazy sequence paces its callbacks, and returns a promise of the
 * end. An array's gives nothing to wait for, so code that uses the result is taken to know better.
 */
function mayPaceItself({ call, items, thisArgument }: Mapping, source: Source): boolean {
  const { receiver, method } = asMethodCall(call)!;
  if (receiver !== items || collectionOf(items, source)) return false;
  if (literalProperty(thisArgument, "concurrency") || givesPromise(call.callee, source)) return true;
  const user = userOf(call);
  if (method === "map") return user.type === "AwaitExpression";
  // `(rows) => rows.forEach(…)` returns its result only to save the braces.
  const isReturned = user.type === "ReturnStatement" || isFunction(user);
  if (isReturned) return ["CallExpression", "NewExpression"].includes(definitionOf(items, source).type);
  return !discards(user);
}

/** The node that takes a value, past conditions. */
function userOf(value: Node): Node {
  const node = withWrappers(value);
  return alternativesOf(node.parent!)?.includes(node) ? userOf(node.parent!) : node.parent!;
}

function isDropped(value: Node, source: Source): boolean {
  const user = userOf(value);
  // Awaiting an array waits for nothing in it.
  if (user.type === "AwaitExpression") return isDropped(user, source);
  if (user.type !== "VariableDeclarator") return discards(user);
  const variable = variableOf(user.id, source);
  const isInComponent = /\.(vue|svelte|astro)$/i.test(source.path);
  return !!variable && !isInComponent && !isExported(variable) && readsOf(variable, source).length === 0;
}

function discards(user: Node): boolean {
  return user.type === "ExpressionStatement" || (user.type === "UnaryExpression" && user.operator === "void");
}

function startsIn(mapping: Mapping, source: Source): Producer[] {
  const { callback } = mapping;
  const fn = functionOf(callback, source);
  const returned = givesPromise(callback, source) ? [mapping] : [];
  if (!fn || fn.generator) return returned;
  const dropped = ownSteps(fn, source).filter((step) => isLeft(step, fn) && startsWork(step, source));
  const pushes = dropped
    .map((value): Push => ({
      kind: "push",
      call: value,
      value,
      repeaters: [...(repeatersOf(value, fn.body) ?? []), fn],
    }))
    .filter((push) => isUnlimited(workOfProducer(push, source)));
  // Only a callback that is written in place shows the list that repeats it.
  const isInPlace = arrayIteratedBy(fn) === mapping.items;
  return [...returned, ...(isInPlace ? pushes : pushes.map(({ value }) => ({ ...mapping, callback: value })))];
}

/** Whether a function lets go of a value: as a statement, or as the result of a callback that is not `async`. */
function isLeft(value: Node, fn: FunctionNode): boolean {
  const user = userOf(value);
  const isResult = user.type === "ReturnStatement" || user === fn;
  return discards(user) || (isResult && !fn.async);
}

function startsWork(step: Node, source: Source): boolean {
  if (takesCallback(step, source) || isPromise(step, source)) return true;
  if (step.type !== "CallExpression" || !importOf(step.callee, source) || !resourceBehind(step.callee, source))
    return false;
  return hasTrait(step.callee, "givesPromise", source) || !!originOf(step.callee, source)?.path.includes("promises");
}

/** `fs.readFile(name, done)`, also at the start of a chain such as `fs.createReadStream(name).pipe(out)`. */
export function takesCallback(step: Node, source: Source): boolean {
  if (step.type !== "CallExpression") return false;
  // A function that is promisified has the same origin.
  if (hasTrait(step.callee, "takesCallback", source)) return !isPromise(step, source);
  const receiver = asMethodCall(step)?.receiver;
  return !!receiver && takesCallback(unwrap(receiver), source);
}
