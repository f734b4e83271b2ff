import type { TSESTree } from "@typescript-eslint/utils";
import { asMethodCall, callOf, isEmptyArray, keyName, pathOf, unwrap, type Call, type Node } from "./expressions.js";
import { cached, following, type Source } from "./source.js";
import { nodeAt } from "./traversal.js";
import { ancestorsOf, isFunction, type FunctionNode } from "./tree.js";
import {
  asParameter,
  assignedValue,
  declaratorOf,
  globalMethod,
  isExported,
  readsOf,
  reassignmentsOf,
  valuesOf,
  variableOf,
  type Variable,
} from "./variables.js";

/** Follows names and properties to the expression or declaration that defines them, as far as the file shows. */
export const definitionOf: (node: Node, source: Source) => Node = following(unwrap, (wrapped, source) => {
  const node = unwrap(wrapped);
  const next = stepToDefinition(node, source);
  return next ? definitionOf(next, source) : node;
});

function stepToDefinition(node: Node, source: Source): Node | undefined {
  if (node.type === "MemberExpression") return propertyValue(node, source);
  if (node.type === "CallExpression")
    return globalMethod(node, "Object", source) === "freeze" ? node.arguments[0] : undefined;
  const variable = variableOf(node, source);
  return variable && onlyValueOf(variable, source);
}

const DECLARATIONS = new Set<string>([
  "FunctionDeclaration",
  "FunctionExpression",
  "ClassDeclaration",
  "TSEnumDeclaration",
]);

export function onlyValueOf(variable: Variable, source: Source): Node | undefined {
  const reassignments = reassignmentsOf(variable, source).length;
  const declaration = variable.defs.find(({ type, node }) => type !== "Parameter" && DECLARATIONS.has(node.type));
  if (declaration) return reassignments === 0 ? declaration.node : undefined;
  const declarator = declaratorOf(variable);
  if (declarator?.id.type !== "Identifier" || reassignments !== (declarator.init ? 0 : 1)) return undefined;
  return valuesOf(variable, source)[0];
}

function propertyValue(member: TSESTree.MemberExpression, source: Source): Node | undefined {
  const name = keyName(member);
  const holder = holderOf(member, source);
  const values = holder && name !== undefined ? valuesOfProperty(holder, name, source) : [];
  if (values.length > 0) return values.length === 1 ? values[0] : undefined;
  const assigned = assignedAtTopLevel(source.code.ast, source);
  return assigned.names.has(name) ? assigned.values.get(sharedPath(member)) : undefined;
}

/** The class, object literal or enum whose property is read. */
export function holderOf(member: TSESTree.MemberExpression, source: Source): Node | undefined {
  const object = definitionOf(member.object, source);
  if (object.type === "ThisExpression") return holderOfThis(object);
  const holder = object.type === "NewExpression" ? definitionOf(object.callee, source) : object;
  return /^(Class|ObjectExpression|TSEnumDeclaration)/.test(holder.type) ? holder : undefined;
}

export function holderOfThis(node: Node): Node | undefined {
  for (const above of ancestorsOf(node)) {
    if (above.type === "ClassBody") return above.parent;
    if (above.type !== "FunctionExpression" && above.type !== "FunctionDeclaration") continue;
    if (above.parent.type === "Property") return above.parent.parent;
    if (above.parent.type !== "MethodDefinition") return undefined;
  }
  return undefined;
}

/** What the class around a `super` extends. */
export function baseClassAt(node: Node): Node | undefined {
  const holder = holderOfThis(node);
  return (holder && "superClass" in holder && holder.superClass) || undefined;
}

/** Each `this.name` in a class or object literal. */
export function usesOfThis(holder: Node, name: string, source: Source): Node[] {
  return thisSearches(holder, source)(name);
}

