// Assignments, and the kind of change that each makes.
import type { TSESTree } from "@typescript-eslint/utils";
import { alternativesOf, lastName, rootOf, unwrap, type Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { allSteps } from "../../syntax/traversal.js";
import { isFunction, isPause, ownerOf } from "../../syntax/tree.js";
import { globalMethod, initializerOf, variableOf } from "../../syntax/variables.js";
import { valueOf } from "../locations/binding.js";
import { isBuiltOn, isWithin, symbolicValue, type AbstractLocation } from "../locations/location.js";
import { cellOf, isReassigned, pointsTo } from "../locations/points-to.js";
import { termsOf } from "../locations/symbolic-values.js";
import { recordAccessor } from "./accessors.js";
import { isLoaded, LOADED, namesCache } from "./caches.js";
import { recordCallback } from "./callbacks.js";
import { record, recordBranches } from "./control-flow.js";
import { LATE, reads } from "./effect.js";
import { recordHandler } from "./listeners.js";
import { isUnused, readOrTest, recordOperands, recordPattern } from "./reads.js";
import type { Recording } from "./recording.js";

/** How far back the test of a memo is looked for. */
const RECENT = 200;

/** The locations that an assignment to `target` changes. */
export function locationsAssigned(target: Node, source: Source): AbstractLocation[] {
  const variable = variableOf(target, source);
  if (variable) return [cellOf(variable, source)];
  const node = unwrap(target);
  switch (node.type) {
    case "ObjectPattern":
      return node.properties.flatMap((each) => locationsAssigned(each.type === "Property" ? each.value : each, source));
    case "ArrayPattern":
      return node.elements.flatMap((each) => (each ? locationsAssigned(each, source) : []));
    case "AssignmentPattern":
      return locationsAssigned(node.left, source);
    case "RestElement":
      return locationsAssigned(node.argument, source);
    default:
      return pointsTo(node, source);
  }
}

export function recordAssignment(node: TSESTree.AssignmentExpression, recording: Recording): void {
  const { source } = recording;
  const { left, right, operator } = node;
  const locations = locationsAssigned(left, source);
  if (left.type.endsWith("Pattern")) {
    record(right, recording);
    recordPattern(left, valueOf(right), recording);
    return recordStore(locations, right, node, recording);
  }
  recordOperands(left, recording);
  if (isFunction(unwrap(right))) recordCallback(right, { values: [] }, LATE, recording);
  recordHandler(node, recording);
  const operands = countedWith(node, source);
  if (operands) return recordCount(node, locations, operands, recording);
  const isLogical = /^(\?\?|\|\||&&)=$/.test(operator);
  if (operator !== "=") recording.note(isLogical ? "test" : "read", locations, node);
  const before = recording.phase;
  if (isLogical) recording.branches++;
  record(right, recording);
  recordAccessor(left, right, recording);
  if (operator === "=" || isLogical) recordStore(locations, right, node, recording);
  else recording.note("set", locations, node);
  if (!isLogical) return;
  recording.branches--;
  recording.phase |= before;
}

/** A plain change, or the making of something that was found missing: `if (!cache.has(k)) cache.set(k, load(k))`. */
export function recordStore(locations: AbstractLocation[], value: Node, at: Node, recording: Recording): void {
  const { source } = recording;
  for (const location of locations.filter(({ captured, path }) => captured < path.length)) {
    const symbolic = symbolicValue(termsOf(newValueIn(lastValueOf(value, source)), source));
    const recent = recording.entries
      .slice(-RECENT)
      .filter((entry) => reads(entry) && isWithin(entry.location, location));
    const test = recent.findLast(({ kind }) => kind === "test");
    const isMemo = test?.pauses === recording.pauses && !isBuiltOn(symbolic, location) && makesSomething(value, source);
    const isLoadedIntoCache =
      typeof location.path.at(-1) === "object" &&
      isLoaded({ kind: "set", location, value: symbolic }) &&
      namesCache(at.type === "AssignmentExpression" ? at.left : at);
    // The test of a memo is no condition: after it, the thing is there either way.
    recording.note(isMemo ? "memo" : "set", [location], at, {
      value: isLoadedIntoCache ? LOADED : symbolic,
      ...(isMemo && { isConditional: test!.isConditional }),
    });
  }
}

/** What a variable that is assigned several times was last given, if the value is that variable or a part of it. */
function lastValueOf(value: Node, source: Source): Node {
  const variable = variableOf(rootOf(value), source);
  const writes = variable && isReassigned(variable, source) ? variable.references : [];
  const last = writes.findLast(({ writeExpr }) => writeExpr && writeExpr.range[1] <= value.range[0]);
  return last && !last.isRead() && ownerOf(last.identifier) === ownerOf(value) ? (last.writeExpr as Node) : value;
}

/** `made` in `old ?? made`. */
function newValueIn(value: Node): Node {
  const node = unwrap(value);
  return node.type === "LogicalExpression" ? node.right : node;
}

/** A promise, a new object or an empty collection. */
function makesSomething(value: Node, source: Source): boolean {
  const variable = variableOf(value, source);
  const assigned = variable?.references.findLast((each) => each.writeExpr && each.writeExpr.range[1] <= value.range[0]);
  const node = unwrap(newValueIn((assigned?.writeExpr as Node | undefined) ?? value));
  if (node.type === "AssignmentExpression") return makesSomething(node.right, source);
  if (node.type === "ArrayExpression") return node.elements.length === 0;
  if (node.type === "ObjectExpression") return node.properties.length === 0;
  if (node.type !== "CallExpression") return node.type === "NewExpression" || node.type === "ImportExpression";
  return !globalMethod(node, "Math", source) && lastName(node.callee) !== "now";
}

/** What a counter is stepped by: `n += a`, `n = n + a` and `n = Math.max(n, a)`, with no pause in `a`. */
function countedWith({ left, right, operator }: TSESTree.AssignmentExpression, source: Source): Node[] | undefined {
  const value = unwrap(right);
  const isSum = value.type === "BinaryExpression" && /^[-+]$/.test(value.operator);
  const terms = isSum ? [value.left, value.right] : isExtreme(value, source) ? value.arguments : [];
  const isOld = (term: Node): boolean => source.code.getText(term) === source.code.getText(left);
  const others = terms.filter((term) => !isOld(term) && !isOld(alternativesOf(unwrap(term))?.[0] ?? term));
  const operands = /^[-+]=$/.test(operator) ? [right] : operator === "=" && others.length < terms.length && others;
  if (!operands || allSteps(right, source).some(isPause)) return undefined;
  const variable = variableOf(left, source);
  const first = variable && initializerOf(variable);
  return [...operands, ...(first ? [first] : [])].some(isText) ? undefined : operands;
}

function isExtreme(node: Node, source: Source): node is TSESTree.CallExpression {
  return /^(max|min)$/.test(globalMethod(node, "Math", source) ?? "");
}

function isText(node: Node): boolean {
  if (node.type === "BinaryExpression") return node.operator === "+" && (isText(node.right) || isText(node.left));
  return node.type === "TemplateLiteral" || (node.type === "Literal" && typeof node.value === "string");
}

function recordCount(
  node: TSESTree.AssignmentExpression,
  locations: AbstractLocation[],
  operands: Node[],
  recording: Recording,
): void {
  const { source, isInPeak } = recording;
  recording.isInPeak ||= isExtreme(unwrap(node.right), source);
  for (const operand of operands) record(operand, recording);
  recording.isInPeak = isInPeak;
  noteCount(node, locations, recording);
}

function noteCount(node: Node, locations: AbstractLocation[], recording: Recording): void {
  recording.note("count", locations, node);
  if (!isUnused(node)) recording.note(readOrTest(node, recording.source), locations, node);
}

export function recordUpdate(node: TSESTree.UpdateExpression, recording: Recording): void {
  const locations = locationsAssigned(node.argument, recording.source);
  recordOperands(node.argument, recording);
  noteCount(node, locations, recording);
}

export function recordRemoval(node: TSESTree.UnaryExpression, recording: Recording): void {
  recordOperands(node.argument, recording);
  recording.note("remove", pointsTo(node.argument, recording.source), node, { isCached: namesCache(node.argument) });
}

/** `if (running > peak) peak = running;` is `Math.max` written out. */
export function recordPeakTest({ test, consequent, alternate }: TSESTree.IfStatement, recording: Recording): boolean {
  const { source } = recording;
  const only = consequent.type === "BlockStatement" && consequent.body.length === 1 ? consequent.body[0]! : consequent;
  const change = only.type === "ExpressionStatement" && only.expression;
  if (alternate || !change || change.type !== "AssignmentExpression" || change.operator !== "=") return false;
  if (test.type !== "BinaryExpression" || !/^[<>]=?$/.test(test.operator)) return false;
  const textOf = (node: Node): string => source.code.getText(node.type === "UpdateExpression" ? node.argument : node);
  const [peak, now] = textOf(test.left) === textOf(change.left) ? [test.left, test.right] : [test.right, test.left];
  if (textOf(peak) !== textOf(change.left) || textOf(now) !== textOf(change.right)) return false;
  const { isInPeak } = recording;
  recording.isInPeak = true;
  recordBranches([now], recording);
  recording.isInPeak = isInPeak;
  recording.note("count", locationsAssigned(change.left, source), change);
  return true;
}
