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
    const keys = VISITOR_KEYS[node.type] ?? NONE;
    for (let position = 0; position < keys.length; position++) {
      const child = (node as unknown as Record<string, Child>)[keys[position]!];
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
export function linkTree(node: TSESTree.Node, text: string, depth = 0): TSESTree.Node | undefined {
  if (depth > MAX_DEPTH) return node;
  const { type } = node;
  if (type === "TemplateElement" || type === "ClassDeclaration") mendExtent(node, text);
  const keys = VISITOR_KEYS[type] ?? keysOfFlowNode(node);
  const children = node as unknown as Record<string, Child>;
  let tooDeep: TSESTree.Node | undefined;
  // Counted loops: most of a short run is over before V8 optimises iterators away.
  for (let position = keys.length - 1; position >= 0 && !tooDeep; position--) {
    const key = keys[position]!;
    const child = children[key];
    if (!child) {
      if (key === "decorators" || key === "implements") children[key] = NONE;
    } else if (Array.isArray(child)) {
      for (let index = child.length - 1; index >= 0 && !tooDeep; index--) {
        const element = child[index];
        if (!element) continue;
        element.parent = node;
        tooDeep = linkTree(element, text, depth + 1);
      }
    } else {
      child.parent = node;
      tooDeep = linkTree(child, text, depth + 1);
    }
  }
  return tooDeep;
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
