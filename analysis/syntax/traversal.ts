import type { Node } from "./expressions.js";
import { syntactic, type Source } from "./source.js";
import { countBefore, isFunction, type FunctionNode } from "./tree.js";

type Child = Node | (Node | null)[] | null | undefined;

function childAt(node: Node, key: string): Child {
  return (node as unknown as Record<string, Child>)[key];
}

/** Visits the nodes below `root` in source order, and goes into those for which `visit` returns true. */
function walk(root: Node, source: Source, visit: (node: Node) => boolean): void {
  const { visitorKeys } = source.code;
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (node !== root && !visit(node)) continue;
    const keys = visitorKeys[node.type] ?? [];
    for (let key = keys.length - 1; key >= 0; key--) {
      const child = childAt(node, keys[key]!);
      if (Array.isArray(child)) {
        for (let index = child.length - 1; index >= 0; index--) if (child[index]) stack.push(child[index]!);
      } else if (child) stack.push(child);
    }
  }
}

/** `root` and every node below it. */
export const allNodes = syntactic((root: Node, source: Source): Node[] => {
  const nodes = [root];
  walk(root, source, (node) => nodes.push(node) > 0);
  return nodes;
});

/** The nodes that do something or steer control. They are a small share of all nodes, and all that most questions need. */
const STEPS = new Set<string>([
  ...["CallExpression", "NewExpression", "ImportExpression", "TaggedTemplateExpression"],
  ...["AssignmentExpression", "UpdateExpression", "UnaryExpression", "AwaitExpression", "YieldExpression"],
  ...["ForStatement", "ForOfStatement", "ForInStatement", "WhileStatement", "DoWhileStatement"],
  ...["IfStatement", "ReturnStatement", "ThrowStatement", "BreakStatement"],
  ...["ArrowFunctionExpression", "FunctionExpression", "FunctionDeclaration"],
]);

/** The steps below `root` in source order. A nested function is listed, but not entered. */
export const ownSteps = syntactic((root: Node, source: Source): Node[] => {
  const steps: Node[] = [];
  walk(root, source, (node) => {
    if (!STEPS.has(node.type)) return node.type !== "Identifier";
    steps.push(node);
    return !isFunction(node);
  });
  return steps;
});

/** `root` and the steps below it, those in nested functions too. */
export const allSteps = syntactic((root: Node, source: Source): Node[] => {
  const steps = [root];
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index]!;
    if (index === 0 || isFunction(step)) for (const below of ownSteps(step, source)) steps.push(below);
  }
  return steps;
});

export function returnedBy(fn: FunctionNode, source: Source): Node[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  const values: Node[] = [];
  for (const step of ownSteps(fn, source))
    if (step.type === "ReturnStatement" && step.argument) values.push(step.argument);
  return values;
}

/** The innermost node at a position. It lets a search of the text stand in for a walk of a large tree. */
export function nodeAt(position: number, root: Node, source: Source): Node {
  const holds = (node: Node | null | undefined): node is Node =>
    !!node && node.range[0] <= position && position < node.range[1];
  for (let node = root; ;) {
    let inner: Node | undefined;
    for (const key of source.code.visitorKeys[node.type] ?? []) {
      const child = childAt(node, key);
      const hasNoHoles = Array.isArray(child) && key !== "elements";
      const candidate = !Array.isArray(child)
        ? child
        : hasNoHoles
          ? child[countBefore(child as Node[], position + 1) - 1]
          : child.find(holds);
      if (holds(candidate)) inner = candidate;
    }
    if (!inner) return node;
    node = inner;
  }
}
