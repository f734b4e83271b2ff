// `items.forEach(async (item) => { ... })`: work that starts for every item, and whose promises are dropped.
import { CALLBACK_WORK, PROMISE_WORK } from "../guesses/fan-outs.js";
import { functionOf } from "../syntax/definitions.js";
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
import { arrayIteratedBy, isFunction } from "../syntax/tree.js";
import { repeatersOf } from "../fan-out/repeaters.js";
import { globalMethod, isExported, readsOf, variableOf } from "../syntax/variables.js";
import { workOfProducer } from "../work/started-work.js";
import { isUnlimited } from "../work/work.js";
import { givesPromise, isPromise } from "./asynchrony.js";
import type { Mapping, Producer, Push } from "../fan-out/fan-out.js";
import { libraryMapping } from "../fan-out/find-fan-out.js";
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
      return mapping && producers.length > 0 ? { mapping, producers } : [];
    })
    .sort((left, right) => left.mapping.call.range[0] - right.mapping.call.range[0]);
}

function droppedMapping(call: Call, source: Source): Mapping | undefined {
  const [first, second, third] = call.arguments;
  const { method, receiver } = asMethodCall(call) ?? {};
  if (!first || !/^(forEach|map|from)$/.test(method ?? "")) return undefined;
  if (method === "forEach" ? pacesItself(call, source) : !isDropped(call, source)) return undefined;
  if (method === "from") {
    const isMapping = second && globalMethod(call, "Array", source);
    return isMapping ? { kind: "array-from", call, items: first, callback: second, thisArgument: third } : undefined;
  }
  if (libraryMapOf(call, source)) return undefined;
  if (lastName(receiver!) === "_" && second) return { kind: "map", call, items: first, callback: second };
  if (second && isFunction(second)) return undefined;
  return libraryMapping(call, source) ?? { kind: "map", call, items: receiver!, callback: first, thisArgument: second };
}

/** The `forEach` of a stream or a cursor returns a promise, and paces its callbacks. */
function pacesItself(call: Call, source: Source): boolean {
  const { type } = withWrappers(call).parent!;
  if (type === "MemberExpression") return true;
  const options = call.arguments[1];
  const receiver = source.code.getText(asMethodCall(call)!.receiver);
  return (
    !!literalProperty(options, "concurrency") ||
    (type === "AwaitExpression" && /stream|cursor|readable|\$$|\.find\(/i.test(receiver))
  );
}

function isDropped(value: Node, source: Source): boolean {
  const node = withWrappers(value);
  const parent = node.parent!;
  // Awaiting an array waits for nothing in it.
  if (parent.type === "AwaitExpression" || alternativesOf(parent)?.includes(node)) return isDropped(parent, source);
  if (parent.type !== "VariableDeclarator") return isDiscarded(node);
  const variable = variableOf(parent.id, source);
  const isInComponent = /\.(vue|svelte|astro)$/i.test(source.path);
  return !!variable && !isInComponent && !isExported(variable) && readsOf(variable, source).length === 0;
}

function isDiscarded({ parent }: Node): boolean {
  return parent!.type === "ExpressionStatement" || (parent!.type === "UnaryExpression" && parent!.operator === "void");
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
function isLeft(value: Node, fn: Node & { body: Node; async: boolean }): boolean {
  const node = withWrappers(value);
  if (alternativesOf(node.parent!)?.includes(node)) return isLeft(node.parent!, fn);
  return isDiscarded(node) || (!fn.async && (node === fn.body || node.parent!.type === "ReturnStatement"));
}

function startsWork(step: Node, source: Source): boolean {
  if (takesCallback(step, source) || isPromise(step, source)) return true;
  const imported = step.type === "CallExpression" ? importOf(step.callee, source) : undefined;
  return (
    !!imported && PROMISE_WORK.test(imported.module) && !/Sync$|^(create|extend|is[A-Z])/.test(imported.name ?? "")
  );
}

/** `fs.readFile(name, done)`, also at the start of a chain such as `fs.createReadStream(name).pipe(out)`. */
export function takesCallback(step: Node, source: Source): boolean {
  if (step.type !== "CallExpression") return false;
  const imported = importOf(step.callee, source);
  if (imported) return !!CALLBACK_WORK.get(imported.module)?.test(imported.name ?? "");
  const receiver = asMethodCall(step)?.receiver;
  return !!receiver && takesCallback(unwrap(receiver), source);
}
