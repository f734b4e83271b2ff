// Which locations may an expression stand for?
import type { TSESTree } from "@typescript-eslint/utils";
import { fileImportedBy } from "../../summaries/other-files.js";
import { summarised } from "../../summaries/summarise.js";
import { alternativesOf, keyName, unwrap, type Node } from "../../syntax/expressions.js";
import { importOf, requiredModule } from "../../syntax/imports.js";
import { cached, type Source } from "../../syntax/source.js";
import { contains, isLoop, ownerOf, siblingsOf } from "../../syntax/tree.js";
import { declaratorOf, isExported, reassignmentsOf, variableOf, type Variable } from "../../syntax/variables.js";
import { withinDepth } from "../call-depth.js";
import { assignmentsTo, isCounter, storesOf, type Value } from "./assignments.js";
import { locationsOfCall, locationsOfNew } from "./call-results.js";
import {
  allocatedAt,
  ANY,
  capturedBut,
  exportsOf,
  extend,
  GLOBALS,
  isAllocatedIn,
  locationAt,
  NEW_ENTRY,
  thisIn,
  type AbstractLocation,
  type Key,
} from "./location.js";
import { keyOf, keyOfMember } from "./symbolic-values.js";
import { valueKindOf } from "./value-kinds.js";

const MAX_LOCATIONS = 6;
const MAX_STEPS = 150;

/** The steps left for the question in hand, and the variables on the way, which may be defined by one another. */
let stepsLeft = 0;
let followed: Set<Variable> | undefined;

/** The locations of `node`, or of what lies at `path` in it. */
export function pointsTo(node: Node, source: Source, path: Key[] = []): AbstractLocation[] {
  if (!followed) return asNewQuestion(() => pointsTo(node, source, path));
  if (stepsLeft-- <= 0) return [];
  const locations = follow(unwrap(node), path, source);
  if (locations.length < 2) return locations;
  return locations
    .filter(({ id }, index) => locations.findIndex((each) => each.id === id) === index)
    .slice(0, MAX_LOCATIONS);
}

/** An answer that is kept must not depend on how much of another question's allowance was left. */
export function asNewQuestion<Answer>(ask: () => Answer): Answer {
  const outer = { stepsLeft, followed };
  stepsLeft = MAX_STEPS;
  followed = new Set();
  try {
    return ask();
  } finally {
    ({ stepsLeft, followed } = outer);
  }
}

/** The locations at `path` in a value that is already in hand. */
export function pointsToWithin(value: Value, path: Key[], source: Source): AbstractLocation[] {
  const locations = "node" in value ? pointsTo(value.node, source, [...value.path, ...path]) : [extend(value, path)];
  return locations.map((location) => capturedBut(path.length, location));
}

function follow(node: Node, path: Key[], source: Source): AbstractLocation[] {
  switch (node.type) {
    case "Identifier":
      return locationsOfName(node, path, source);
    case "ThisExpression":
    case "Super":
      return [locationAt(thisIn(source), path)];
    case "MemberExpression": {
      const object = variableOf(node.object, source);
      const isModule = object && (importOfVariable(object, source) || object.defs[0]?.type === "TSModuleName");
      const defined = isModule ? locationsBehind(node, path, source) : [];
      return [...defined, ...pointsTo(node.object, source, [keyOfMember(node, source), ...path])];
    }
    case "ObjectExpression":
    case "ArrayExpression":
      return [locationAt(allocatedAt(node, source), path), ...locationsInLiteral(node, path, source)];
    case "AwaitExpression":
    case "YieldExpression": {
      const awaited = node.argument && unwrap(node.argument);
      if (awaited?.type === "CallExpression") return locationsOfCall(awaited, path, source, { isAwaited: true });
      return awaited ? pointsTo(awaited, source, path) : [];
    }
    case "CallExpression":
      return locationsOfCall(node, path, source, { isAwaited: false });
    case "NewExpression":
      return locationsOfNew(node, path, source);
    case "AssignmentExpression":
      return [node.left, node.right].flatMap((side) => pointsToWithin({ node: side, path: [] }, path, source));
    case "BinaryExpression":
      return [locationAt(allocatedAt(node, source, valueKindOf(node, source)), path)];
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return path.length > 0 ? [locationAt(allocatedAt(node, source), path)] : [];
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return [locationAt(allocatedAt(node, source), path)];
    default:
      return alternativesOf(node)?.flatMap((each) => pointsTo(each, source, path)) ?? [];
  }
}

function locationsOfName(name: TSESTree.Identifier, path: Key[], source: Source): AbstractLocation[] {
  const variable = variableOf(name, source);
  if (!variable) return locationsOfGlobal(name.name, path, source);
  const imported = importedLocations(variable, source);
  if (imported) return imported.map((location) => extend(location, path));
  const locations = isReassigned(variable, source) ? [extend(cellOf(variable, source), path)] : [];
  if (followed!.has(variable)) return locations;
  followed!.add(variable);
  const copy = locations.length > 0 && path.length === 1 ? copyHeldAt(name, variable, source) : undefined;
  for (const assigned of copy ? [copy] : assignmentsTo(variable, source))
    locations.push(...pointsToWithin(assigned, path, source));
  const declaration = variable.defs.find(({ type }) => type === "FunctionName" || type === "ClassName");
  if (declaration) locations.push(locationAt(allocatedAt(declaration.node, source), path));
  const isMadeHere = locations.some(({ root }) => root.made && !root.given);
  for (const { from, holder, key, isEntry } of isMadeHere && path.length > 0 ? storesOf(variable, source) : []) {
    const keys = isEntry ? [key ? keyOf(key, source) : NEW_ENTRY] : [];
    if (from <= name.range[0]) locations.push(...pointsToWithin({ node: holder, path: keys }, path, source));
  }
  followed!.delete(variable);
  return locations;
}

