// The size of what a function is given: by its callers in the file, or by the call that takes it as a callback.
import { BATCH_OPTIONS, CHUNKING_FUNCTIONS, CONCURRENCY_NAMES } from "../guesses/sizes.js";
import { constantNumber } from "../summaries/constants.js";
import { allCallsOf, usesOfFunction } from "../syntax/definitions.js";
import { asMethodCall, callTaking, lastName, pathOf, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { arrayIteratedBy, isFunction, type FunctionNode } from "../syntax/tree.js";
import { parametersOf, readsOf, type Parameter, type Variable } from "../syntax/variables.js";
import { ownerOf } from "../syntax/tree.js";
import { holdsBatches } from "./author-bounds.js";
import { sizeOfElements } from "./input-size.js";
import { sizeAt, sizeInBinding } from "./part-size.js";
import type { Path } from "./paths.js";
import { sizeOfEachItem } from "./place-size.js";
import { capOfSchema, inputSchemaOf } from "./schema-size.js";
import { growsWithData, known, largest, short, unknown, type Size } from "./size.js";
import { optionIn, supplyOf } from "./supply.js";

/** The size of a parameter that is a list. */
export function sizeOfParameter(variable: Variable, { fn, position, pattern }: Parameter, source: Source): Size {
  const name = variable.identifiers[0]!;
  const iterated = arrayIteratedBy(fn);
  const reduces = !!iterated && lastName(callTaking(fn)!.callee) === "reduce";
  const isItem = position === (reduces ? 1 : 0) && pattern === name;
  const list = isItem ? (iterated ?? callTaking(fn)?.arguments[0]) : undefined;
  if (list && holdsBatches(list, source)) {
    // Batches bound nothing if `map` starts them all at once.
    const startsAtOnce = iterated && !reduces && readsOf(variable, source).every((read) => ownerOf(read) === fn);
    return startsAtOnce ? unknown(name, source, "data") : { kind: "chosen", reason: "batch" };
  }
  if (list && iterated) return sizeOfEachItem(list, name, source);
  const calls = name.parent === pattern && pattern.type === "RestElement" ? allCallsOf(fn, source) : undefined;
  if (calls) return largest(calls.map((call) => sizeOfElements(call.arguments.slice(position), source)));
  const size = sizeInBinding(name, [], source);
  if (size && (size.kind !== "unknown" || growsWithData(size))) return size;
  const passed = pattern === name ? ({ fn: fn.range[0], position, as: "list" } as const) : undefined;
  return { ...unknown(name, source, size?.reason === "data" ? "data" : "opaque"), passed };
}

/** The list at a path in the argument for a parameter. */
export function sizeInParameter(pattern: Node, path: Path, source: Source): Size | undefined {
  const fn = pattern.parent;
  if (!isFunction(fn)) return undefined;
  const position = parametersOf(fn).indexOf(pattern);
  const decorators = "decorators" in pattern ? (pattern.decorators ?? []) : [];
  const body = decorators.find(({ expression }) => "callee" in expression && lastName(expression.callee) === "Body");
  if (body) return unknown(body.expression, source, "body");
  const schema = position === 0 && path[0] === "input" ? inputSchemaOf(fn) : undefined;
  if (schema) return capOfSchema(schema, path.slice(1), source) ?? unknown(schema, source, "body");
  const calls = allCallsOf(fn, source);
  if (!calls) return sizeInCallback(fn, position, path, source);
  if (calls.some((call) => call.arguments.some(({ type }) => type === "SpreadElement"))) return undefined;
  const given = calls.flatMap(
    (call) => call.arguments[position] ?? (pattern.type === "AssignmentPattern" ? pattern.right : []),
  );
  return largest(given.map((value) => sizeAt(value, path, source)));
}

function sizeInCallback(fn: FunctionNode, position: number, path: Path, source: Source): Size | undefined {
  const { references, isPrivate } = usesOfFunction(fn, source);
  const call = callTaking(isPrivate && references.length === 1 ? references[0]! : fn);
  if (call?.type !== "CallExpression" || arrayIteratedBy(fn)) return undefined;
  const method = asMethodCall(call);
  if (method?.method === "then")
    return position === 0 && call.arguments[1] !== fn ? sizeAt(method.receiver, path, source) : undefined;
  // `readdir(folder, (error, names) => {})`
  if (position === 1 && path.length === 0) return supplyOf(call, source);
  return position === 0 && path.length === 0 ? sizeOfBatch(call, source) : undefined;
}

/** Past this, a batch size sets how much is read at a time, and says nothing of how many tasks should run. */
const LARGEST_BATCH = 1000;

/** The size of what a batching call hands out: `eachInBatches({ batchSize: 10 }, callback)`. */
export function sizeOfBatch(call: Node & { callee: Node; arguments: Node[] }, source: Source): Size | undefined {
  const isBatching = CHUNKING_FUNCTIONS.test(pathOf(call.callee) ?? lastName(call.callee));
  const isNumber = (value: Node): boolean =>
    CONCURRENCY_NAMES.test(lastName(value)) || constantNumber(value, source) !== undefined;
  const size =
    call.arguments.map((each) => optionIn(each, BATCH_OPTIONS, source)).find(Boolean) ??
    (isBatching
      ? call.arguments.map((each) => optionIn(each, /^(size|limit|of)$/, source)).find(Boolean)
      : undefined) ??
    (isBatching ? call.arguments.find(isNumber) : undefined);
  if (!size) return isBatching ? short(call.callee, source) : undefined;
  const most = constantNumber(size, source) ?? 0;
  return most > LARGEST_BATCH ? known(most) : { kind: "chosen", reason: "batch" };
}
