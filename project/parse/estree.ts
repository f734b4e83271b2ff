// What is left to do to make Babel's nodes into those that ESLint hands to a rule.
import type { TSESTree } from "@typescript-eslint/utils";
import { visitorKeys } from "@typescript-eslint/visitor-keys";
import type { Span } from "./places.js";

/** Of Flow's nodes, only a cast holds code that runs. To the rules, the others are leaves. */
export const VISITOR_KEYS: Record<string, readonly string[] | undefined> = {
  ...visitorKeys,
  TypeCastExpression: ["expression", "typeAnnotation"],
};

type Child = TSESTree.Node | (TSESTree.Node | null)[] | null | undefined;

/** Babel leaves some lists out of JavaScript that the scope analysis reads. */
const NONE = Object.freeze([]) as never[];

/** Visits `root` and every node below it, each after its parent. */
export function forEachNode(root: TSESTree.Node, visit: (node: TSESTree.Node) => unknown): void {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    visit(node);
    for (const key of VISITOR_KEYS[node.type] ?? NONE) {
      const child = (node as unknown as Record<string, Child>)[key];
      if (Array.isArray(child)) child.forEach((element) => element && stack.push(element));
      else if (child) stack.push(child);
    }
  }
}

/** The scope analysis recurses, and would run out of stack not far below this. A chain of `+` is as deep as it is long. */
const MAX_DEPTH = 2000;

/**
 * Gives each node its parent, its empty lists, and the extent that typescript-eslint gives it.
 * It stops at a node that lies too deep, and returns that.
 */
export function linkTree(program: TSESTree.Program, text: string): TSESTree.Node | undefined {
  const stack: TSESTree.Node[] = [program];
  const depths = [0];
  let depth = 0;
  const link = (child: TSESTree.Node | null | undefined, parent: TSESTree.Node) => {
    if (!child) return;
    child.parent = parent;
    stack.push(child);
    depths.push(depth + 1);
  };
  for (let node = stack.pop(); node; node = stack.pop()) {
    depth = depths.pop()!;
    if (depth > MAX_DEPTH) return node;
    const { type } = node;
    if (type === "TemplateElement" || type === "ClassDeclaration") mendExtent(node, text);
    for (const key of VISITOR_KEYS[type] ?? keysOfFlowNode(node)) {
      const children = node as unknown as Record<string, Child>;
      const child = children[key];
      if (Array.isArray(child)) for (const element of child) link(element, node);
      else if (child) link(child, node);
      else if (key === "decorators" || key === "implements") children[key] = NONE;
    }
  }
  return undefined;
}

function keysOfFlowNode(node: object): string[] {
  const isNode = (value: unknown) => typeof (value as { type?: unknown } | null | undefined)?.type === "string";
  return Object.entries(node).flatMap(([key, value]) => (key !== "parent" && [value].flat().some(isNode) ? key : []));
}

const EXPORT_KEYWORDS = /export(?:\s|\/\*[^]*?\*\/|\/\/.*|default)*/y;

function mendExtent(node: TSESTree.Node, text: string): void {
  const span = node as unknown as Span;
  if (node.type === "TemplateElement") {
    span.start -= "`".length;
    span.end += node.tail ? "`".length : "${".length;
  } else if (span.start < node.parent!.range[0]) {
    // With decorators before `export`, Babel starts a class before the statement that holds it.
    EXPORT_KEYWORDS.lastIndex = node.parent!.range[0];
    if (EXPORT_KEYWORDS.test(text)) span.start = EXPORT_KEYWORDS.lastIndex;
  }
}
