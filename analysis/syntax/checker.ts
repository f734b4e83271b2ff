// What the type checker knows, where there is one. The values of TypeScript's flags differ between versions,
// and the rule must load without TypeScript, so everything goes through the checker's own methods.
import type { Type, TypeChecker, TupleTypeReference } from "typescript";
import type { Node } from "./expressions.js";
import type { Source } from "./source.js";

function withType<Answer>(
  node: Node,
  source: Source,
  ask: (type: Type, checker: TypeChecker) => Answer,
): Answer | undefined {
  const services = source.code.parserServices;
  const compilerNode = services?.program && services.esTreeNodeToTSNodeMap?.get(node);
  if (!compilerNode) return undefined;
  const checker = services.program!.getTypeChecker();
  const type = checker.getTypeAtLocation(compilerNode);
  return ask(checker.getNonNullableType(checker.getBaseConstraintOfType(type) ?? type), checker);
}

function membersOf(type: Type): Type[] {
  return type.isUnion() ? type.types : [type];
}

function largest(sizes: (number | undefined)[]): number | undefined {
  return sizes.every((size) => size !== undefined) ? Math.max(...sizes) : undefined;
}

function isThenable(type: Type): boolean {
  return type.getProperty("then") !== undefined;
}

export function tupleLength(node: Node, source: Source): number | undefined {
  return withType(node, source, (type, checker) =>
    largest(
      membersOf(type).map((member) => {
        if (!checker.isTupleType(member)) return undefined;
        const { fixedLength, elementFlags } = (member as TupleTypeReference).target;
        return fixedLength === elementFlags.length ? fixedLength : undefined;
      }),
    ),
  );
}

/** How many keys an enum, a record over literals or a literal object has. Interfaces are open, so they have no count. */
export function keyCount(node: Node, source: Source): number | undefined {
  return withType(node, source, (type, checker) => {
    const keys = type.getProperties().length;
    const declaration = type.getSymbol()?.declarations?.[0];
    if (keys === 0 || !declaration || type.getStringIndexType()) return undefined;
    if ("members" in declaration && /^(export\s+|declare\s+|const\s+)*enum\b/.test(declaration.getText())) {
      // A numeric member is also a key, which maps back to its name.
      return keys + type.getProperties().filter((key) => !checker.getTypeOfSymbol(key).isStringLiteral()).length;
    }
    const isClosed = "typeParameter" in declaration || "properties" in declaration;
    return isClosed && !type.getNumberIndexType() ? keys : undefined;
  });
}

export function literalNumberType(node: Node, source: Source): number | undefined {
  return withType(node, source, (type) => (type.isNumberLiteral() ? type.value : undefined));
}

/** Whether all or only some of a collection's items are promises. */
export function promiseItems(node: Node, source: Source): "all" | "some" | undefined {
  return withType(node, source, (type, checker) => {
    const items = membersOf(type).flatMap((member) => {
      const isIterable = /^(Readonly)?Set$|Iter(able|ator)/.test(member.getSymbol()?.name ?? "");
      const item = isIterable ? checker.getTypeArguments(member as TupleTypeReference)[0] : member.getNumberIndexType();
      return item ? membersOf(checker.getNonNullableType(item)) : [];
    });
    if (!items.some(isThenable)) return undefined;
    return items.every(isThenable) ? "all" : "some";
  });
}

function cannotBePromise(type: Type, checker: TypeChecker): boolean {
  return membersOf(checker.getBaseConstraintOfType(type) ?? type).every((member) => {
    const isOpen = member.isTypeParameter() || /^(any|unknown|object|\{\})$/.test(checker.typeToString(member));
    const isUnresolved = "intrinsicName" in member && /error|unresolved|any/.test(String(member.intrinsicName));
    const item = checker.isArrayLikeType(member) ? member.getNumberIndexType() : undefined;
    return !isOpen && !isUnresolved && !isThenable(member) && !(item && membersOf(item).some(isThenable));
  });
}

export function isNeverPromise(node: Node, source: Source): boolean {
  return withType(node, source, cannotBePromise) ?? false;
}

export function neverReturnsPromise(callback: Node, source: Source): boolean {
  const answer = withType(callback, source, (type, checker) => {
    const signatures = type.getCallSignatures();
    return (
      signatures.length > 0 && signatures.every((signature) => cannotBePromise(signature.getReturnType(), checker))
    );
  });
  return answer ?? false;
}

/** The most arguments that a function's type takes. */
export function declaredArity(callback: Node, source: Source): number | undefined {
  return withType(callback, source, (type) => {
    const signatures = type.getCallSignatures();
    const hasRest = signatures.some((signature) =>
      signature.declaration?.parameters.some((each) => "dotDotDotToken" in each && each.dotDotDotToken),
    );
    if (signatures.length === 0) return undefined;
    return hasRest ? Infinity : Math.max(...signatures.map((signature) => signature.parameters.length));
  });
}
