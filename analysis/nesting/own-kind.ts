// Is `child` in `children.map((child) => child.size())` of the same class as `this`?
import { asMethodCall, lastName, rootOf, unwrap, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { ancestorsOf, arrayIteratedBy, contains, isFunction } from "../syntax/tree.js";
import { asParameter, loopDeclaring, readsOf, variableOf } from "../syntax/variables.js";

const TREE_PARTS =
  /child|kids|^[_#]?sub[A-Za-z]+s$|nodes|branches|dirs|directories|folders|dep(endencie)?s|nested|replies/i;

/** A pool's `close` calls each connection's `close`, so the same name alone is no sign of recursion. */
export function isOwnKind(receiver: Node, holder: Node, source: Source): boolean {
  const variable = variableOf(rootOf(receiver), source);
  const parameter = variable && asParameter(variable);
  const list = variable && (loopDeclaring(variable)?.right ?? (parameter && arrayIteratedBy(parameter.fn)));
  return !!list && (isNamedForTree(list) || holdsItsOwnKind(holder, source));
}

function isNamedForTree(wrapped: Node): boolean {
  const list = unwrap(wrapped);
  if (list.type === "ArrayExpression") return list.elements.some((element) => element && isNamedForTree(element));
  if (list.type === "SpreadElement" || list.type === "AwaitExpression") return isNamedForTree(list.argument);
  if (list.type !== "CallExpression") return TREE_PARTS.test(lastName(list));
  return [list.callee, asMethodCall(list)?.receiver, list.arguments[0]].some((part) => part && isNamedForTree(part));
}

/** The class lists or makes more of itself, or the file makes one inside another, or in a function that calls itself. */
const holdsItsOwnKind = cached((holder: Node, source: Source): boolean => {
  const names = source.code.getDeclaredVariables(holder);
  const isInListField = (mention: Node): boolean => {
    const field = ancestorsOf(mention).find(({ type }) =>
      /^(PropertyDefinition|TSParameterProperty|\w*Function\w*)$/.test(type),
    );
    const isOwnField = field && !isFunction(field) && contains(holder, field) && !("static" in field && field.static);
    return !!isOwnField && /\[\]|(Array|Set|Map)</.test(source.code.getText(field));
  };
  if (names.some((name) => readsOf(name, source).some(isInListField))) return true;
  const made = names.flatMap((name) => readsOf(name, source)).filter(({ parent }) => parent!.type === "NewExpression");
  const calls = new Set(made.map(({ parent }) => parent));
  const callsItself = (fn: Node): boolean => {
    const [name] = source.code.getDeclaredVariables(fn.type === "FunctionDeclaration" ? fn : fn.parent!);
    return !!name && name.defs[0]?.type !== "Parameter" && readsOf(name, source).some((read) => contains(fn, read));
  };
  return made.some(({ parent }) =>
    ancestorsOf(parent!).some(
      (above) =>
        calls.has(above) ||
        (isFunction(above) && callsItself(above)) ||
        (above.type === "MethodDefinition" && !above.static && contains(holder, above)),
    ),
  );
});
