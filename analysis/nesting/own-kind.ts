// Is `child` in `children.map((child) => child.size())` of the same class as `this`?
import { soundsLikeChildren } from "../guesses/recursion.js";
import { asMethodCall, lastName, rootOf, unwrap, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { ancestorsOf, arrayIteratedBy } from "../syntax/tree.js";
import { asParameter, loopDeclaring, readsOf, variableOf } from "../syntax/variables.js";

/** A pool's `close` calls each connection's `close`, so the same name alone is no evidence of recursion. */
export function isOwnKind(receiver: Node, holder: Node, source: Source): boolean {
  const variable = variableOf(rootOf(receiver), source);
  const parameter = variable && asParameter(variable);
  const list = variable && (loopDeclaring(variable)?.right ?? (parameter && arrayIteratedBy(parameter.fn)));
  return !!list && (holdsItsOwnKind(holder, source) || isNamedForTree(list));
}

function isNamedForTree(wrapped: Node): boolean {
  const list = unwrap(wrapped);
  if (list.type === "ArrayExpression") return list.elements.some((element) => element && isNamedForTree(element));
  if (list.type === "SpreadElement" || list.type === "AwaitExpression") return isNamedForTree(list.argument);
  if (list.type !== "CallExpression") return soundsLikeChildren(lastName(list));
  return [list.callee, asMethodCall(list)?.receiver, list.arguments[0]].some((part) => part && isNamedForTree(part));
}

/** The class has a field that is annotated as a list of itself, or its instances make more of their kind. */
const holdsItsOwnKind = cached((holder: Node, source: Source): boolean => {
  const mentions = source.code.getDeclaredVariables(holder).flatMap((name) => readsOf(name, source));
  return mentions.some((mention) => {
    const ancestors = ancestorsOf(mention);
    const member = ancestors.find(({ parent }) => parent?.parent === holder);
    if (!member || ("static" in member && member.static)) return false;
    if (mention.parent!.type === "NewExpression") return true;
    const isField =
      member.type === "PropertyDefinition" || ancestors.some(({ type }) => type === "TSParameterProperty");
    return isField && ancestors.some(({ type }) => type === "TSArrayType" || type === "TSTypeParameterInstantiation");
  });
});
