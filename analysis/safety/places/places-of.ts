// Which places may an expression stand for?
import type { TSESTree } from "@typescript-eslint/utils";
import { alternativesOf, keyName, unwrap, type Node } from "../../syntax/expressions.js";
import { importOf, requiredModule } from "../../syntax/imports.js";
import { cached, type Source } from "../../syntax/source.js";
import { isLoop } from "../../syntax/tree.js";
import { declaratorOf, isExported, reassignmentsOf, variableOf, type Variable } from "../../syntax/variables.js";
import { fileImportedBy } from "../../summaries/other-files.js";
import { summarised } from "../../summaries/summarise.js";
import { inReach } from "../reach.js";
import { placesOfCall, placesOfNew } from "./call-results.js";
import { keyOf, keyOfMember } from "./formulas.js";
import { isCounter, originsOf, storesOf, type Value } from "./origins.js";
import {
  ANY,
  exportsOf,
  extend,
  GLOBALS,
  heldBut,
  madeAt,
  NEW_ENTRY,
  placeAt,
  thisIn,
  type Key,
  type Place,
} from "./place.js";
import { sortOf } from "./sorts.js";

const MAX_PLACES = 6;
const MAX_STEPS = 150;

/** The steps left for the question in hand, and the variables on the way, which may be defined by one another. */
let stepsLeft = 0;
let followed: Set<Variable> | undefined;

