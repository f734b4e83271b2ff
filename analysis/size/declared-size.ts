import { annotationOf, unionMembers } from "../syntax/annotations.js";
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

/** A numeric member is also a key, which maps back to its name. */
export function enumKeyCount(members: Node[]): number {
  const isNumeric = (member: Node): boolean =>
    member.type === "TSEnumMember" && stringValue(member.initializer) === undefined;
  return members.length + members.filter(isNumeric).length;
}
