import { asMethodCall, lastName, withWrappers, type Node } from "./expressions.js";
import type { Source } from "./source.js";
import { ownSteps } from "./traversal.js";
import { isFunction, isPause } from "./tree.js";

const EFFECTS = new Set<string>([
  "AssignmentExpression",
  "CallExpression",
  "ImportExpression",
  "NewExpression",
  "TaggedTemplateExpression",
  "UpdateExpression",
]);

export function isEffect(node: Node): boolean {
  if (node.type === "NewExpression" && node.arguments.length === 0 && /^(Weak)?(Map|Set)$/.test(lastName(node.callee)))
    return false;
  return EFFECTS.has(node.type) || isPause(node) || (node.type === "UnaryExpression" && node.operator === "delete");
}

/** Whether running a statement or an expression does nothing that other code could notice. */
export function isInert(node: Node, source: Source): boolean {
  if (isFunction(node)) return true;
  const isControlFlow = node.type.endsWith("Statement") && node.type !== "EmptyStatement";
  return !isControlFlow && !isEffect(node) && !ownSteps(node, source).some(isEffect);
}

export function isWriteTarget(node: Node): boolean {
  const outer = withWrappers(node);
  const { parent } = outer;
  return parent?.type === "UpdateExpression" || (parent?.type === "AssignmentExpression" && parent.left === outer);
}

const MUTATING_METHODS = new Set([
  ...["push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill"],
  ...["add", "set", "delete", "clear"],
]);

/** The variable, property or collection that a node changes. */
export function changedBy(node: Node): Node | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression") return node.argument;
  if (node.type === "UnaryExpression") return node.operator === "delete" ? node.argument : undefined;
  const call = node.type === "CallExpression" ? asMethodCall(node) : undefined;
  return call && MUTATING_METHODS.has(call.method) ? call.receiver : undefined;
}
