import type { TSESTree } from "@typescript-eslint/utils";
import { typeName } from "../reading/annotations.js";
import {
  allCallsOf,
  argumentsFor,
  definitionOf,
  holderOf,
  membersOf,
  valuesOfProperty,
} from "../reading/definitions.js";
import { callTaking, keyName, lastName, rootOf, unwrap, type Node } from "../reading/expressions.js";
import { cached, following, type Source } from "../reading/source.js";
import { arrayIteratedBy, contains, ownerOf, repeatersOf, type FunctionNode } from "../reading/tree.js";
import {
  asParameter,
  assignedValue,
  declaratorOf,
  globalMethod,
  isExported,
  loopDeclaring,
  readsOf,
  reassignmentsOf,
  valuesOf,
  variableOf,
  type Variable,
} from "../reading/variables.js";
import { holdsBatches, isDrainedWhenFull } from "./author-bounds.js";
import { roundsOf } from "./count.js";
import { growthsAt, growthsOf, mentionsOf, type Growth } from "./growth.js";
import { sizeOf, sizeOfElements, sizeOfResult } from "./input-size.js";
import { known, largest, product, sum, tooDeep, unknown, type Size } from "./size.js";

/** The size of the collection in a variable or a property: what it starts with, and what is added to it. */
export function sizeOfPlace(place: TSESTree.Identifier | TSESTree.MemberExpression, source: Source): Size {
  if (place.type === "MemberExpression") return sizeOfProperty(place, source);
  const variable = variableOf(place, source);
  if (!variable) return unknown(place);
  const replacement = replacementBefore(place, variable, source);
  const size =
    replacement &&
    withGrowth(sizeOf(replacement, source), growthsOf(variable, source), variable.identifiers[0]!, replacement, source);
  return size && size.kind !== "unknown" ? size : sizeOfVariable(variable, source);
}

/** `value`, where `list = value` is the variable's one reassignment and is sure to have run before `use`. */
function replacementBefore(use: Node, variable: Variable, source: Source): Node | undefined {
  const [write, another] = reassignmentsOf(variable, source);
  const assignment = another ? undefined : write?.parent;
  if (assignment?.type !== "AssignmentExpression" || assignment.operator !== "=") return undefined;
  const statement = assignment.parent;
  const isInBlock =
    statement.type === "ExpressionStatement" && /^(BlockStatement|Program)$/.test(statement.parent.type);
  const hasRun =
    isInBlock &&
    statement.range[1] <= use.range[0] &&
    contains(statement.parent, use) &&
    ownerOf(use) === ownerOf(statement);
  return hasRun ? assignedValue(write!) : undefined;
}

const sizeOfVariable: (variable: Variable, source: Source) => Size = following(
  (variable: Variable) => tooDeep(variable.identifiers[0]!),
  (variable: Variable, source) => {
    const name = variable.identifiers[0]!;
    const declarator = declaratorOf(variable);
    if (declarator?.init && isDrainedWhenFull(variable, source) && isFilledByPushes(variable, source)) {
      return { kind: "chosen", reason: "batch" };
    }
    const isAssignedLater = declarator && !declarator.init && !loopDeclaring(variable);
    const reassignments = reassignmentsOf(variable, source).length;
    if (reassignments > 0 && !(isAssignedLater && valuesOf(variable, source).length === reassignments)) {
      return unknown(name, "reassigned");
    }
    const start = startingSize(variable, name, source);
    const growths = growthsOf(variable, source);
    const exported: Growth[] = isExported(variable) ? [{ kind: "stored", at: name }] : [];
    return withGrowth(start, [...growths, ...exported], name, declarator?.init ?? undefined, source);
  },
);

function isFilledByPushes(variable: Variable, source: Source): boolean {
  const isSpread = (growth: Growth): boolean =>
    growth.kind === "adds" && growth.values.some(({ type }) => type === "SpreadElement");
  const startsEmpty = valuesOf(variable, source).every((value) =>
    /^(ArrayExpression|NewExpression)$/.test(unwrap(value).type),
  );
  return startsEmpty && !growthsOf(variable, source).some(isSpread);
}

function startingSize(variable: Variable, name: Node, source: Source): Size {
  const largestOf = (values: Node[]): Size => largest(values.map((value) => sizeOf(value, source)));
  const definition = variable.defs[0]!.node;
  if (definition.type === "TSEnumDeclaration") return sizeOf(definition, source);
  const parameter = asParameter(variable);
  if (parameter) {
    const { fn, position, pattern } = parameter;
    const iterated = arrayIteratedBy(fn);
    const reduces = !!iterated && lastName(callTaking(fn)!.callee) === "reduce";
    const list =
      position === (reduces ? 1 : 0) && pattern === name ? (iterated ?? callTaking(fn)?.arguments[0]) : undefined;
    if (list && holdsBatches(list, source)) {
      // Batches bound nothing if `map` starts them all at once.
      const startsAtOnce = iterated && !reduces && readsOf(variable, source).every((read) => ownerOf(read) === fn);
      return startsAtOnce ? unknown(name) : { kind: "chosen", reason: "batch" };
    }
    if (list && iterated) return sizeOfEachItem(list, name, source);
    const calls = name.parent === pattern && pattern.type === "RestElement" ? allCallsOf(fn, source) : undefined;
    if (calls) return largest(calls.map((call) => sizeOfElements(call.arguments.slice(position), source)));
    const values = argumentsFor(variable, source);
    const size = values && largestOf(values);
    return !size || size.kind === "unknown" ? unknown(name) : size;
  }
  const loop = loopDeclaring(variable);
  if (loop) return sizeOfEachItem(loop.right, name, source);
  const declarator = declaratorOf(variable);
  if (declarator?.init && declarator.id !== name) return sizeOfDestructured(name, declarator, source);
  const values = valuesOf(variable, source);
  return values.length > 0 ? largestOf(values) : unknown(name);
}

