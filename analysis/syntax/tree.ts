import type { TSESTree } from "@typescript-eslint/utils";
import { asMethodCall, callTaking, type Node } from "./expressions.js";

export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionDeclaration | TSESTree.FunctionExpression;
export type Loop =
  | TSESTree.DoWhileStatement
  | TSESTree.ForInStatement
  | TSESTree.ForOfStatement
  | TSESTree.ForStatement
  | TSESTree.WhileStatement;

export function isFunction(node: Node | undefined): node is FunctionNode {
  const type = node?.type;
  return type === "ArrowFunctionExpression" || type === "FunctionExpression" || type === "FunctionDeclaration";
}

const LOOPS = new Set<string>([
  "ForStatement",
  "ForOfStatement",
  "ForInStatement",
  "WhileStatement",
  "DoWhileStatement",
]);

export function isLoop(node: Node): node is Loop {
  return LOOPS.has(node.type);
}

export function contains(outer: { range: TSESTree.Range }, inner: Node): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

export function ancestorsOf(node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let above = node.parent; above; above = above.parent) ancestors.push(above);
  return ancestors;
}

/** The ancestors below the enclosing function, innermost first. */
export function ancestorsInFunction(node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let above = node.parent; above && !isFunction(above); above = above.parent) ancestors.push(above);
  return ancestors;
}

/** The function that a node runs in, or the program. */
export function ownerOf(node: Node): Node {
  do node = node.parent ?? node;
  while (node.parent && !isFunction(node));
  return node;
}

/** Whether a node hands control away: `await`, `yield` or `for await`. */
export function isPause(node: Node): boolean {
  return (
    node.type === "AwaitExpression" || node.type === "YieldExpression" || (node.type === "ForOfStatement" && node.await)
  );
}

/** The statements that a node is listed among, if it is in such a list. */
export function siblingsOf(node: Node): Node[] | undefined {
  const { parent } = node;
  if (parent?.type === "SwitchCase") return parent.test === node ? undefined : parent.consequent;
  const isList = parent && parent.type !== "ClassBody" && "body" in parent && Array.isArray(parent.body);
  return isList ? (parent.body as Node[]) : undefined;
}

/** The innermost statement around a node that stands in a list of statements. */
export function statementOf(node: Node): Node {
  while (node.parent && !siblingsOf(node)) node = node.parent;
  return node;
}

/** How many of the nodes, which are in source order, start before `position`. */
export function countBefore(nodes: readonly { range: TSESTree.Range }[], position: number): number {
  let low = 0;
  for (let high = nodes.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (nodes[middle]!.range[0] < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

const ITERATING_METHODS = new Set(["forEach", "map", "flatMap", "filter", "some", "every", "reduce"]);

/** The array that calls a function once for each item, as in `array.forEach(fn)`. */
export function arrayIteratedBy(fn: Node): Node | undefined {
  const call = callTaking(fn);
  const iteration = call && asMethodCall(call);
  return iteration && ITERATING_METHODS.has(iteration.method) ? iteration.receiver : undefined;
}

/** Whether control never reaches the statement after this one. */
export function alwaysLeaves(statement: Node): boolean {
  switch (statement.type) {
    case "ReturnStatement":
    case "ThrowStatement":
    case "BreakStatement":
    case "ContinueStatement":
      return true;
    case "BlockStatement":
      return statement.body.some(alwaysLeaves);
    case "IfStatement":
      return !!statement.alternate && alwaysLeaves(statement.consequent) && alwaysLeaves(statement.alternate);
    case "ExpressionStatement": {
      const exit = asMethodCall(statement.expression);
      return exit?.method === "exit" && exit.receiver.type === "Identifier" && exit.receiver.name === "process";
    }
    default:
      return false;
  }
}
