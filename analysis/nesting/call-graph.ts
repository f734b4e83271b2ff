// The call graph of one file: which of its functions does a function run?
import { summarised } from "../summaries/summarise.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import { asMethodCall, keyName, lastName, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { listMappedBy } from "../syntax/limited-maps.js";
import { locationOf, type Location } from "../syntax/location.js";
import { cached, type Source } from "../syntax/source.js";
import { allSteps, ownSteps } from "../syntax/traversal.js";
import { isFunction, type FunctionNode } from "../syntax/tree.js";
import { isRunInPlace, isRunLater } from "./callbacks.js";

/**
 * - `inline`: the function is written there.
 * - `named`: a name that stands for that one function.
 * - `indirect`: the function is behind a wrapper, or one of several methods.
 * - `other-file`: code in another file calls it.
 */
export type EdgeKind = "inline" | "named" | "indirect" | "other-file";

export interface CallEdge {
  /** The callee, or the argument. */
  at: Node;
  to: FunctionNode;
  kind: EdgeKind;
}

/** Where each definition stands that an expression may mean. */
export const definitionLocations = summarised<Location | undefined>(undefined, locationOf);

/** The edges of a function's own code, or of the program's, in source order. */
export const edgesOf = cached((owner: Node, source: Source): CallEdge[] =>
  ownSteps(owner, source)
    .flatMap((step): CallEdge[] => {
      if (isFunction(step)) return isRunInPlace(step) ? [{ at: step, to: step, kind: "inline" }] : [];
      if (step.type !== "CallExpression") return [];
      const handedOn = step.arguments.filter((argument) => !isRunLater(argument));
      return [
        ...edgesAt(calleeOf(step), true, source),
        ...handedOn.flatMap((argument) => edgesAt(unwrap(argument), !!listMappedBy(argument), source)),
      ];
    })
    .sort((left, right) => left.at.range[0] - right.at.range[0]),
);

export const FUNCTION_METHODS = new Set(["call", "apply", "bind"]);

/** `walk` in `walk(x)`, `walk.call(this, x)` and `walk.bind(this)`. */
export function calleeOf(call: Call): Node {
  const { method = "", receiver } = asMethodCall(call) ?? {};
  return unwrap(FUNCTION_METHODS.has(method) ? receiver! : call.callee);
}

function edgesAt(at: Node, isCalled: boolean, source: Source): CallEdge[] {
  if (at.type !== "Identifier" && at.type !== "MemberExpression") return [];
  const fn = functionOf(at, source);
  if (fn) return [{ at, to: fn, kind: "named" }];
  if (!isCalled) return [];
  const methods = at.type === "MemberExpression" ? methodsBehind(at, source) : [];
  if (methods.length > 0) return methods.map((to) => ({ at, to, kind: methods.length > 1 ? "indirect" : "named" }));
  return wrappedBy(at, source).map((to) => ({ at, to, kind: "indirect" }));
}

/** Only a name that one of the file's functions has is worth following through other files. */
function methodsBehind(member: Node, source: Source): FunctionNode[] {
  if (!functionsIn(source.code.ast, source).names.has(lastName(member))) return [];
  return definitionLocations.behind(member, source).flatMap((place) => (place && functionAt(place, source)) ?? []);
}

/** The function in `const walk = memoize(async () => {})`. */
function wrappedBy(callee: Node, source: Source): FunctionNode[] {
  const definition = definitionOf(callee, source);
  const values = definition.type === "CallExpression" ? definition.arguments : [];
  return values.flatMap((value) => functionOf(value, source) ?? []);
}

/** Where a function gets the name under which other code finds it. */
export function nameNodeOf(fn: FunctionNode): Node | undefined {
  const { parent } = fn;
  if (parent.type === "VariableDeclarator") return parent.id;
  if (parent.type === "AssignmentExpression") return parent.left;
  return "key" in parent ? (parent.key as Node) : (fn.id ?? undefined);
}

export function nameOf(fn: FunctionNode): string {
  const name = nameNodeOf(fn);
  return "key" in fn.parent ? (keyName(fn.parent) ?? "") : name ? lastName(name) : "";
}

const functionsIn = cached((program: Node, source: Source) => {
  const functions = allSteps(program, source).filter(isFunction);
  return { names: new Set(functions.map(nameOf)), byPlace: new Map(functions.map((fn) => [placeKey(fn.loc), fn])) };
});

// Lines and columns, since hosts differ on whether offsets count a byte-order mark.
function placeKey({ start, end }: Pick<Location, "start" | "end">): string {
  return `${start.line}:${end.line}:${end.column}`;
}

export function functionAt(place: Location, source: Source): FunctionNode | undefined {
  return place.file === source.path ? functionsIn(source.code.ast, source).byPlace.get(placeKey(place)) : undefined;
}