/** The places of `node`, or of what lies at `path` in it. */
export function placesOf(node: Node, source: Source, path: Key[] = []): Place[] {
  if (!followed) return asNewQuestion(() => placesOf(node, source, path));
  if (stepsLeft-- <= 0) return [];
  const places = follow(unwrap(node), path, source);
  if (places.length < 2) return places;
  return places.filter(({ id }, index) => places.findIndex((each) => each.id === id) === index).slice(0, MAX_PLACES);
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

/** The places at `path` in a value that is already in hand. */
export function placesAt(value: Value, path: Key[], source: Source): Place[] {
  const places = "node" in value ? placesOf(value.node, source, [...value.path, ...path]) : [extend(value, path)];
  return places.map((place) => heldBut(path.length, place));
}

function follow(node: Node, path: Key[], source: Source): Place[] {
  switch (node.type) {
    case "Identifier":
      return placesOfName(node, path, source);
    case "ThisExpression":
    case "Super":
      return [placeAt(thisIn(source), path)];
    case "MemberExpression": {
      const object = variableOf(node.object, source);
      const isModule = object && (importOfVariable(object, source) || object.defs[0]?.type === "TSModuleName");
      const defined = isModule ? placesBehind(node, path, source) : [];
      return [...defined, ...placesOf(node.object, source, [keyOfMember(node, source), ...path])];
    }
    case "ObjectExpression":
    case "ArrayExpression":
      return [placeAt(madeAt(node, source), path), ...placesInLiteral(node, path, source)];
    case "AwaitExpression":
    case "YieldExpression": {
      const awaited = node.argument && unwrap(node.argument);
      if (awaited?.type === "CallExpression") return placesOfCall(awaited, path, source, { isAwaited: true });
      return awaited ? placesOf(awaited, source, path) : [];
    }
    case "CallExpression":
      return placesOfCall(node, path, source, { isAwaited: false });
    case "NewExpression":
      return placesOfNew(node, path, source);
    case "AssignmentExpression":
      return [node.left, node.right].flatMap((side) => placesAt({ node: side, path: [] }, path, source));
    case "BinaryExpression":
      return [placeAt(madeAt(node, source, sortOf(node, source)), path)];
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return path.length > 0 ? [placeAt(madeAt(node, source), path)] : [];
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return [placeAt(madeAt(node, source), path)];
    default:
      return alternativesOf(node)?.flatMap((each) => placesOf(each, source, path)) ?? [];
  }
}

function placesOfName(name: TSESTree.Identifier, path: Key[], source: Source): Place[] {
  const variable = variableOf(name, source);
  if (!variable) return placesOfGlobal(name.name, path, source);
  const imported = importedPlaces(variable, source);
  if (imported) return imported.map((place) => extend(place, path));
  const places = isReassigned(variable, source) ? [extend(cellOf(variable, source), path)] : [];
  if (followed!.has(variable)) return places;
  followed!.add(variable);
  for (const origin of originsOf(variable, source)) places.push(...placesAt(origin, path, source));
  const declaration = variable.defs.find(({ type }) => type === "FunctionName" || type === "ClassName");
  if (declaration) places.push(placeAt(madeAt(declaration.node, source), path));
  const isMadeHere = places.some(({ root }) => root.made && !root.given);
  for (const { from, holder, key, isEntry } of isMadeHere && path.length > 0 ? storesOf(variable, source) : []) {
    const keys = isEntry ? [key ? keyOf(key, source) : NEW_ENTRY] : [];
    if (from <= name.range[0]) places.push(...placesAt({ node: holder, path: keys }, path, source));
  }
  followed!.delete(variable);
  return places;
}

function placesOfGlobal(name: string, path: Key[], source: Source): Place[] {
  if (name === "exports" || name === "module")
    return [placeAt(exportsOf(source.path), name === "module" ? path.slice(1) : path)];
  if (/^(globalThis|global|window|self)$/.test(name)) return [placeAt(GLOBALS, path)];
  return /^([A-Z][a-z]|JSON$|URL$|(undefined|console|arguments|require)$)/.test(name)
    ? []
    : [placeAt(GLOBALS, [name, ...path])];
}

export function isReassigned(variable: Variable, source: Source): boolean {
  const declarator = declaratorOf(variable);
  const isVarOfLoop = variable.defs.some(
    ({ parent }) => parent?.type === "VariableDeclaration" && parent.kind === "var" && isLoop(parent.parent),
  );
  return isVarOfLoop || (reassignmentsOf(variable, source).length > 0 && !(declarator && isCounter(declarator)));
}

/** The variable itself, as opposed to the object that it holds. */
export function cellOf(variable: Variable, source: Source): Place {
  const root = isExported(variable) ? exportsOf(source.path) : madeAt(variable.identifiers[0]!, source);
  return placeAt(root, [variable.name]);
}

function placesInLiteral(literal: Node, [key, ...rest]: Key[], source: Source): Place[] {
  if (key === undefined) return [];
  const members =
    literal.type === "ObjectExpression" ? literal.properties : "elements" in literal ? literal.elements : [];
  return members.slice(0, 30).flatMap((member, index) => {
    if (!member) return [];
    if (member.type === "SpreadElement") return placesAt({ node: member.argument, path: [key] }, rest, source);
    const name = member.type === "Property" ? keyName(member) : String(index);
    if (typeof key === "string" && name !== undefined && name !== key) return [];
    return placesAt({ node: member.type === "Property" ? member.value : member, path: [] }, rest, source);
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

const importedPlaces = cached((variable: Variable, source: Source): Place[] | undefined => {
  const imported = importOfVariable(variable, source);
  if (!imported) return undefined;
  const file = fileImportedBy(imported.module, source);
  const root = file ? exportsOf(file) : { id: `package:${imported.module}`, sort: "package" as const };
  const defined = file ? placesBehind(variable.references[0]!.identifier, [], source) : [];
  return defined.length > 0 ? defined : [placeAt(root, imported.name ? [imported.name] : [])];
});

const definedPlaces = summarised<Place[]>([], (definition, source) =>
  asNewQuestion(() => placesOf(definition, source)),
);

function placesBehind(node: Node, path: Key[], source: Source): Place[] {
  return inReach(definedPlaces, node, source).flatMap((places) =>
    places.flatMap((each) => placesAt(each, path, source)),
  );
}

/** The entries of a list or another collection. */
export function entriesOf(node: Node): Value {
  return { node, path: [ANY] };
}
