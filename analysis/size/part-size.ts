// The size of a list that is a part of something else: `result.rows`, `const { emails } = Body.parse(input)`.
import {
  soundsLikeConfigEntry,
  soundsLikeDataHolder,
  soundsLikeFindingOneRow,
  soundsLikePageOption,
  soundsLikeRequestBody,
} from "../guesses/sizes.js";
import { entryBehind } from "../packages/known-calls.js";
import { definitionOf } from "../syntax/definitions.js";
import {
  alternativesOf,
  keyName,
  lastName,
  literalProperty,
  unwrap,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { mentionsBelow } from "../syntax/mentions.js";
import type { Source } from "../syntax/source.js";
import { asParameter, globalMethod, readsOf, reassignmentsOf, valuesOf, variableOf } from "../syntax/variables.js";
import { sizeOfDefinition } from "./defined-size.js";
import { dataSourceOf, optionIn, pageAskedBy } from "./fetched-size.js";
import { growthsAt } from "./growth.js";
import { sizeOf } from "./input-size.js";
import { sizeOfPage } from "./page-size.js";
import { sizeInParameter } from "./parameter-size.js";
import { atEachPath, type Path } from "./paths.js";
import { sizeOfReturned } from "./result-size.js";
import { capOfSchema, parsingIn } from "./schema-size.js";
import { growsWithData, isOpaque, known, largest, short, TOO_DEEP, unknown, type Size } from "./size.js";

const MAX_PATH = 5;

/** How many items can the list at a path in this value hold? */
export function sizeAt(value: Node, path: Path, source: Source): Size {
  if (path.length === 0) return sizeOf(value, source);
  return path.length > MAX_PATH ? TOO_DEEP : partsAt(path).of(unwrap(value), source);
}

const partsAt = atEachPath<Size>(TOO_DEEP, (node, path, source) => {
  const size = sizeInValue(node, path, source) ?? unknown(node, source);
  if (!isOpaque(size)) return size;
  const names = [lastName(node.type === "CallExpression" ? node.callee : node), ...path];
  if (soundsLikeRequestBody(names.join("."))) {
    const body = node.parent?.type === "MemberExpression" ? node.parent : node;
    return unknown(body, source, node.type === "CallExpression" ? "response" : "body");
  }
  if (size.kind === "unknown" && soundsLikeDataHolder(names[0]!)) return { ...size, reason: "data" };
  return soundsLikeConfigEntry(names) ? short(node, source) : size;
});

function sizeInValue(node: Node, path: Path, source: Source): Size | undefined {
  const [key, ...rest] = path;
  switch (node.type) {
    case "Literal":
      return known(0);
    case "AwaitExpression":
      return sizeAt(node.argument, path, source);
    case "ArrayExpression": {
      const element = node.elements.some((each) => each?.type === "SpreadElement") ? null : node.elements[Number(key)];
      return element ? sizeAt(element, rest, source) : undefined;
    }
    case "ObjectExpression": {
      const property = node.properties.findLast((each) => each.type === "SpreadElement" || keyName(each) === key);
      if (property?.type === "SpreadElement") {
        const spread = sizeAt(property.argument, path, source);
        return isOpaque(spread) && literalProperty(node, key!) ? unknown(property, source, "reassigned") : spread;
      }
      if (property?.kind !== "init") return undefined;
      return rest.length > 0 ? sizeAt(property.value, rest, source) : sizeOfDefinition(property.value, source);
    }
    case "MemberExpression": {
      const definition = definitionOf(node, source);
      if (definition !== node && definition.type !== "ObjectExpression") return sizeAt(definition, path, source);
      const name = keyName(node);
      return name === undefined ? undefined : sizeAt(node.object, [name, ...path], source);
    }
    case "Identifier":
      return sizeInVariable(node, path, source);
    case "CallExpression":
      return sizeInCall(node, path, source);
    default: {
      // In `options ?? {}` the literal is only there to be read from.
      const alternatives = alternativesOf(node)?.filter(
        (each) => each.type !== "ObjectExpression" || each.properties.length > 0,
      );
      return alternatives?.length ? largest(alternatives.map((each) => sizeAt(each, path, source))) : undefined;
    }
  }
}

function sizeInVariable(name: Node, path: Path, source: Source): Size | undefined {
  const variable = variableOf(name, source);
  if (!variable) return lastName(name) === "undefined" ? known(0) : undefined;
  const values = valuesOf(variable, source);
  const isWhole = values.length > 0 && !asParameter(variable);
  if (!isWhole && reassignmentsOf(variable, source).length > 0) return undefined;
  const size = isWhole
    ? largest(values.map((value) => sizeAt(value, path, source)))
    : sizeInBinding(variable.identifiers[0]!, path, source);
  if (!size || size.kind === "unknown") return size;
  const reads = readsOf(variable, source);
  const change = growthsAt(mentionsBelow(reads, path, source), source).find(
    ({ kind }) => kind === "adds" || kind === "grows",
  );
  // An empty list in an object that is handed on is there to be filled.
  const isFilled = size.kind === "known" && size.most === 0 && growthsAt(reads, source).length > 0;
  return change || isFilled ? unknown(change?.at ?? name, source, "grown") : size;
}

const PATTERN_PARTS = new Set(["ArrayPattern", "ObjectPattern", "AssignmentPattern", "Property"]);

/** The list at a path in the value that a name takes from a pattern, or as a parameter. */
export function sizeInBinding(name: Node, path: Path, source: Source): Size | undefined {
  const whole = [...path];
  const defaults: Size[] = [];
  let part = name;
  for (let holder = part.parent!; PATTERN_PARTS.has(holder.type); holder = (part = holder).parent!) {
    if (holder.type === "AssignmentPattern" && part === name && path.length === 0)
      defaults.push(sizeOf(holder.right, source));
    if (holder.type === "ArrayPattern") whole.unshift(String(holder.elements.indexOf(part as never)));
    if (holder.type === "Property") whole.unshift(keyName(holder) ?? "");
  }
  const holder = part.parent!;
  const isParameter = "params" in holder || holder.type === "TSParameterProperty";
  const size = isParameter
    ? sizeInParameter(part, whole, source)
    : holder.type === "VariableDeclarator" && holder.init && whole.length > 0 && sizeAt(holder.init, whole, source);
  return size ? largest([size, ...defaults]) : undefined;
}

function sizeInCall(call: Call, path: Path, source: Source): Size | undefined {
  const [first] = call.arguments;
  const isSame =
    ["all", "resolve"].includes(globalMethod(call, "Promise", source) ?? "") ||
    globalMethod(call, "Object", source) === "freeze";
  if (isSame) return first && sizeAt(first, path, source);
  if (soundsLikeFindingOneRow(lastName(call.callee)))
    return sizeOfRelation(call, path, source) ?? sizeOfReturned(call, path, source);
  // The rows are at the top of the answer, or just below its `data`.
  const page = path.length <= 2 ? pageAskedBy(call, source) : undefined;
  if (page && page.kind !== "short") return page;
  const size =
    sizeOfParsed(call, path, source) ?? sizeOfReturned(call, path, source) ?? page ?? dataSourceOf(call, source);
  if (size || (path[0] !== "data" && path[0] !== "body")) return size;
  return entryBehind(call.callee, source)?.resource === "request" ? unknown(call, source, "response") : undefined;
}

/** What a schema lets through, or else what it was given. */
export function sizeOfParsed(call: Call, path: Path, source: Source): Size | undefined {
  const parsing = parsingIn(call, path);
  if (!parsing) return undefined;
  const input = sizeAt(parsing.input, parsing.path, source);
  return capOfSchema(parsing.schema, parsing.path, source) ?? (growsWithData(input) ? input : undefined);
}

/** `user.posts`, from `findUnique({ include: { posts: { take: 5 } } })`. */
function sizeOfRelation(call: Call, path: Path, source: Source): Size | undefined {
  let options: Node | undefined = call.arguments[0];
  for (const name of path) {
    const literal: Node | undefined = options && definitionOf(options, source);
    const relations: Node | undefined = ["include", "select", "with"]
      .map((key) => literalProperty(literal, key))
      .find(Boolean);
    options = literalProperty(relations, name);
  }
  const cap = options && optionIn(options, soundsLikePageOption, source);
  return cap
    ? sizeOfPage(cap, call.callee, source)
    : options && { ...unknown(call.callee, source, "query"), isNarrow: true };
}