/** After `options = { ...options }`, if nothing assigns it again, the variable no longer holds the caller's object. */
function copyHeldAt(name: Node, variable: Variable, source: Source): Value | undefined {
  const writes = reassignmentsOf(variable, source);
  const assignment = writes.at(-1)?.parent;
  if (assignment?.type !== "AssignmentExpression" || assignment.operator !== "=") return undefined;
  const { parent: statement, right } = assignment;
  const isAlwaysBefore =
    statement.type === "ExpressionStatement" && statement.range[1] <= name.range[0] && contains(statement.parent, name);
  if (!isAlwaysBefore || !siblingsOf(statement) || writes.some((write) => ownerOf(write) !== ownerOf(name)))
    return undefined;
  const made = pointsTo(right, source);
  return made.length > 0 && made.every(({ root }) => isAllocatedIn(root, right, source))
    ? { node: right, path: [] }
    : undefined;
}

function locationsOfGlobal(name: string, path: Key[], source: Source): AbstractLocation[] {
  if (name === "exports" || name === "module")
    return [locationAt(exportsOf(source.path), name === "module" ? path.slice(1) : path)];
  if (/^(globalThis|global|window|self)$/.test(name)) return [locationAt(GLOBALS, path)];
  return /^([A-Z][a-z]|JSON$|URL$|(undefined|console|arguments|require)$)/.test(name)
    ? []
    : [locationAt(GLOBALS, [name, ...path])];
}

export function isReassigned(variable: Variable, source: Source): boolean {
  const declarator = declaratorOf(variable);
  const isVarOfLoop = variable.defs.some(
    ({ parent }) => parent?.type === "VariableDeclaration" && parent.kind === "var" && isLoop(parent.parent),
  );
  return isVarOfLoop || (reassignmentsOf(variable, source).length > 0 && !(declarator && isCounter(declarator)));
}

/** The variable itself, as opposed to the object that it holds. */
export function cellOf(variable: Variable, source: Source): AbstractLocation {
  const root =
    isModuleLevel(variable) && isExported(variable)
      ? exportsOf(source.path)
      : allocatedAt(variable.identifiers[0]!, source);
  return locationAt(root, [variable.name]);
}

function locationsInLiteral(literal: Node, [key, ...rest]: Key[], source: Source): AbstractLocation[] {
  if (key === undefined) return [];
  const members =
    literal.type === "ObjectExpression" ? literal.properties : "elements" in literal ? literal.elements : [];
  return members.slice(0, 30).flatMap((member, index) => {
    if (!member) return [];
    if (member.type === "SpreadElement") return pointsToWithin({ node: member.argument, path: [key] }, rest, source);
    const name = member.type === "Property" ? keyName(member) : String(index);
    if (typeof key === "string" && name !== undefined && name !== key) return [];
    return pointsToWithin({ node: member.type === "Property" ? member.value : member, path: [] }, rest, source);
  });
}

/** The import that a variable is bound to directly, as opposed to through other variables. */
const importOfVariable = cached((variable: Variable, source: Source) => {
  const init = declaratorOf(variable)?.init;
  const isImport =
    variable.defs[0]?.type === "ImportBinding" ||
    (init && (requiredModule(init) || /\b(require|import)\(/.test(source.code.text.substr(init.range[0], 60))));
  const use = isImport && variable.references[0]?.identifier;
  return use ? importOf(use, source) : undefined;
});

const importedLocations = cached((variable: Variable, source: Source): AbstractLocation[] | undefined => {
  const imported = importOfVariable(variable, source);
  if (!imported) return undefined;
  const file = fileImportedBy(imported.module, source);
  const root = file ? exportsOf(file) : { id: `package:${imported.module}`, valueKind: "package" as const };
  const defined = file ? locationsBehind(variable.references[0]!.identifier, [], source) : [];
  return defined.length > 0 ? defined : [locationAt(root, imported.name ? [imported.name] : [])];
});

const definedLocations = summarised<AbstractLocation[]>([], (definition, source) =>
  asNewQuestion(() => pointsTo(definition, source)),
);

function locationsBehind(node: Node, path: Key[], source: Source): AbstractLocation[] {
  return withinDepth(definedLocations, node, source).flatMap((locations) =>
    locations.flatMap((each) => pointsToWithin(each, path, source)),
  );
}

/** The entries of a list or another collection. */
export function entriesOf(node: Node): Value {
  return { node, path: [ANY] };
}

export function isModuleLevel({ scope }: Variable): boolean {
  return scope.block.type === "Program";
}
