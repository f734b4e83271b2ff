// Follows an expression to what it stands for, through names, properties and imports.
import { annotationOf } from "../syntax/annotations.js";
import { baseClassAt, holderOfThis, onlyValueOf } from "../syntax/definitions.js";
import { alternativesOf, asMethodCall, keyName, pathOf, unwrap, type Node } from "../syntax/expressions.js";
import { loadedModule } from "../syntax/imports.js";
import { following, type Source } from "../syntax/source.js";
import { ancestorsOf } from "../syntax/tree.js";
import { globalMethod, reassignmentsOf, valuesOf, variableOf, type Variable } from "../syntax/variables.js";
import { addressOf, anyOf, defined, isMadeByCall, orUnknown, UNKNOWN, type Meaning } from "./meaning.js";
import { instancesOf, memberOf } from "./members.js";
import { importedBy, moduleAt } from "./modules.js";
import { meaningsOfType } from "./type-meanings.js";

export const meaningsOf: (expression: Node, source: Source) => Meaning[] = following(
  (): Meaning[] => UNKNOWN,
  (expression: Node, source) => {
    const meanings = meaningsOfValue(unwrap(expression), source);
    const type = source.isTypeScript && meanings.some(isOpaque) ? annotationOf(expression, source) : undefined;
    return orDeclared(meanings, type, source);
  },
);

/** An annotation says more than a parameter or a call does, and less than a `new` or a literal. */
export function orDeclared(meanings: Meaning[], type: Node | undefined, source: Source): Meaning[] {
  const declared = type && (meanings.length === 0 || meanings.some(isOpaque)) ? meaningsOfType(type, source) : [];
  if (declared.some(({ kind }) => kind === "instance")) return declared;
  const isUnseen = meanings.every(({ kind }) => kind === "unknown" || kind === "variable");
  if (isUnseen && declared.some((meaning) => meaning.kind === "unknown" && meaning.unresolved))
    return anyOf([meanings, declared]);
  // The project's own factory may make its own object under a package's type, so what is defined stays.
  const packaged = declared.filter(({ kind }) => kind === "package");
  return packaged.length > 0 ? [...packaged, ...meanings.filter(({ kind }) => kind === "definition")] : meanings;
}

function isOpaque(meaning: Meaning): boolean {
  return meaning.kind === "unknown" || meaning.kind === "variable" || isMadeByCall(meaning);
}

function meaningsOfValue(node: Node, source: Source): Meaning[] {
  const specifier = loadedModule(node);
  if (specifier !== undefined) return moduleAt(specifier, source);
  if (isOwnExports(node, source)) return [{ kind: "module", file: source.path }];
  switch (node.type) {
    case "Identifier": {
      const variable = variableOf(node, source);
      return variable ? meaningsOfVariable(variable, source) : UNKNOWN;
    }
    case "MemberExpression": {
      const name = keyName(node);
      return name === undefined ? UNKNOWN : orUnknown(memberOf(meaningsOf(node.object, source), name, source));
    }
    case "ThisExpression":
      return meaningsOfThis(node, source);
    case "Super": {
      const base = baseClassAt(node);
      return base ? instancesOf(meaningsOf(base, source), true, source) : UNKNOWN;
    }
    case "AssignmentExpression":
      return node.operator === "=" ? meaningsOf(node.right, source) : defined(node, source);
    case "SequenceExpression":
      return meaningsOf(alternativesOf(node)![0]!, source);
    default: {
      const same = sameValueIn(node, source);
      return same ? meaningsOf(same, source) : defined(node, source);
    }
  }
}

function isOwnExports(node: Node, source: Source): boolean {
  if (node.type === "Identifier") return node.name === "exports" && !variableOf(node, source);
  return node.type === "MemberExpression" && pathOf(node) === "module.exports" && !variableOf(node.object, source);
}

/** `value` in `value.bind(receiver)` or `Object.freeze(value)`. */
function sameValueIn(node: Node, source: Source): Node | undefined {
  const call = asMethodCall(node);
  // `Promise.all` has no definition, so other files know it by the call that binds it.
  if (call?.method === "bind" && call.call.arguments.length <= 1)
    return pathOf(call.receiver)?.startsWith("Promise.all") ? undefined : call.receiver;
  return globalMethod(node, "Object", source) === "freeze" ? call!.call.arguments[0] : undefined;
}

export function meaningsOfVariable(variable: Variable, source: Source): Meaning[] {
  const imported = variable.defs.find(({ type }) => type === "ImportBinding");
  if (imported) return importedBy(imported.node, source);
  const value = onlyValueOf(variable, source) ?? variable.defs.find(({ type }) => type === "TSModuleName")?.node;
  if (value) return meaningsOf(value, source);
  const name = variable.identifiers[0];
  if (!name) return UNKNOWN;
  const isFixed = reassignmentsOf(variable, source).length === 0;
  const picked = isFixed && name.parent.type === "Property" ? meaningsOfPart(name, source) : undefined;
  const unseen: Meaning[] = [{ kind: "variable", ...addressOf(name, source) }];
  // A function that is replaced at times may be any of its values, or one that is out of sight.
  const functions = isFixed ? [] : valuesOf(variable, source).filter(({ type }) => type.includes("Function"));
  return picked?.some((meaning) => meaning.kind !== "unknown" || meaning.unresolved)
    ? picked
    : anyOf([...functions.map((each) => defined(each, source)), unseen]);
}

/** `name` in `const { a: { name } } = value`, or in the parameter `{ name }: Type`. */
function meaningsOfPart(part: Node, source: Source): Meaning[] | undefined {
  const holder = part.parent!;
  if (holder.type === "VariableDeclarator") return holder.init ? meaningsOf(holder.init, source) : undefined;
  if (part.type === "ObjectPattern" && part.typeAnnotation)
    return meaningsOfType(part.typeAnnotation.typeAnnotation, source);
  const key = holder.type === "Property" ? keyName(holder) : undefined;
  const whole = key === undefined ? undefined : meaningsOfPart(holder.parent!, source);
  return whole && orUnknown(memberOf(whole, key!, source));
}

function meaningsOfThis(node: Node, source: Source): Meaning[] {
  const holder = holderOfThis(node);
  if (holder) {
    const member = ancestorsOf(node).find((above) => above.parent?.type === "ClassBody");
    const isStatic = !!member && ("static" in member ? member.static : member.type === "StaticBlock");
    const isOneObject = holder.type === "ObjectExpression" || isStatic;
    return isOneObject ? defined(holder, source) : instancesOf(defined(holder, source), false, source);
  }
  // `Type.prototype.method = function () {}`, or `object.method = function () {}`
  const assignment = ancestorsOf(node).find(({ type }) => /^Function(Expression|Declaration)$/.test(type))?.parent;
  const isMethod = assignment?.type === "AssignmentExpression" && assignment.left.type === "MemberExpression";
  return isMethod ? meaningsOf((assignment.left as Node & { object: Node }).object, source) : UNKNOWN;
}
