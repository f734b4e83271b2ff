// `Promise.all` where it is not written so: the class or the method has another name, or is a library's.
import { isPromiseClassName } from "../guesses/fan-outs.js";
import { hasTrait } from "../packages/known-calls.js";
import { meaningsOf } from "../summaries/meanings-of.js";
import { moduleAt } from "../summaries/modules.js";
import { summarised } from "../summaries/summarise.js";
import { holderOf, valuesOfProperty } from "../syntax/definitions.js";
import { alternativesOf, asMethodCall, keyName, lastName, unwrap, type Node } from "../syntax/expressions.js";
import { importOf } from "../syntax/imports.js";
import { following, type Source } from "../syntax/source.js";
import { declaratorOf, valuesOf, variableOf } from "../syntax/variables.js";

const METHODS = new Set<string | undefined>(["all", "allSettled"]);

export const isAllByOtherName: (callee: Node, source: Source) => boolean = following(
  (): boolean => false,
  (callee: Node, source) => {
    const node = unwrap(callee);
    const bound = asMethodCall(node);
    if (bound?.method === "bind") return isAllByOtherName(bound.receiver, source);
    const read = propertyRead(node, source);
    if (read && METHODS.has(read.key) && mayBePromiseClass(read.object, source)) return true;
    if (hasTrait(node, "awaitsAll", source)) return true;
    return (
      valuesBehind(node, source).some((value) => isAllByOtherName(value, source)) ||
      allMethods.behind(node, source).includes(true)
    );
  },
);

const mayBePromiseClass: (value: Node, source: Source) => boolean = following(
  (): boolean => false,
  (value: Node, source) => {
    const node = unwrap(value);
    if (node.type === "ClassDeclaration" || node.type === "ClassExpression")
      return !!node.superClass && mayBePromiseClass(node.superClass, source);
    const values = valuesBehind(node, source);
    if (values.some((each) => mayBePromiseClass(each, source))) return true;
    const definitions = promiseClasses.behind(node, source);
    if (definitions.length > 0) return definitions.includes(true);
    const { module } = importOf(node, source) ?? {};
    const [imported] = module ? moduleAt(module, source) : [];
    if (imported?.kind === "unknown") return false;
    // What a file of the project exports, and neither defines nor imports, is a global.
    if (imported?.kind === "module" && meaningsOf(node, source).every(({ kind }) => kind === "unknown")) return true;
    const isOutOfSight = !!imported || values.length === 0;
    return isOutOfSight && isPromiseClassName(propertyRead(node, source)?.key ?? lastName(node));
  },
);

const allMethods = summarised(false, isAllByOtherName);
const promiseClasses = summarised(false, mayBePromiseClass);

/** `object.key`, also where it is written `const { key: name } = object`. */
function propertyRead(node: Node, source: Source): { object: Node; key?: string } | undefined {
  if (node.type === "MemberExpression") return { object: node.object, key: keyName(node) };
  const variable = variableOf(node, source);
  const declarator = variable && declaratorOf(variable);
  const property = variable?.identifiers[0]?.parent;
  const isDestructured = declarator?.init && property?.type === "Property" && property.parent === declarator.id;
  return isDestructured ? { object: declarator.init!, key: keyName(property) } : undefined;
}

/** What the file shows that an expression may stand for, one step back. */
function valuesBehind(node: Node, source: Source): Node[] {
  if (node.type === "MemberExpression") {
    const holder = holderOf(node, source);
    return holder ? valuesOfProperty(holder, keyName(node) ?? "", source) : [];
  }
  const variable = variableOf(node, source);
  if (!variable) return alternativesOf(node) ?? [];
  const pattern = variable.identifiers[0]?.parent;
  return [...valuesOf(variable, source), ...(pattern?.type === "AssignmentPattern" ? [pattern.right] : [])];
}
