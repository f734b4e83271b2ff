// What a property of an object, a class or a module stands for.
import { propertyType } from "../syntax/annotations.js";
import { membersOf, valuesOfProperty, variableHolding } from "../syntax/definitions.js";
import { alternativesOf, keyName, memberOn, withWrappers, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { assignedValue, readsOf, variableOf, type Variable } from "../syntax/variables.js";
import { anyOf, orUnknown, RESULT, stepInto, UNKNOWN, type Meaning } from "./meaning.js";
import { meaningsOf, meaningsOfVariable, orDeclared } from "./meanings-of.js";
import { exportOf, valuesOfModules } from "./modules.js";
import { link } from "./other-files.js";
import { subclassesOf } from "./subclasses.js";
import { meaningsOfType } from "./type-meanings.js";

/** There are no meanings where the holders are seen to have no such property. */
export function memberOf(holders: Meaning[], name: string, source: Source): Meaning[] {
  const members = holders.map((holder) => memberOfOne(holder, name, source));
  return anyOf(members.length > 1 ? members.map(orUnknown) : members);
}

function memberOfOne(holder: Meaning, name: string, source: Source): Meaning[] {
  switch (holder.kind) {
    case "unknown":
      return [holder];
    case "package":
      return name === "default" ? [holder] : [stepInto(holder, name)];
    case "module":
      return exportOf(holder.file, name, source);
    case "variable":
      return link(holder, `.${name}`, source, (node, its) => orUnknown(assignedOn(variableOf(node, its), name, its)));
    case "definition":
      if (name === "prototype") return instancesOf([holder], false, source);
      return link(holder, `.${name}`, source, (node, its) => memberOfValue(node, name, its));
    case "instance": {
      const inherited = link(holder, `#${name}`, source, (node, its) => memberOfInstance(node, name, its));
      if (holder.isExact || name.startsWith("#")) return inherited;
      const overrides = subclassesOf(holder, name, source).map((subclass) =>
        subclass.kind === "definition"
          ? link(subclass, `own ${name}`, source, (node, its) => ownMember(node, name, its))
          : UNKNOWN,
      );
      return overrides.length > 0 ? anyOf([orUnknown(inherited), ...overrides]) : inherited;
    }
  }
}

/** The objects that `new` makes of these. */
export function instancesOf(makers: Meaning[], isExact: boolean, source: Source): Meaning[] {
  return valuesOfModules(makers, source).map((maker): Meaning => {
    if (maker.kind === "package") return stepInto(maker, RESULT);
    if (maker.kind === "unknown") return maker;
    const isClass = maker.kind === "definition" && /^(Class|Function|TSInterface)/.test(maker.id);
    return isClass ? { ...maker, kind: "instance", isExact } : UNKNOWN[0]!;
  });
}

function memberOfValue(node: Node, name: string, source: Source): Meaning[] {
  const assigned = assignedOn(variableHolding(withWrappers(node), source), name, source);
  const original = originalMember(node, name, source);
  return assigned.length > 0 ? anyOf([original, assigned]) : original;
}

function originalMember(node: Node, name: string, source: Source): Meaning[] {
  const of = (holders: Meaning[]): Meaning[] => memberOf(holders, name, source);
  switch (node.type) {
    case "ObjectExpression":
      return memberOfLiteral(node.properties, name, source);
    case "ClassDeclaration":
    case "ClassExpression": {
      const own = ownMember(node, name, source);
      return own.length === 0 && node.superClass ? of(meaningsOf(node.superClass, source)) : own;
    }
    case "TSEnumDeclaration":
      return ownMember(node, name, source);
    case "TSModuleDeclaration": {
      const variable = source.code.scopeManager?.acquire(node, true)?.set.get(name);
      return variable ? meaningsOfVariable(variable, source) : [];
    }
    case "NewExpression":
      return of(instancesOf(meaningsOf(node.callee, source), true, source));
    case "AwaitExpression":
      return of(meaningsOf(node.argument, source));
    case "AssignmentExpression":
      // `instance ??= new Registry()`
      return assignedValue(node.left) ? of(meaningsOf(node.right, source)) : UNKNOWN;
    case "CallExpression": {
      const callees = meaningsOf(node.callee, source);
      // A package that is given a function may hand back what that makes.
      if (node.arguments.some(isFunction) && callees.some(({ kind }) => kind === "package")) return UNKNOWN;
      return of(resultsOf(callees, source));
    }
    default: {
      const alternatives = alternativesOf(node);
      if (alternatives) return of(anyOf(alternatives.map((each) => meaningsOf(each, source))));
      return isFunction(node) ? [] : UNKNOWN;
    }
  }
}

/** A later property or spread replaces an earlier one. */
function memberOfLiteral(properties: Node[], name: string, source: Source): Meaning[] {
  const possibilities: Meaning[][] = [];
  for (const property of properties.toReversed()) {
    if (property.type === "SpreadElement") {
      const spread = memberOf(meaningsOf(property.argument, source), name, source);
      possibilities.push(spread);
      if (spread.some(({ kind }) => kind === "definition")) break;
    } else if (property.type === "Property" && property.kind !== "set" && keyName(property) === name) {
      const value = meaningsOf(property.value, source);
      possibilities.push(property.kind === "get" ? resultsOf(value, source) : value);
      break;
    }
  }
  return anyOf(possibilities);
}

/** What a factory or a getter returns. */
export function resultsOf(callees: Meaning[], source: Source): Meaning[] {
  const results = valuesOfModules(callees, source).map((callee) => {
    if (callee.kind === "package") return [stepInto(callee, RESULT)];
    if (callee.kind !== "definition") return UNKNOWN;
    return link(callee, "()", source, (fn, its) => {
      if (!isFunction(fn) || fn.generator) return UNKNOWN;
      const returned = anyOf(returnedBy(fn, its).map((value) => meaningsOf(value, its)));
      return orUnknown(orDeclared(returned, fn.returnType?.typeAnnotation, its));
    });
  });
  return anyOf(results);
}

function memberOfInstance(holder: Node, name: string, source: Source): Meaning[] {
  const own = ownMember(holder, name, source);
  if (own.length > 0) return own;
  if (holder.type === "TSInterfaceDeclaration") {
    return anyOf((holder.extends ?? []).map((base) => memberOf(meaningsOfType(base, source), name, source)));
  }
  const base = "superClass" in holder && holder.superClass;
  return base ? memberOf(instancesOf(meaningsOf(base, source), true, source), name, source) : [];
}

/** What a class, interface or constructor function itself gives a property. */
function ownMember(holder: Node, name: string, source: Source): Meaning[] {
  const getters = membersOf(holder).flatMap((member) =>
    member.type === "MethodDefinition" && member.kind === "get" && keyName(member) === name ? [member.value] : [],
  );
  const maker = variableHolding(holder, source);
  const onPrototype = maker ? (propertiesAssignedOn(maker, source).get(`prototype.${name}`) ?? []) : [];
  const values = anyOf([
    ...[...valuesOfProperty(holder, name, source), ...onPrototype].map((value) => meaningsOf(value, source)),
    ...getters.map((getter) => resultsOf(meaningsOf(getter, source), source)),
  ]);
  const type = propertyType(holder, name, source);
  return type ? orUnknown(orDeclared(values, type, source)) : values;
}

export function assignedOn(holder: Variable | undefined, name: string, source: Source): Meaning[] {
  const values = holder && propertiesAssignedOn(holder, source).get(name);
  return anyOf((values ?? []).map((value) => meaningsOf(value, source)));
}

/** The values in `holder.name = value` and `holder.prototype.name = value`, by the path after the holder. */
const propertiesAssignedOn = cached((holder: Variable, source: Source): Map<string, Node[]> => {
  const values = new Map<string, Node[]>();
  for (const first of readsOf(holder, source).map(memberOn)) {
    const second = first && keyName(first) === "prototype" ? memberOn(first) : undefined;
    const member = second ?? first;
    const value = member && assignedValue(member);
    const path = member && `${second ? "prototype." : ""}${keyName(member)}`;
    if (value) values.set(path!, [...(values.get(path!) ?? []), value]);
  }
  return values;
});
