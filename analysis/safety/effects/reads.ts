import type { TSESTree } from "@typescript-eslint/utils";
import { definitionOf } from "../../syntax/definitions.js";
import { callTaking, keyName, lastName, unwrap, withWrappers, type Node } from "../../syntax/expressions.js";
import { cached, type Source } from "../../syntax/source.js";
import type { FunctionNode } from "../../syntax/tree.js";
import { parametersOf, readsOf, variableOf, type Variable } from "../../syntax/variables.js";
import type { Value } from "../locations/assignments.js";
import { ANY, locationAt, parameterRoot, type AbstractLocation, type Key } from "../locations/location.js";
import { pointsTo, pointsToWithin } from "../locations/points-to.js";
import { keyOf } from "../locations/symbolic-values.js";
import { recordAccessor } from "./accessors.js";
import { record, recordBranches } from "./control-flow.js";
import type { EffectKind } from "./effect.js";
import type { Recording } from "./recording.js";

/** Runs what `a.b[c()].d` needs before it reads anything. A read of the whole covers those of `a` and `a.b`. */
export function recordOperands(target: Node, recording: Recording): void {
  const keys: Node[] = [];
  let node = unwrap(target);
  for (; node.type === "MemberExpression"; node = unwrap(node.object)) if (node.computed) keys.unshift(node.property);
  if (node.type !== "Identifier") record(node, recording);
  for (const key of keys) record(key, recording);
}

export function recordRead(node: Node, recording: Recording): void {
  const { source } = recording;
  recordOperands(node, recording);
  recordAccessor(node, undefined, recording);
  const isSize = node.type === "MemberExpression" && /^(length|size)$/.test(keyName(node) ?? "");
  const locations = [...pointsTo(node, source), ...(isSize ? pointsTo(node.object, source, [ANY]) : [])];
  const unread = locations.filter(({ captured, path }) => captured < path.length);
  if (unread.length > 0) recordLookUp(node, unread, recording);
}

/** A value may both decide something and be used, as one from a cache is. */
export function recordLookUp(node: Node, locations: AbstractLocation[], recording: Recording): void {
  const kind = readOrTest(node, recording.source);
  recording.note(kind, locations, node);
  if (kind === "test" && isUsed(node, recording.source)) recording.note("read", locations, node);
}

/** A read of every entry of a collection. */
export function recordEntries(collection: Node, at: Node, recording: Recording, kind: EffectKind = "read"): void {
  recording.note(kind, pointsTo(collection, recording.source, [ANY]), at);
}

/** `const { total } = state` reads `state.total`. */
export function recordPattern(pattern: Node, value: Value, recording: Recording, path: Key[] = []): void {
  if (pattern.type === "AssignmentPattern") {
    recordBranches([pattern.right, null], recording);
    recordPattern(pattern.left, value, recording, path);
  } else if (pattern.type === "ObjectPattern") {
    for (const each of pattern.properties)
      recordPattern(each.type === "Property" ? each.value : each, value, recording, [...path, keyName(each) ?? ANY]);
  } else if (path.length > 0 || pattern.type === "ArrayPattern") {
    const keys = pattern.type === "ArrayPattern" ? [...path, ANY] : path;
    recording.note("read", pointsToWithin(value, keys, recording.source), pattern);
  }
}

export function recordParameters(fn: FunctionNode, recording: Recording): void {
  for (const [slot, pattern] of parametersOf(fn).entries())
    recordPattern(pattern, locationAt(parameterRoot(fn, slot, recording.source)), recording);
}

/** Code that copies or prints a value reads all that is in it. */
export function recordWhole(value: Node, at: Node, recording: Recording): void {
  recording.note("read", pointsTo(value, recording.source, [ANY, ANY, ANY]), at);
}

/** `key in table` looks at one entry, and `"" + list` at all. */
export function recordOperation(
  node: TSESTree.BinaryExpression | TSESTree.TemplateLiteral,
  recording: Recording,
): void {
  const { source } = recording;
  if (node.type === "BinaryExpression" && node.operator === "in")
    return recording.note("test", pointsTo(node.right, source, [keyOf(node.left, source)]), node);
  const operands =
    node.type === "TemplateLiteral" ? node.expressions : node.operator === "+" ? [node.left, node.right] : [];
  for (const operand of operands.filter(({ type }) => type === "Identifier"))
    if (/^(Array|New)Expression$/.test(definitionOf(operand, source).type)) recordWhole(operand, node, recording);
}

export function readOrTest(node: Node, source: Source): EffectKind {
  return isTested(node, source) ? "test" : "read";
}

/** Whether a value decides something, where it stands or through the variable that it is put in. */
function isTested(node: Node, source: Source): boolean {
  const consumer = consumerOf(node);
  const variable = variableGiven(consumer, source);
  return decides(consumer) || (!!variable && isVariableTested(variable, source));
}

function variableGiven({ parent }: Node, source: Source): Variable | undefined {
  const name =
    parent?.type === "VariableDeclarator" ? parent.id : parent?.type === "AssignmentExpression" && parent.left;
  return name ? variableOf(name, source) : undefined;
}

/** Whether more is taken from a value than a yes or a no. */
function isUsed(node: Node, source: Source): boolean {
  const variable = variableGiven(withWrappers(node), source);
  return (variable ? readsOf(variable, source) : [node]).some((each) => !isCondition(each));
}

function isCondition(inner: Node): boolean {
  const node = withWrappers(inner);
  const parent = node.parent!;
  if (parent.type === "LogicalExpression") return isCondition(parent);
  return parent.type === "UnaryExpression" || parent.type === "BinaryExpression" || decides(node);
}

const isVariableTested = cached((variable: Variable, source: Source): boolean =>
  readsOf(variable, source).some((read) => decides(consumerOf(read))),
);

/** The outermost expression that only compares, negates or passes on a value. */
function consumerOf(inner: Node): Node {
  for (let node = withWrappers(inner); ; node = withWrappers(node.parent!)) {
    const parent = node.parent!;
    const passesOn =
      /^(Unary|Await)Expression$/.test(parent.type) ||
      (parent.type === "BinaryExpression" && /[=<>]|^in/.test(parent.operator)) ||
      (parent.type === "LogicalExpression" && parent.right === node) ||
      (parent.type === "AssignmentExpression" && parent.right === node && !isUnused(parent));
    if (!passesOn) return node;
  }
}

function decides(node: Node): boolean {
  const parent = node.parent!;
  return parent.type === "LogicalExpression" || ("test" in parent && parent.test === node);
}

/** Whether nothing takes the value of an expression. A callback's result is taken to be dropped, except by `map`. */
export function isUnused(inner: Node): boolean {
  const node = withWrappers(inner);
  const parent = node.parent!;
  switch (parent.type) {
    case "ExpressionStatement":
      return true;
    case "ForStatement":
      return parent.test !== node;
    case "UnaryExpression":
      return parent.operator === "void";
    case "SequenceExpression":
      return parent.expressions.at(-1) !== node || isUnused(parent);
    case "LogicalExpression":
      return parent.right === node && isUnused(parent);
    case "ConditionalExpression":
      return parent.test !== node && isUnused(parent);
    default:
      return parent.type === "ArrowFunctionExpression" && !/^((flatM|m)ap|)$/.test(takerOf(parent));
  }
}

function takerOf(callback: Node): string {
  const call = callTaking(callback);
  return call ? lastName(call.callee) : "";
}
