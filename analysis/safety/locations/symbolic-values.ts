// What is a key, a delay or a stored value worked out from?
import type { TSESTree } from "@typescript-eslint/utils";
import { KEY_MAKERS, UNIQUE_MAKERS } from "../../guesses/hazards.js";
import {
  asMethodCall,
  callTaking,
  keyName,
  lastName,
  literalProperty,
  unwrap,
  type Node,
} from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { ancestorsOf, isFunction, isLoop } from "../../syntax/tree.js";
import { asParameter, variableOf, type Variable } from "../../syntax/variables.js";
import { assignmentsTo, type Value } from "./assignments.js";
import type { Invocation } from "./binding.js";
import {
  AWAITED,
  CALLED,
  extend,
  idOf,
  INDEX,
  keyFrom,
  LITERAL,
  locationAt,
  LOSSY,
  parameterRoot,
  RUN_SLOT,
  SHIFTED,
  type Key,
  type Term,
} from "./location.js";
import { cellOf, isReassigned, pointsTo } from "./points-to.js";

export function keyOf(node: Node, source: Source): Key {
  return keyFrom(termsOf(node, source));
}

export function keyOfMember(member: TSESTree.MemberExpression, source: Source): Key {
  return keyName(member) ?? keyOf(member.property, source);
}

export function termsAt(value: Value, path: Key[], source: Source): Term[] {
  return "node" in value ? termsOf(value.node, source, [...value.path, ...path]) : [extend(value, path)];
}

const MAX_STEPS = 60;
let stepsLeft: number | undefined;

export function termsOf(node: Node, source: Source, path: Key[] = []): Term[] {
  if (stepsLeft !== undefined) return stepsLeft-- > 0 ? follow(unwrap(node), path, source) : [LOSSY];
  stepsLeft = MAX_STEPS;
  try {
    return follow(unwrap(node), path, source);
  } finally {
    stepsLeft = undefined;
  }
}

function follow(node: Node, path: Key[], source: Source): Term[] {
  const termsOfAll = (nodes: (Node | null)[]): Term[] => nodes.flatMap((each) => (each ? termsOf(each, source) : []));
  const [first, ...rest] = path;
  switch (node.type) {
    case "Identifier": {
      const variable = variableOf(node, source);
      if (variable && isReassigned(variable, source)) return [extend(cellOf(variable, source), path)];
      const promise = variable && promiseGiving(variable);
      if (promise) return termsOfResult(promise, path, source);
      const [assigned] = variable ? assignmentsTo(variable, source) : [];
      return assigned ? termsAt(assigned, path, source) : termsOfLocations(node, path, source);
    }
    case "MemberExpression":
      return termsOf(node.object, source, [keyOfMember(node, source), ...path]);
    case "Literal":
      return [`${LITERAL}${String(node.value)}`];
    case "TemplateLiteral":
      return node.quasis.flatMap(({ value }, index) => [
        ...(value.raw ? [`${LITERAL}${value.raw}`] : []),
        ...termsOfAll([node.expressions[index] ?? null]),
      ]);
    case "BinaryExpression": {
      const terms = termsOfAll([node.left, node.right]);
      const isText = node.operator === "+" && terms.some((term) => typeof term === "string" && /^'\D/.test(term));
      return isText ? terms : [/^[-+*]$/.test(node.operator) ? SHIFTED : LOSSY, ` ${node.operator}`, ...terms];
    }
    case "UpdateExpression":
      return newEachRun(node, termsOfAll([node.argument]), source);
    case "AssignmentExpression":
      return termsOfAll([node.left]);
    case "UnaryExpression":
    case "SpreadElement":
      return [LOSSY, ...termsOfAll([node.argument])];
    case "ConditionalExpression":
      return [LOSSY, ...termsOfAll([node.test, node.consequent, node.alternate])];
    case "LogicalExpression":
      return [LOSSY, ...termsOf(node.left, source, path), ...termsOf(node.right, source, path)];
    case "AwaitExpression":
      return termsOfResult(node.argument, path, source);
    case "CallExpression":
    case "NewExpression":
      return [...(first ? [LOSSY] : []), ...termsOfCall(node, source), ...path.map(idOf)];
    case "ArrayExpression":
      return first ? termsOfLocations(node, path, source) : [LOSSY, ...termsOfAll(node.elements)];
    case "ObjectExpression": {
      const value = typeof first === "string" && literalProperty(node, first);
      if (value) return termsOf(value, source, rest);
      const values = node.properties.map((each) => (each.type === "Property" ? each.value : each));
      return first ? termsOfLocations(node, path, source) : newEachRun(node, termsOfAll(values), source);
    }
    default:
      return termsOfLocations(node, path, source);
  }
}

/** `load()` for the `row` of `load().then((row) => {})`. */
function promiseGiving(variable: Variable): Node | undefined {
  const fn = asParameter(variable)?.fn;
  const call = fn && callTaking(fn);
  const handler = call && asMethodCall(call);
  return handler?.method === "then" && handler.call.arguments[0] === fn ? handler.receiver : undefined;
}

function termsOfResult(promise: Node, path: Key[], source: Source): Term[] {
  const inputs = termsOf(promise, source).filter((term) => typeof term !== "string");
  const distinct = new Map(inputs.map((input) => [input.id, input]));
  return [LOSSY, AWAITED, `@${promise.range[0]}`, ...distinct.values(), ...path.map(idOf)];
}

function termsOfLocations(node: Node, path: Key[], source: Source): Term[] {
  const locations = pointsTo(node, source, path);
  return locations.length === 1 ? locations : [LOSSY, ...locations];
}

function termsOfCall(call: Invocation, source: Source): Term[] {
  const name = lastName(call.callee);
  if (name === "Symbol" || name === "for") return [`${LITERAL}@${source.code.getText(call)}`];
  if (name === "indexOf" || name === "findIndex") return [LOSSY, locationAt(INDEX)];
  const receiver = asMethodCall(call)?.receiver;
  const inputs = [...(receiver ? [receiver] : []), ...call.arguments].filter((input) => !isFunction(input));

  const isModule = (term: Term): boolean =>
    typeof term !== "string" && /^(package|module)$/.test(term.root.valueKind ?? "");
  const terms = inputs.flatMap((input) => {
    const own = termsOf(input, source);
    return input === receiver && own.every((term) => term === LOSSY || isModule(term)) ? [] : own;
  });
  if (call.type === "NewExpression" || UNIQUE_MAKERS.test(name)) return newEachRun(call, [CALLED, ...terms], source);
  return [...(KEY_MAKERS.test(name) ? [] : [LOSSY]), CALLED, ` ${name}`, ...terms];
}

function newEachRun(node: Node, inputs: Term[], source: Source): Term[] {
  const run = ancestorsOf(node).find((above) => isFunction(above) || isLoop(above)) ?? source.code.ast;
  return [
    locationAt(parameterRoot(run, RUN_SLOT, source)),
    `@${node.range[0]}`,
    ...inputs.filter((term) => term !== LOSSY).slice(0, 4),
  ];
}
