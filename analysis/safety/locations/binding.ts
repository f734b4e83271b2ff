// Turns what a function does to its parameters into what one call does to its arguments.
import type { TSESTree } from "@typescript-eslint/utils";
import { summarised } from "../../summaries/summarise.js";
import { baseClassAt } from "../../syntax/definitions.js";
import { asMethodCall, unwrap, type Call, type Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { isFunction, isLoop, type FunctionNode } from "../../syntax/tree.js";
import { parametersOf } from "../../syntax/variables.js";
import { withinDepth } from "../call-depth.js";
import { ELEMENT_SLOT, type Value } from "./assignments.js";
import {
  capturedBut,
  fetched,
  keyFrom,
  locationAt,
  LOSSY,
  ownerIdOf,
  RUN_SLOT,
  symbolicValue,
  THIS_SLOT,
  thisIn,
  UNIQUE,
  withPath,
  type AbstractLocation,
  type Key,
  type Root,
  type SymbolicValue,
  type Term,
} from "./location.js";
import { entriesOf, pointsToWithin } from "./points-to.js";
import { termsAt } from "./symbolic-values.js";

export type Invocation = Call | TSESTree.NewExpression;

/** The roots that stand for a function's parameters and its `this`. */
export interface Signature {
  owner: string;
  self?: string;
  /** The slot of `...rest`. */
  rest?: number;
}

export interface Arguments {
  values: (Value | undefined)[];
  receiver?: Value;
}

export type Binding = Signature & Arguments;

export function signatureOf(fn: FunctionNode, source: Source): Signature {
  const hasThis = fn.type !== "ArrowFunctionExpression" || fn.parent.type === "PropertyDefinition";
  const rest = parametersOf(fn).findIndex(({ type }) => type === "RestElement");
  return {
    owner: ownerIdOf(fn, source),
    self: hasThis ? thisIn(source).id : undefined,
    rest: rest < 0 ? undefined : rest,
  };
}

export function valueOf(node: Node): Value {
  return node.type === "SpreadElement" ? entriesOf(node.argument) : { node, path: [] };
}

/** The function that a call runs: `fn` in `fn.call(that)`, and the base class in `super()`. */
export function calleeOf(call: Invocation, source: Source): Node {
  if (call.callee.type === "Super") return baseClassAt(call) ?? call.callee;
  const { method, receiver } = asMethodCall(call) ?? {};
  const isIndirect = (method === "call" || method === "apply") && standsForFunction(receiver!, source);
  return isIndirect ? receiver! : call.callee;
}

const functions = summarised(false, (definition) => isFunction(definition));

/** An object may have a method of its own that is named `call`.  */
function standsForFunction(node: Node, source: Source): boolean {
  return withinDepth(functions, node, source).includes(true);
}

/** What `this` is in a function that is called, or passed on, as `node`. */
export function receiverOf(wrapped: Node): Value | undefined {
  const node = unwrap(wrapped);
  const bound = asMethodCall(node);
  if (bound?.method === "bind") return bound.call.arguments[0] && valueOf(bound.call.arguments[0]);
  return node.type === "MemberExpression" ? valueOf(node.object) : undefined;
}

export function argumentsOf(call: Invocation, source: Source): Arguments {
  const values = call.arguments.map(valueOf);
  if (call.type === "NewExpression") return { values, receiver: valueOf(call) };
  if (call.callee.type === "Super") return { values, receiver: valueOf(call.callee) };
  if (calleeOf(call, source) === call.callee) return { values, receiver: receiverOf(call.callee) };
  const [receiver, ...rest] = values;
  const list = asMethodCall(call)!.method === "apply" && call.arguments[1];
  return { receiver, values: list ? ["0", "1", "2", "3"].map((key) => ({ node: list, path: [key] })) : rest };
}

export function bindingOfCall({ owner, self, rest }: Signature, given: Arguments): Binding {
  return { owner, self, rest, ...given };
}

export function bindingOfLoop(node: Node, source: Source): Binding | undefined {
  if (!isLoop(node)) return undefined;
  const values: Value[] = [];
  if (node.type === "ForOfStatement") values[ELEMENT_SLOT] = entriesOf(node.right);
  return { owner: ownerIdOf(node, source), values };
}

function isBound({ given }: Root, { owner, self, receiver }: Binding): boolean {
  return !!given && (given.owner === owner || (given.owner === self && !!receiver));
}

/** The value that a bound root stands for, and the path that is left to follow in it. */
function lookUp({ given }: Root, path: Key[], binding: Binding): [Value | undefined, Key[]] {
  const { slot } = given!;
  if (slot === THIS_SLOT) return [binding.receiver, path];
  if (slot !== binding.rest) return [binding.values[slot], path];
  const offset = typeof path[0] === "string" ? Number(path[0]) : 0;
  return [binding.values[slot + offset], path.slice(1)];
}

export function bind(location: AbstractLocation, binding: Binding, source: Source): AbstractLocation[] {
  const path = bindPath(location.path, binding, source);
  if (!isBound(location.root, binding)) return [path === location.path ? location : withPath(location, path)];
  const [value, rest] = lookUp(location.root, path, binding);
  const locations = value
    ? pointsToWithin(value, rest, source).map((each) => capturedBut(path.length - location.captured, each))
    : [];
  return location.isFetched ? locations.map(fetched) : locations;
}

function bindPath(path: Key[], binding: Binding, source: Source): Key[] {
  const isOpen = (key: Key): key is SymbolicValue => typeof key !== "string" && mentions(key, binding);
  if (!path.some(isOpen)) return path;
  return path.map((key) => (isOpen(key) ? keyFrom(bindTerms(key.terms, binding, source)) : key));
}

function mentions({ id }: SymbolicValue, { owner, self }: Binding): boolean {
  return id.includes(`${owner}#`) || (!!self && id.includes(self));
}

export function bindSymbolic(symbolic: SymbolicValue, binding: Binding, source: Source): SymbolicValue {
  return mentions(symbolic, binding) ? symbolicValue(bindTerms(symbolic.terms, binding, source)) : symbolic;
}

function bindTerms(terms: Term[], binding: Binding, source: Source): Term[] {
  return terms.flatMap((term) => {
    if (typeof term === "string") return [term];
    const path = bindPath(term.path, binding, source);
    if (!isBound(term.root, binding)) return [locationAt(term.root, path)];
    if (term.root.given?.slot === RUN_SLOT) return [UNIQUE];
    const [value, rest] = lookUp(term.root, path, binding);
    return value ? termsAt(value, rest, source) : [LOSSY];
  });
}
