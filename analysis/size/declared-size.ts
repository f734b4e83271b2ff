import { annotationOf, resolveType, typeArgumentsOf, typeName, unionMembers } from "../syntax/annotations.js";
import { keyCount } from "../syntax/checker.js";
import { membersOf } from "../syntax/definitions.js";
import { stringValue, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";

/** The length of an expression that the file annotates as a tuple, or as a union of tuples. */
export function annotatedLength(node: Node, source: Source): number | undefined {
  const annotation = source.isTypeScript ? annotationOf(node, source) : undefined;
  const lengths = (annotation ? unionMembers(annotation, source) : []).map((type) =>
    type.type === "TSTupleType" && !type.elementTypes.some(isRest) ? type.elementTypes.length : Infinity,
  );
  return lengths.length > 0 && lengths.every(Number.isFinite) ? Math.max(...lengths) : undefined;
}

function isRest(element: Node): boolean {
  return element.type === "TSRestType";
}

/** The number of keys of an enum or of a record over literals, from its annotation or from the type checker. */
export function declaredKeyCount(node: Node, source: Source): number | undefined {
  const annotation = source.isTypeScript ? annotationOf(node, source) : undefined;
  const record = annotation && resolveType(annotation, source);
  const keys = record && typeName(record) === "Record" ? typeArgumentsOf(record)[0] : undefined;
  const counts = (keys ? unionMembers(keys, source) : []).map((key) =>
    key.type === "TSLiteralType" ? 1 : key.type === "TSEnumDeclaration" ? membersOf(key).length : Infinity,
  );
  const total = counts.reduce((left, right) => left + right, 0);
  return total > 0 && total < Infinity ? total : keyCount(node, source);
}

/** A numeric member is also a key, which maps back to its name. */
export function enumKeyCount(members: Node[]): number {
  const isNumeric = (member: Node): boolean =>
    member.type === "TSEnumMember" && stringValue(member.initializer) === undefined;
  return members.length + members.filter(isNumeric).length;
}
