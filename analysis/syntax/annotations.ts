import type { TSESTree } from "@typescript-eslint/utils";
import { holderOfThis, membersOf } from "./definitions.js";
import { isWrapper, keyName, methodCallOn, unwrap, type Node } from "./expressions.js";
import { cached, following, type Source } from "./source.js";
import { isFunction } from "./tree.js";
import { listOfItem, variableOf, type Variable } from "./variables.js";

/** The type that the file writes for an expression: in a cast, or on its variable, field or property. */
export const annotationOf: (node: Node, source: Source) => Node | undefined = following(
  (): Node | undefined => undefined,
  (node: Node, source) => {
    const isCast = node.type === "TSAsExpression" || node.type === "TSTypeAssertion";
    if (isCast && typeName(node.typeAnnotation) !== "const") return node.typeAnnotation;
    if (isWrapper(node)) return annotationOf(node.expression, source);
    if (node.type === "Identifier") {
      const variable = variableOf(node, source);
      const name = variable?.identifiers[0];
      return name && (annotationOfBinding(name, source) ?? annotationOfItem(variable, source));
    }
    if (node.type !== "MemberExpression") return undefined;
    const isOwn = unwrap(node.object).type === "ThisExpression";
    return propertyType(isOwn ? holderOfThis(node) : annotationOf(node.object, source), keyName(node), source);
  },
);

function annotationOfBinding(name: Node, source: Source): Node | undefined {
  if ("typeAnnotation" in name && name.typeAnnotation?.type === "TSTypeAnnotation")
    return name.typeAnnotation.typeAnnotation;
  if (name.parent?.type === "RestElement") return name.parent.typeAnnotation?.typeAnnotation;
  const property = name.parent?.type === "AssignmentPattern" ? name.parent.parent : name.parent;
  if (property?.type !== "Property") return undefined;
  return propertyType(annotationOfBinding(property.parent, source), keyName(property), source);
}

/** `part` in `parts.map((part) => …)` and `for (const part of parts)` has the type of that list's items. */
function annotationOfItem(variable: Variable, source: Source): Node | undefined {
  const holder = variable.identifiers[0]!.parent;
  const isWholeItem = isFunction(holder) || holder.type === "VariableDeclarator";
  const list = isWholeItem ? listOfItem(variable) : undefined;
  const type = list && methodCallOn(list)?.method !== "reduce" && annotationOf(list, source);
  return type ? itemType(type, source) : undefined;
}

export function propertyType(holder: Node | undefined, name: string | undefined, source: Source): Node | undefined {
  return holder && name !== undefined ? propertyTypes(resolveType(holder, source), source).get(name) : undefined;
}

const propertyTypes = cached((holder: Node): Map<string | undefined, Node | undefined> => {
  const members =
    holder.type === "TSTypeLiteral"
      ? holder.members
      : holder.type === "TSInterfaceDeclaration"
        ? holder.body.body
        : membersOf(holder);
  const types = new Map<string | undefined, Node | undefined>();
  for (const member of members) {
    if (member.type === "PropertyDefinition" || member.type === "TSPropertySignature") {
      types.set(keyName(member), member.typeAnnotation?.typeAnnotation);
    }
    if (member.type !== "MethodDefinition" || member.kind !== "constructor") continue;
    for (const declared of member.value.params) {
      if (declared.type !== "TSParameterProperty") continue;
      const name = declared.parameter.type === "AssignmentPattern" ? declared.parameter.left : declared.parameter;
      if (name.type === "Identifier") types.set(name.name, name.typeAnnotation?.typeAnnotation);
    }
  }
  return types;
});

/** `Name` in `Name<T>` or `space.Name`. */
export function typeName(type: Node): string | undefined {
  if (type.type !== "TSTypeReference") return undefined;
  const name = type.typeName.type === "TSQualifiedName" ? type.typeName.right : type.typeName;
  return name.type === "Identifier" ? name.name : undefined;
}

export function typeArgumentsOf(type: Node): TSESTree.TypeNode[] {
  return (type.type === "TSTypeReference" && type.typeArguments?.params) || [];
}

/** Looks through `readonly`, and follows a name to the alias, interface or enum in the file. */
export const resolveType: (type: Node, source: Source) => Node = following(
  (type: Node) => type,
  (type: Node, source) => {
    if (type.type === "TSTypeOperator" && type.operator === "readonly")
      return resolveType(type.typeAnnotation!, source);
    if (type.type !== "TSTypeReference" || type.typeName.type !== "Identifier") return type;
    const [argument] = typeArgumentsOf(type);
    if (argument && /^(Readonly|Partial|Required)$/.test(type.typeName.name)) return resolveType(argument, source);
    const declaration = declarationOfType(type.typeName, source);
    if (declaration?.type === "TSTypeAliasDeclaration") return resolveType(declaration.typeAnnotation, source);
    return declaration?.type === "TSInterfaceDeclaration" || declaration?.type === "TSEnumDeclaration"
      ? declaration
      : type;
  },
);

function declarationOfType(name: TSESTree.Identifier, source: Source): Node | undefined {
  return definitionOfType(name, source)?.node;
}

export function definitionOfType(name: TSESTree.Identifier, source: Source): Variable["defs"][number] | undefined {
  for (let scope = source.code.getScope(name); ; scope = scope.upper) {
    const definitions = scope.set.get(name.name)?.defs ?? [];
    const definition = definitions.find(({ type }) => type !== "Variable" && type !== "Parameter");
    if (definition || !scope.upper) return definition;
  }
}

/** `T` in `T[]`, `Array<T>`, `Set<T>` or `Iterable<T>`. */
export function itemType(collection: Node, source: Source): Node | undefined {
  const type = resolveType(collection, source);
  if (type.type === "TSArrayType") return type.elementType;
  return /^((Readonly)?(Array|Set)|Iterable)$/.test(typeName(type) ?? "") ? typeArgumentsOf(type)[0] : undefined;
}

export function isPromiseType(type: Node): boolean {
  return /^Promise(Like)?$/.test(typeName(type) ?? "");
}

/** The members of a union, without `null` and `undefined`. */
export function unionMembers(written: Node, source: Source): Node[] {
  const type = resolveType(written, source);
  const members = type.type === "TSUnionType" ? type.types.map((member) => resolveType(member, source)) : [type];
  return members.filter((member) => member.type !== "TSNullKeyword" && member.type !== "TSUndefinedKeyword");
}
