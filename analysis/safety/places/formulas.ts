// What is a key, a delay or a stored value worked out from?
import type { TSESTree } from "@typescript-eslint/utils";
import { KEY_MAKERS, UNIQUE_MAKERS } from "../../guesses/hazards.js";
import { asMethodCall, keyName, lastName, literalProperty, unwrap, type Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { ancestorsOf, isFunction, isLoop } from "../../syntax/tree.js";
import { asParameter, assignedValue, reassignmentsOf, variableOf, type Variable } from "../../syntax/variables.js";
import type { Invocation } from "./binding.js";
import { originsOf, type Value } from "./origins.js";
import {
  CALLED,
  extend,
  givenTo,
  idOf,
  INDEX,
  keyFrom,
  LITERAL,
  LOSSY,
  placeAt,
  SHIFTED,
  RUN_SLOT,
  type Key,
  type Part,
} from "./place.js";
import { cellOf, isReassigned, placesOf } from "./places-of.js";

export function keyOf(node: Node, source: Source): Key {
  return keyFrom(partsOf(node, source));
}

export function keyOfMember(member: TSESTree.MemberExpression, source: Source): Key {
  return keyName(member) ?? keyOf(member.property, source);
}

export function partsAt(value: Value, path: Key[], source: Source): Part[] {
  return "node" in value ? partsOf(value.node, source, [...value.path, ...path]) : [extend(value, path)];
}

const MAX_STEPS = 60;
let stepsLeft: number | undefined;

export function partsOf(node: Node, source: Source, path: Key[] = []): Part[] {
  if (stepsLeft !== undefined) return stepsLeft-- > 0 ? follow(unwrap(node), path, source) : [LOSSY];
  stepsLeft = MAX_STEPS;
  try {
    return follow(unwrap(node), path, source);
  } finally {
    stepsLeft = undefined;
  }
}

function follow(node: Node, path: Key[], source: Source): Part[] {
  const partsOfAll = (nodes: (Node | null)[]): Part[] => nodes.flatMap((each) => (each ? partsOf(each, source) : []));
  const [first, ...rest] = path;
  switch (node.type) {
    case "Identifier": {
      const variable = variableOf(node, source);
      if (variable && isReassigned(variable, source) && !isOnlyTidied(variable, source))
        return [extend(cellOf(variable, source), path)];
      const [origin] = variable ? originsOf(variable, source) : [];
      return origin ? partsAt(origin, path, source) : placed(node, path, source);
    }
    case "MemberExpression":
      return partsOf(node.object, source, [keyOfMember(node, source), ...path]);
    case "Literal":
      return [`${LITERAL}${String(node.value)}`];
    case "TemplateLiteral":
      return node.quasis.flatMap(({ value }, index) => [
        ...(value.raw ? [`${LITERAL}${value.raw}`] : []),
        ...partsOfAll([node.expressions[index] ?? null]),
      ]);
    case "BinaryExpression": {
      const parts = partsOfAll([node.left, node.right]);
      const isText = node.operator === "+" && parts.some((part) => typeof part === "string" && /^'\D/.test(part));
      return isText ? parts : [/^[-+*]$/.test(node.operator) ? SHIFTED : LOSSY, ` ${node.operator}`, ...parts];
    }
    case "UpdateExpression":
      return newEachRun(node, partsOfAll([node.argument]), source);
    case "AssignmentExpression":
      return partsOfAll([node.left]);
    case "UnaryExpression":
    case "SpreadElement":
      return [LOSSY, ...partsOfAll([node.argument])];
    case "ConditionalExpression":
      return [LOSSY, ...partsOfAll([node.test, node.consequent, node.alternate])];
    case "LogicalExpression":
      return [LOSSY, ...partsOf(node.left, source, path), ...partsOf(node.right, source, path)];
    case "AwaitExpression":
      return [LOSSY, " await", `@${node.range[0]}`, ...path.map(idOf)];
    case "CallExpression":
    case "NewExpression":
      return [...(first ? [LOSSY] : []), ...partsOfCall(node, source), ...path.map(idOf)];
    case "ArrayExpression":
      return first ? placed(node, path, source) : [LOSSY, ...partsOfAll(node.elements)];
    case "ObjectExpression": {
      const value = typeof first === "string" && literalProperty(node, first);
      if (value) return partsOf(value, source, rest);
      const values = node.properties.map((each) => (each.type === "Property" ? each.value : each));
      return first ? placed(node, path, source) : newEachRun(node, partsOfAll(values), source);
    }
    default:
      return placed(node, path, source);
  }
}

/** After `name = name.trim()`, a parameter still names the same thing. */
function isOnlyTidied(variable: Variable, source: Source): boolean {
  const tidies = (name: Node): boolean => {
    const value = assignedValue(name);
    const call = value && asMethodCall(value);
    return (
      !!call && /^(trim|normalize|replace(All)?)$/.test(call.method) && variableOf(call.receiver, source) === variable
    );
  };
  return !!asParameter(variable) && reassignmentsOf(variable, source).every(tidies);
}

function placed(node: Node, path: Key[], source: Source): Part[] {
  const places = placesOf(node, source, path);
  return places.length === 1 ? places : [LOSSY, ...places];
}

function partsOfCall(call: Invocation, source: Source): Part[] {
  const name = lastName(call.callee);
  if (name === "Symbol" || name === "for") return [`${LITERAL}@${source.code.getText(call)}`];
  if (name === "indexOf" || name === "findIndex") return [LOSSY, placeAt(INDEX)];
  const receiver = asMethodCall(call)?.receiver;
  const inputs = [...(receiver ? [receiver] : []), ...call.arguments].filter((input) => !isFunction(input));

  const isModule = (part: Part): boolean => typeof part !== "string" && /^(package|module)$/.test(part.root.sort ?? "");
  const parts = inputs.flatMap((input) => {
    const own = partsOf(input, source);
    return input === receiver && own.every((part) => part === LOSSY || isModule(part)) ? [] : own;
  });
  if (call.type === "NewExpression" || UNIQUE_MAKERS.test(name)) return newEachRun(call, [CALLED, ...parts], source);
  return [...(KEY_MAKERS.test(name) ? [] : [LOSSY]), CALLED, ` ${name}`, ...parts];
}

function newEachRun(node: Node, inputs: Part[], source: Source): Part[] {
  const run = ancestorsOf(node).find((above) => isFunction(above) || isLoop(above)) ?? source.code.ast;
  return [
    placeAt(givenTo(run, RUN_SLOT, source)),
    `@${node.range[0]}`,
    ...inputs.filter((part) => part !== LOSSY).slice(0, 4),
  ];
}
