import type { TSESTree } from "@typescript-eslint/utils";
import { isDrainedWhenFull } from "../fan-out/drained-list.js";
import { repeatersOf } from "../fan-out/repeaters.js";
import { typeName } from "../syntax/annotations.js";
import { definitionOf, holderOf, valuesOfProperty } from "../syntax/definitions.js";
import { asMethodCall, keyName, rootOf, unwrap, type Node } from "../syntax/expressions.js";
import { mentionsOf } from "../syntax/mentions.js";
import { following, type Source } from "../syntax/source.js";
import { contains, ownerOf, siblingsOf } from "../syntax/tree.js";
import {
  asParameter,
  assignedValue,
  declaratorOf,
  globalMethod,
  isExported,
  loopDeclaring,
  reassignmentsOf,
  valuesOf,
  variableOf,
  variablesIn,
  type Variable,
} from "../syntax/variables.js";
import { sizeHandedOutBy, sizeOfBatchesIn } from "./batches.js";
import { roundsOf } from "./count.js";
import { sizeOfDefinition, sizeOfImported } from "./defined-size.js";
import { growthsAt, growthsOf, type Growth } from "./growth.js";
import { NEVER_LENGTHENING, sizeOf, sizeOfElements } from "./input-size.js";
import { sizeOfParameter } from "./parameter-size.js";
import { sizeAt, sizeInBinding } from "./part-size.js";
import {
  BATCH,
  growsWithData,
  isOpaque,
  known,
  largest,
  probably,
  product,
  sum,
  tooDeep,
  unknown,
  type Size,
} from "./size.js";

/** The size of the collection in a variable or a property: what it starts with, and what is added to it. */
export function sizeOfPlace(place: TSESTree.Identifier | TSESTree.MemberExpression, source: Source): Size {
  if (place.type === "MemberExpression") return sizeOfProperty(place, source);
  const variable = variableOf(place, source);
  if (!variable) return unknown(place, source);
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
  const isInBlock = statement.type === "ExpressionStatement" && !!siblingsOf(statement);
  const hasRun =
    isInBlock &&
    statement.range[1] <= use.range[0] &&
    contains(statement.parent, use) &&
    ownerOf(use) === ownerOf(statement);
  return hasRun ? assignedValue(write!) : undefined;
}

const sizeOfVariable: (variable: Variable, source: Source) => Size = following(
  tooDeep,
  (variable: Variable, source) => {
    const name = variable.identifiers[0]!;
    const declarator = declaratorOf(variable);
    if (declarator?.init && isDrainedWhenFull(variable, source) && isFilledByPushes(variable, source)) {
      return BATCH;
    }
    const start = withReplacements(startingSize(variable, name, source), variable, source);
    const growths = growthsOf(variable, source);
    const exported: Growth[] = isExported(variable) ? [{ kind: "stored", at: name }] : [];
    return withGrowth(start, [...growths, ...exported], name, valuesOf(variable, source)[0], source);
  },
);

/** A variable is as large as any value that it is given, unless one is made from the last and may be longer. */
function withReplacements(start: Size, variable: Variable, source: Source): Size {
  const writes = reassignmentsOf(variable, source);
  if (writes.length === 0) return start;
  const reassigned = unknown(variable.identifiers[0]!, source, "reassigned");
  const sizes = writes.map((write): Size => {
    const value = assignedValue(write);
    if (value && !variablesIn(value, source).has(variable)) return sizeOf(value, source);
    return value && variableOf(shortenedIn(value), source) === variable ? known(0) : reassigned;
  });
  const size = largest([start, ...sizes]);
  return size.kind === "unknown" && size.reason === "opaque" && !size.parameter ? reassigned : size;
}

/** `list` in `list.filter(isNew).slice(1)`. */
function shortenedIn(value: Node): Node {
  const call = asMethodCall(value);
  return call && (NEVER_LENGTHENING.has(call.method) || call.method === "slice") ? shortenedIn(call.receiver) : value;
}

function isFilledByPushes(variable: Variable, source: Source): boolean {
  const isSpread = (growth: Growth): boolean =>
    growth.kind === "adds" && growth.values.some(({ type }) => type === "SpreadElement");
  const startsEmpty = valuesOf(variable, source).every((value) =>
    ["ArrayExpression", "NewExpression"].includes(unwrap(value).type),
  );
  return startsEmpty && !growthsOf(variable, source).some(isSpread);
}