function sizeOfDestructured(name: Node, { id, init }: TSESTree.VariableDeclarator, source: Source): Size {
  const part = name.parent!;
  if (part.parent !== id) return unknown(init!);
  if (part.type === "RestElement") return sizeOf(init!, source);
  const object = definitionOf(init!, source);
  const [value] = (object.type === "ObjectExpression" && valuesOfProperty(object, keyName(part) ?? "", source)) || [];
  const isUntouched = unwrap(init!) === object || mentionsOf(init!, source).length === 1;
  return value && isUntouched ? sizeOf(value, source) : unknown(init!);
}

/** The size of each item of a list of lists. */
function sizeOfEachItem(list: Node, item: Node, source: Source): Size {
  if (holdsBatches(list, source)) return { kind: "chosen", reason: "batch" };
  const literal = definitionOf(list, source);
  if (literal.type !== "ArrayExpression" || item.parent?.type.endsWith("Pattern") || item.parent?.type === "Property")
    return unknown(item);
  const growths = growthsAt(mentionsOf(list, source), source);
  const items = [
    ...literal.elements,
    ...growths.flatMap((growth) => (growth.kind === "adds" ? growth.values : [null])),
  ];
  const size = largest(
    items.map((each) => (each && each.type !== "SpreadElement" ? sizeOf(each, source) : unknown(item))),
  );
  return size.kind === "unknown" || items.length === 0 ? unknown(item) : size;
}

function sizeOfProperty(member: TSESTree.MemberExpression, source: Source): Size {
  const name = keyName(member);
  if (name === undefined) return sizeOfEachItem(member.object, member, source);
  const holder = holderOf(member, source);
  const values = holder && valuesOfProperty(holder, name, source);
  const getter =
    holder && membersOf(holder).find((each) => "kind" in each && each.kind === "get" && keyName(each) === name);
  if (getter && "value" in getter) return sizeOfResult(getter.value as FunctionNode, member, source);
  // `exports.REGIONS = [...]`
  const constant = holder ? member : definitionOf(member, source);
  if (constant !== member) return isEverExtended(name, source) ? unknown(member, "grown") : sizeOf(constant, source);
  if (values?.length !== 1) return unknown(member);
  const [value] = values as [Node];
  const isOwn = rootOf(member).type === "ThisExpression";
  const growths = growthsAt(mentionsOf(member, source), source).filter(({ at }) => at.parent !== value.parent);
  // Whoever holds the object can reach the property too.
  const holders = isOwn
    ? []
    : growthsAt(mentionsOf(member.object, source), source).filter(({ kind }) => kind !== "adds");
  const size = withGrowth(
    sizeOf(value, source),
    [...growths, ...holders, { kind: "stored", at: member }],
    member,
    value,
    source,
  );
  return size.kind === "unknown" && size.reason === "opaque" ? unknown(member) : size;
}

/** `exports` is no variable, so its mentions are found in the text. */
const isEverExtended = cached((name: string, source: Source): boolean =>
  ["push", "unshift", "splice", "add", "set"].some((method) => source.code.text.includes(`.${name}.${method}(`)),
);

function withGrowth(start: Size, growths: Growth[], place: Node, value: Node | undefined, source: Source): Size {
  if (start.kind === "unknown") return start;
  const isConstant = (value && isFrozen(value, source)) || /^[A-Z][A-Z\d_]+$/.test(lastName(rootOf(place)));
  // An empty collection that others can reach is there to be filled by them.
  const isEmpty = start.kind === "known" && start.most === 0 && !growths.some(({ kind }) => kind === "adds");
  const added = growths.map((growth): Size => {
    if (growth.kind === "stored") return isEmpty ? unknown(place, "grown") : known(0);
    if (growth.kind === "passed")
      return start.kind === "chosen" || (isConstant && !isEmpty) ? known(0) : unknown(place);
    const repeaters = growth.kind === "adds" && place.type === "Identifier" ? repeatersOf(growth.at, place) : undefined;
    if (!repeaters || growth.kind !== "adds") return unknown(place, "grown");
    const size = product([sizeOfElements(growth.values, source), ...repeaters.map((each) => roundsOf(each, source))]);
    return size.kind === "unknown" ? unknown(place, "grown") : size;
  });
  return sum([start, ...added]);
}

function isFrozen(value: Node, source: Source): boolean {
  const cast = value.type === "TSSatisfiesExpression" ? value.expression : value;
  return (
    globalMethod(value, "Object", source) === "freeze" ||
    (cast.type === "TSAsExpression" && typeName(cast.typeAnnotation) === "const")
  );
}
