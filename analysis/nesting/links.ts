// Which of the file's functions does a function run?
import { summarised } from "../summaries/summarise.js";
import { definitionOf, functionOf, holderOfThis, membersOf, valuesOfProperty } from "../syntax/definitions.js";
import { asMethodCall, keyName, lastName, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import { cached, type Source } from "../syntax/source.js";
import { allSteps, ownSteps } from "../syntax/traversal.js";
import { arrayIteratedBy, isFunction, type FunctionNode } from "../syntax/tree.js";
import { isRunInPlace, isRunLater } from "./callbacks.js";
import { isOwnKind } from "./own-kind.js";

/**
 * - `inline`: the function is written there.
 * - `named`: a name that stands for that one function.
 * - `indirect`: the function is behind a wrapper, in a table, or a method of another object.
 * - `other-file`: code in another file calls it.
 */
export type LinkKind = "inline" | "named" | "indirect" | "other-file";

export interface Link {
  /** The callee, or the argument. */
  at: Node;
  to: FunctionNode;
  kind: LinkKind;
}

/** Where each definition stands that an expression may mean. */
export const places = summarised<Location | undefined>(undefined, locationOf);

/** The links of a function's own code, or of the program's, in source order. */
export const linksOf = cached((owner: Node, source: Source): Link[] =>
  ownSteps(owner, source)
    .flatMap((step): Link[] => {
      if (isFunction(step)) return isRunInPlace(step) ? [{ at: step, to: step, kind: "inline" }] : [];
      if (step.type !== "CallExpression") return [];
      const handedOn = step.arguments.filter((argument) => !isRunLater(argument));
      return [
        ...linksAt(calleeOf(step), true, source),
        ...handedOn.flatMap((argument) => linksAt(unwrap(argument), !!arrayIteratedBy(argument), source)),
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

function linksAt(at: Node, isCalled: boolean, source: Source): Link[] {
  if (at.type !== "Identifier" && at.type !== "MemberExpression") return [];
  const fn = functionOf(at, source);
  if (fn) return [{ at, to: fn, kind: "named" }];
  if (!isCalled) return [];
  const methods = at.type === "MemberExpression" ? methodsBehind(at, source) : [];
  if (methods.length > 0) return methods.map((to) => ({ at, to, kind: methods.length > 1 ? "indirect" : "named" }));
  return hiddenBehind(at, source).map((to) => ({ at, to, kind: "indirect" }));
}

/** Only a name that one of the file's functions has is worth following through other files. */
function methodsBehind(member: Node, source: Source): FunctionNode[] {
  if (!functionsIn(source.code.ast, source).names.has(lastName(member))) return [];
  return places.behind(member, source).flatMap((place) => (place && functionAt(place, source)) ?? []);
}

/** `memoize(async () => {})`, `visitors[node.type]` and `child.size`. */
function hiddenBehind(callee: Node, source: Source): FunctionNode[] {
  const definition = definitionOf(callee, source);
  let values: Node[] = [];
  if (definition.type === "CallExpression") values = definition.arguments;
  else if (definition.type === "MemberExpression") {
    const name = keyName(definition);
    const holder = holderOfThis(callee);
    if (name === undefined) return tableOf(definitionOf(definition.object, source), source);
    if (holder && isOwnKind(definition.object, holder, source)) values = valuesOfProperty(holder, name, source);
  }
  return values.flatMap((value) => functionOf(value, source) ?? []);
}

const tableOf = cached((object: Node, source: Source): FunctionNode[] => {
  const holder = object.type === "ThisExpression" ? holderOfThis(object) : object;
  return (holder ? membersOf(holder) : []).flatMap(
    (member) => ("value" in member && member.value && functionOf(member.value as Node, source)) || [],
  );
});

/** The name under which other code finds a function. */
export function nameOf(fn: FunctionNode): string {
  const { parent } = fn;
  if (parent.type === "VariableDeclarator") return lastName(parent.id);
  if (parent.type === "AssignmentExpression") return lastName(parent.left);
  return ("key" in parent ? keyName(parent) : undefined) ?? fn.id?.name ?? "";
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