function startingSize(variable: Variable, name: Node, source: Source): Size {
  const definition = variable.defs[0]!;
  if (definition.node.type === "TSEnumDeclaration") return sizeOf(definition.node, source);
  if (definition.type === "ImportBinding") return sizeOfImported(name, source) ?? unknown(name, source);
  const parameter = asParameter(variable);
  if (parameter) return sizeOfParameter(variable, parameter, source);
  const loop = loopDeclaring(variable);
  if (loop) return sizeOfEachItem(loop.right, name, source);
  const declarator = declaratorOf(variable);
  if (!declarator) return unknown(name, source);
  const { id, init } = declarator;
  if (!init) return reassignmentsOf(variable, source).length > 0 ? known(0) : unknown(name, source);
  if (id === name) return sizeOf(init, source);
  if (name.parent?.type === "RestElement") return unknown(name, source);
  const size = sizeOfImported(name, source) ?? sizeInBinding(name, [], source);
  if (size && (!isOpaque(size) || id.type === "ArrayPattern")) return size;
  return unknown(init, source, size?.kind === "unknown" && size.reason === "data" ? "data" : "opaque");
}

/** The size of each item of a list of lists. */
export function sizeOfEachItem(list: Node, item: Node, source: Source): Size {
  const literal = definitionOf(list, source);
  const batch =
    sizeOfBatchesIn(list, source) ?? (literal.type === "CallExpression" && sizeHandedOutBy(literal, source));
  if (batch) return batch;
  if (literal.type !== "ArrayExpression" || item.parent?.type.endsWith("Pattern") || item.parent?.type === "Property")
    return unknown(item, source);
  const growths = growthsAt(mentionsOf(list, source), source);
  const items = [
    ...literal.elements,
    ...growths.flatMap((growth) => (growth.kind === "adds" ? growth.values : [null])),
  ];
  const size = largest(
    items.map((each) => (each && each.type !== "SpreadElement" ? sizeOf(each, source) : unknown(item, source))),
  );
  return size.kind === "unknown" || items.length === 0 ? unknown(item, source) : size;
}

function sizeOfProperty(member: TSESTree.MemberExpression, source: Source): Size {
  const name = keyName(member);
  if (name === undefined) return sizeOfEachItem(member.object, member, source);
  const holder = holderOf(member, source);
  const values = holder && valuesOfProperty(holder, name, source);
  // `exports.REGIONS = [...]`
  const constant = holder ? member : definitionOf(member, source);
  if (constant !== member) return sizeOfDefinition(constant, source);
  if (values?.length !== 1)
    return values?.length ? unknown(member, source) : sizeOfUnseenProperty(member, name, source);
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
  return size.kind === "unknown" && size.reason === "opaque" ? unknown(member, source) : size;
}

/** A property whose object is not written out in this file. */
function sizeOfUnseenProperty(member: TSESTree.MemberExpression, name: string, source: Source): Size {
  const size = sizeOfImported(member, source) ?? sizeAt(member.object, [name], source);
  if (size.kind === "unknown" && isOpaque(size)) return unknown(member, source, size.reason);
  return withGrowth(size, growthsAt(mentionsOf(member, source), source), member, undefined, source);
}

export function withGrowth(start: Size, growths: Growth[], place: Node, value: Node | undefined, source: Source): Size {
  if (start.kind === "unknown") return start;
  // An empty collection that others can reach is there to be filled by them.
  const isEmpty = start.kind === "known" && start.most === 0 && !growths.some(({ kind }) => kind === "adds");
  // Rows from a query, or a list that is probably short, are passed on to be read and not to be filled.
  const isWrittenOut = start.kind === "known" && !!value && isLiteralList(value);
  const added = growths.map((growth): Size => {
    if (growth.kind === "stored") return isEmpty ? unknown(place, source, "grown") : known(0);
    if (growth.kind === "passed") {
      if (isEmpty) return unknown(place, source);
      return isWrittenOut && !isFrozen(value!, source) ? probably(known(0), place, source) : known(0);
    }
    const repeaters = growth.kind === "adds" && place.type === "Identifier" ? repeatersOf(growth.at, place) : undefined;
    if (!repeaters || growth.kind !== "adds") return unknown(place, source, "grown");
    const size = product([sizeOfElements(growth.values, source), ...repeaters.map((each) => roundsOf(each, source))]);
    if (size.kind !== "unknown") return size;
    return growsWithData(size) || size.reason === "data"
      ? { ...size, parameter: undefined }
      : unknown(place, source, "grown");
  });
  return sum([start, ...added]);
}

function isLiteralList(value: Node): boolean {
  return ["ArrayExpression", "ObjectExpression", "NewExpression", "ConditionalExpression"].includes(unwrap(value).type);
}

function isFrozen(value: Node, source: Source): boolean {
  const cast = value.type === "TSSatisfiesExpression" ? value.expression : value;
  return (
    globalMethod(value, "Object", source) === "freeze" ||
    (cast.type === "TSAsExpression" && typeName(cast.typeAnnotation) === "const")
  );
}
