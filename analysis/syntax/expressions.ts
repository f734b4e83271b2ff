import type { TSESTree } from "@typescript-eslint/utils";

export type Node = TSESTree.Node;
export type Call = TSESTree.CallExpression;

/** Nodes that change an expression's type or grouping, but not its value. */
const WRAPPERS = new Set<string>([
  "ChainExpression",
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSInstantiationExpression",
  "TSNonNullExpression",
  "TSSatisfiesExpression",
  "TSTypeAssertion",
  "TypeCastExpression",
]);

export function isWrapper(node: Node): node is Node & { expression: Node } {
  return WRAPPERS.has(node.type);
}

export function unwrap(node: Node): Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** The node with its casts and `!`: the opposite of `unwrap`. */
export function withWrappers(node: Node): Node {
  while (node.parent && isWrapper(node.parent)) node = node.parent;
  return node;
}

export function stringValue(node: Node | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return undefined;
}

/** The name in `a.name`, `a["name"]`, `{ name: 1 }` or a class member. */
export function keyName(node: Node): string | undefined {
  const key = node.type === "MemberExpression" ? node.property : "key" in node ? (node.key as Node) : undefined;
  if (key?.type === "PrivateIdentifier") return `#${key.name}`;
  return key?.type === "Identifier" && !("computed" in node && node.computed) ? key.name : stringValue(key);
}

/** `value` in the literal `{ name: value }`. */
export function literalProperty(object: Node | undefined, name: string): Node | undefined {
  const property = object?.type === "ObjectExpression" && object.properties.find((each) => keyName(each) === name);
  return property && property.type === "Property" ? property.value : undefined;
}

/** The last name in `name` or `a.b.name`, or "" for any other expression. */
export function lastName(wrapped: Node): string {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return node.name;
  // Compilers write calls to imports as `(0, module.name)()`.
  if (node.type === "SequenceExpression") return lastName(node.expressions.at(-1)!);
  return node.type === "MemberExpression" ? (keyName(node) ?? "") : "";
}

/** `a.b.c` or `this.b` as text, whatever the casts and spacing; undefined for any other expression. */
export function pathOf(wrapped: Node): string | undefined {
  let path = "";
  let node = unwrap(wrapped);
  for (; node.type === "MemberExpression"; node = unwrap(node.object)) {
    const name = keyName(node);
    if (name === undefined) return undefined;
    path = `.${name}${path}`;
  }
  if (node.type === "ThisExpression") return `this${path}`;
  return node.type === "Identifier" ? node.name + path : undefined;
}

/** What a chain of property reads starts from: `a` in `a.b[c].d`. */
export function rootOf(wrapped: Node): Node {
  let node = unwrap(wrapped);
  while (node.type === "MemberExpression") node = unwrap(node.object);
  return node;
}

export interface MethodCall {
  call: Call;
  member: TSESTree.MemberExpression;
  receiver: Node;
  method: string;
}

export function asMethodCall(wrapped: Node): MethodCall | undefined {
  const call = unwrap(wrapped);
  if (call.type !== "CallExpression") return undefined;
  const member = unwrap(call.callee);
  if (member.type !== "MemberExpression") return undefined;
  return { call, member, receiver: member.object, method: keyName(member) ?? "" };
}

/** The property read on a node: `node.name`. */
export function memberOn(node: Node): TSESTree.MemberExpression | undefined {
  const outer = withWrappers(node);
  return outer.parent?.type === "MemberExpression" && outer.parent.object === outer ? outer.parent : undefined;
}

/** The call of a node: `node()`. */
export function callOf(node: Node): Call | undefined {
  const outer = withWrappers(node);
  return outer.parent?.type === "CallExpression" && outer.parent.callee === outer ? outer.parent : undefined;
}

/** The method call on a node: `node.method()`. */
export function methodCallOn(node: Node): MethodCall | undefined {
  const member = memberOn(node);
  const call = member && callOf(member);
  return call && asMethodCall(call);
}

/** The call that a node is an argument of: `call(node)`. */
export function callTaking(node: Node): Call | TSESTree.NewExpression | undefined {
  const outer = withWrappers(node);
  const { parent } = outer;
  const isCall = parent?.type === "CallExpression" || parent?.type === "NewExpression";
  return isCall && parent.callee !== outer ? parent : undefined;
}

/** The expressions that may be the value of `a ? b : c`, `a ?? b` or `(a, b)`; undefined for other kinds. */
export function alternativesOf(node: Node): Node[] | undefined {
  switch (node.type) {
    case "ConditionalExpression":
      return [node.consequent, node.alternate];
    case "LogicalExpression":
      return node.operator === "&&" ? [node.right] : [node.left, node.right];
    case "SequenceExpression":
      return node.expressions.slice(-1);
    default:
      return undefined;
  }
}

export function isEmptyArray(wrapped: Node): boolean {
  const node = unwrap(wrapped);
  return node.type === "ArrayExpression" && node.elements.length === 0;
}

export const PROMISE_HANDLERS = new Set(["then", "catch", "finally"]);
