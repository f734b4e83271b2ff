import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { asMethodCall, keyName, unwrap, type Node } from "./expressions.js";
import { listMappedBy } from "./limited-maps.js";
import { syntactic, type Source } from "./source.js";
import { allNodes } from "./traversal.js";
import { contains, isFunction, type FunctionNode } from "./tree.js";

export type Variable = TSESLint.Scope.Variable;

const definesValue = (definition: TSESLint.Scope.Definition): boolean => definition.type !== "Type";

/** The variable that a name means at a node. Globals, which the file does not declare, give undefined. */
export function lookUp(name: string, at: Node, source: Source): Variable | undefined {
  for (let scope: TSESLint.Scope.Scope | null = source.code.getScope(at); scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable?.defs.some(definesValue)) return variable;
  }
  return undefined;
}

export function variableOf(wrapped: Node, source: Source): Variable | undefined {
  const node = unwrap(wrapped);
  return node.type === "Identifier" ? variableNamedBy(node, source) : undefined;
}

const variableNamedBy = syntactic((name: TSESTree.Identifier, source: Source) => lookUp(name.name, name, source));

const GLOBAL_OBJECTS = ["globalThis", "window", "global", "self"];

/** Whether a node is the global `name`, bare or read from the global object. */
export function isGlobal(wrapped: Node, name: string, source: Source): boolean {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return node.name === name && !variableOf(node, source);
  if (node.type !== "MemberExpression" || keyName(node) !== name) return false;
  const object = unwrap(node.object);
  return object.type === "Identifier" && GLOBAL_OBJECTS.includes(object.name) && !variableOf(object, source);
}

/** The method's name, where a node calls a method of the global `name`: "from" for `Array.from(x)`. */
export function globalMethod(node: Node, name: string, source: Source): string | undefined {
  const call = asMethodCall(node);
  return call && isGlobal(call.receiver, name, source) ? call.method : undefined;
}

/** The places that read a variable's value. */
export const readsOf = syntactic((variable: Variable): Node[] =>
  variable.references.filter((reference) => reference.isRead()).map((reference) => reference.identifier),
);

/** The places that assign to a variable after its declaration. */
export const reassignmentsOf = syntactic((variable: Variable): Node[] =>
  variable.references
    .filter((reference) => reference.isWrite() && !variable.identifiers.some((name) => name === reference.identifier))
    .map((reference) => reference.identifier),
);

/** The value that `name = value` assigns, given the name or property on its left. */
export function assignedValue(target: Node): Node | undefined {
  const { parent } = target;
  if (parent?.type !== "AssignmentExpression" || parent.left !== target) return undefined;
  return ["=", "??=", "||="].includes(parent.operator) ? parent.right : undefined;
}

/** The declarator of a variable that is declared once, as a plain name or in a pattern. */
export function declaratorOf(variable: Variable): TSESTree.VariableDeclarator | undefined {
  const definitions = variable.defs.filter(definesValue);
  const node = definitions.length === 1 ? definitions[0]!.node : undefined;
  return node?.type === "VariableDeclarator" ? node : undefined;
}

/** `value` in `const name = value`, whether or not the variable is assigned again. */
export function initializerOf(variable: Variable): Node | undefined {
  const declarator = declaratorOf(variable);
  return (declarator?.id.type === "Identifier" && declarator.init) || undefined;
}

/** Every value that the file is seen to give a variable. */
export const valuesOf = syntactic((variable: Variable, source: Source): Node[] =>
  [initializerOf(variable), ...reassignmentsOf(variable, source).map(assignedValue)].filter((value) => !!value),
);

/** The loop that declares a variable, as in `for (const item of items)`. */
export function loopDeclaring(variable: Variable): TSESTree.ForOfStatement | undefined {
  const declaration = declaratorOf(variable)?.parent;
  const loop = declaration?.parent;
  return loop?.type === "ForOfStatement" && loop.left === declaration ? loop : undefined;
}

export interface Parameter {
  fn: FunctionNode;
  /** Among the arguments of a call, so TypeScript's `this` parameter does not count. */
  position: number;
  pattern: Node;
}

export function parametersOf(fn: { params: TSESTree.Parameter[] }): Node[] {
  return fn.params.filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this");
}

export function asParameter(variable: Variable): Parameter | undefined {
  const [definition] = variable.defs;
  if (definition?.type !== "Parameter" || !isFunction(definition.node)) return undefined;
  const patterns = parametersOf(definition.node);
  const position = patterns.findIndex((pattern) => definition.name.range[0] < pattern.range[1]);
  return { fn: definition.node, position, pattern: patterns[position]! };
}

/** `items`, given `item` in `items.map((item) => …)` or `for (const item of items)`. */
export function listOfItem(variable: Variable): Node | undefined {
  const parameter = asParameter(variable);
  if (!parameter) return loopDeclaring(variable)?.right;
  return parameter.position === 0 ? listMappedBy(parameter.fn) : undefined;
}

export function isExported(variable: Variable): boolean {
  const node = variable.defs[0]?.node;
  const statement = node?.type === "VariableDeclarator" ? node.parent : node;
  return statement?.parent?.type.startsWith("Export") ?? false;
}

/** Whether an identifier names a variable, and not a property or a label. */
export function isReference(node: Node): node is TSESTree.Identifier {
  if (node.type !== "Identifier") return false;
  const { parent } = node;
  if (parent.type === "MemberExpression") return parent.object === node || parent.computed;
  if (parent.type === "Property") return parent.value === node || parent.computed;
  return true;
}

/** The variables that the code of a node mentions. */
export const variablesIn = syntactic((root: Node, source: Source): Set<Variable> => {
  const variables = allNodes(root, source)
    .filter(isReference)
    .map((node) => variableOf(node, source));
  return new Set(variables.filter((variable) => !!variable));
});

export function isDeclaredIn(variable: Variable, code: Node): boolean {
  return variable.identifiers.some((name) => contains(code, name));
}
