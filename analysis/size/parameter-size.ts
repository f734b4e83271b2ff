// The size of what a function is given: by its callers in the file, or by the call that takes it as a callback.
import { allCallsOf, usesOfFunction } from "../syntax/definitions.js";
import { asMethodCall, callOf, callTaking, lastName, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { arrayIteratedBy, isFunction, ownerOf, type FunctionNode } from "../syntax/tree.js";
import { parametersOf, readsOf, type Parameter, type Variable } from "../syntax/variables.js";
import { sizeHandedOutBy, sizeOfBatchesIn } from "./batches.js";
import { dataSourceOf } from "./fetched-size.js";
import { sizeAt, sizeInBinding } from "./part-size.js";
import type { Path } from "./paths.js";
import { sizeOfEachItem } from "./place-size.js";
import { capOfSchema, inputSchemaOf } from "./schema-size.js";
import { growsWithData, largest, unknown, worst, type Size } from "./size.js";

/** The size of a parameter that is a list. */
export function sizeOfParameter(variable: Variable, { fn, position, pattern }: Parameter, source: Source): Size {
  const name = variable.identifiers[0]!;
  const iterated = arrayIteratedBy(fn);
  const reduces = !!iterated && lastName(callTaking(fn)!.callee) === "reduce";
  const isItem = position === (reduces ? 1 : 0) && pattern === name;
  const list = isItem ? (iterated ?? callTaking(fn)?.arguments[0]) : undefined;
  const batch = list && sizeOfBatchesIn(list, source);
  if (batch) {
    // Batches bound nothing if `map` starts them all at once.
    const startsAtOnce = iterated && !reduces && readsOf(variable, source).every((read) => ownerOf(read) === fn);
    return startsAtOnce ? unknown(name, source, "data") : batch;
  }
  if (list && iterated) return sizeOfEachItem(list, name, source);
  const size = sizeInBinding(name, [], source);
  if (size && (size.kind !== "unknown" || growsWithData(size))) return size;
  const parameter = pattern === name ? { fn: fn.range[0], position } : undefined;
  return { ...unknown(name, source, size?.reason === "data" ? "data" : "opaque"), parameter };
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
  if (!calls) return sizeInCallback(fn, position, path, source) ?? growthFromCallers(fn, position, path, source);
  if (calls.some((call) => call.arguments.some(({ type }) => type === "SpreadElement"))) return undefined;
  const given = calls.flatMap(
    (call) => call.arguments[position] ?? (pattern.type === "AssignmentPattern" ? pattern.right : []),
  );
  return largest(given.map((value) => sizeAt(value, path, source)));
}

/** Callers out of sight leave no bound, but one in sight is enough to show growth. */
function growthFromCallers(fn: FunctionNode, position: number, path: Path, source: Source): Size | undefined {
  const given = usesOfFunction(fn, source).references.flatMap((each) => callOf(each)?.arguments[position] ?? []);
  return worst(given.map((value) => sizeAt(value, path, source)).filter(growsWithData));
}

function sizeInCallback(fn: FunctionNode, position: number, path: Path, source: Source): Size | undefined {
  const { references, isPrivate } = usesOfFunction(fn, source);
  const call = callTaking(isPrivate && references.length === 1 ? references[0]! : fn);
  if (call?.type !== "CallExpression" || arrayIteratedBy(fn)) return undefined;
  const method = asMethodCall(call);
  if (method?.method === "then")
    return position === 0 && call.arguments[1] !== fn ? sizeAt(method.receiver, path, source) : undefined;
  // `readdir(folder, (error, names) => {})`
  if (position === 1 && path.length === 0) return dataSourceOf(call, source);
  return position === 0 && path.length === 0 ? sizeHandedOutBy(call, source) : undefined;
}