/** Searches the text: classes are large, and few of their properties are ever asked about. */
const thisSearches = cached((holder: Node, source: Source): ((name: string) => Node[]) => {
  const positions = new Map<string, number[]>();
  for (const { index, 1: name } of source.code.getText(holder).matchAll(/\bthis\s*\??\.\s*(#?[\w$\P{ASCII}]+)/gu)) {
    append(positions, name!, holder.range[0] + index);
  }
  const uses = cached((name: string): Node[] =>
    (positions.get(name) ?? []).flatMap((position) => {
      const node = nodeAt(position, holder, source);
      return node.type === "ThisExpression" ? [node.parent] : [];
    }),
  );
  return (name) => uses(name, source);
});

export function membersOf(holder: Node): Node[] {
  if (holder.type === "ObjectExpression") return holder.properties;
  if (holder.type === "TSEnumDeclaration") return holder.body?.members ?? holder.members;
  return holder.type === "ClassDeclaration" || holder.type === "ClassExpression" ? holder.body.body : [];
}

/** The values that a class, object literal or enum gives a property, in `this.name = value` too. */
export function valuesOfProperty(holder: Node, name: string, source: Source): Node[] {
  const declared = declaredProperties(holder, source).get(name) ?? [];
  if (holder.type === "ObjectExpression") return declared;
  const assigned = assignedAt(usesOfThis(holder, name, source), source);
  // `this.run = this.run.bind(this)` keeps the method.
  return [...declared, ...assigned.filter((value) => declared.length === 0 || asMethodCall(value)?.method !== "bind")];
}

const assignedAt = cached((uses: Node[]): Node[] => uses.map(assignedValue).filter((value) => !!value));

const declaredProperties = cached((holder: Node): Map<string, Node[]> => {
  const properties = new Map<string, Node[]>();
  for (const member of membersOf(holder)) {
    // A spread may replace any property before it.
    if (member.type === "SpreadElement") properties.clear();
    const name = member.type === "TSEnumMember" ? pathOf(member.id) : keyName(member);
    const value = member.type === "TSEnumMember" ? member.initializer : "value" in member && (member.value as Node);
    const isAccessor = "kind" in member && (member.kind === "get" || member.kind === "set");
    if (name === undefined || !value || isAccessor || value.type === "TSEmptyBodyFunctionExpression") continue;
    append(properties, name, value);
  }
  return properties;
});

/** One spelling for `module.exports.f` and `exports.f`, and for `this.f` in a method of `Type.prototype`. */
function sharedPath(member: Node): string {
  const path = pathOf(member)?.replace(/^module\.exports\./, "exports.") ?? "";
  if (!path.startsWith("this.")) return path;
  const assignment = ancestorsOf(member).find((above) => above.type === "FunctionExpression")?.parent;
  const method = assignment?.type === "AssignmentExpression" ? pathOf(assignment.left) : undefined;
  return method ? method.replace(/[^.]*$/, "") + path.slice("this.".length) : path;
}

/** The functions and constants that top-level statements such as `exports.walk = function () {}` assign, by path. */
const assignedAtTopLevel = cached(
  (program: TSESTree.Program): { values: Map<string, Node>; names: Set<string | undefined> } => {
    const values = new Map<string, Node>();
    for (const statement of program.body) {
      const assignment = statement.type === "ExpressionStatement" ? statement.expression : statement;
      if (assignment.type !== "AssignmentExpression") continue;
      const path = pathOf(assignment.left);
      const isConstant = /^(module\.)?exports\.[A-Z][A-Z\d_]+$/.test(path ?? "") && !isEmptyArray(assignment.right);
      if (path && (isConstant || isFunction(assignment.right)))
        values.set(sharedPath(assignment.left), assignment.right);
    }
    return { values, names: new Set(Array.from(values.keys(), (path) => path.split(".").at(-1))) };
  },
);

/** The function that an expression stands for, where its body is in the file. */
export function functionOf(node: Node, source: Source): FunctionNode | undefined {
  let definition = definitionOf(node, source);
  const bound = asMethodCall(definition);
  if (bound?.method === "bind" && bound.call.arguments.length <= 1) definition = definitionOf(bound.receiver, source);
  return isFunction(definition) ? definition : undefined;
}

/** The variable that holds a function, a class or another value. */
export function variableHolding(fn: Node, source: Source): Variable | undefined {
  if (fn.type === "FunctionDeclaration" || fn.type === "ClassDeclaration")
    return fn.id ? source.code.getDeclaredVariables(fn)[0] : undefined;
  return fn.parent?.type === "VariableDeclarator" ? variableOf(fn.parent.id, source) : undefined;
}

export interface Uses {
  references: Node[];
  /** No code outside the file can reach the function, except through these references. */
  isPrivate: boolean;
}

/** Where the file mentions a function by name. */
export const usesOfFunction = cached((fn: FunctionNode, source: Source): Uses => {
  const variable = variableHolding(fn, source);
  if (variable) return { references: readsOf(variable, source), isPrivate: !isExported(variable) };
  const member = fn.parent;
  if (member.type !== "MethodDefinition" && member.type !== "PropertyDefinition")
    return { references: [], isPrivate: false };
  const references = usesOfThis(member.parent.parent, keyName(member) ?? "", source);
  return { references, isPrivate: member.accessibility === "private" || member.key.type === "PrivateIdentifier" };
});

/** Every call of a function, or undefined where there may be callers that the file does not show. */
export const allCallsOf = cached((fn: FunctionNode, source: Source): Call[] | undefined => {
  const immediate = callOf(fn);
  if (immediate) return [immediate];
  const { references, isPrivate } = usesOfFunction(fn, source);
  const calls = references.map(callOf);
  return isPrivate && calls.length > 0 && calls.every((call) => !!call) ? calls : undefined;
});

/** Every value that a plain parameter is given, default included, or undefined where some are out of sight. */
export const argumentsFor = cached((variable: Variable, source: Source): Node[] | undefined => {
  const parameter = asParameter(variable);
  if (!parameter) return undefined;
  const { fn, position, pattern } = parameter;
  const name = pattern.type === "AssignmentPattern" ? pattern.left : pattern;
  const calls = name.type === "Identifier" ? allCallsOf(fn, source) : undefined;
  if (!calls || calls.some((call) => call.arguments.some(({ type }) => type === "SpreadElement"))) return undefined;
  const values = calls.map(
    (call) => call.arguments[position] ?? (pattern.type === "AssignmentPattern" && pattern.right),
  );
  return values.filter((value) => !!value);
});

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
