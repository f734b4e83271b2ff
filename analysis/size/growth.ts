import { limiterCallOf } from "../nesting/budgets.js";
import { hasTrait } from "../packages/known-calls.js";
import { constantNumber } from "../summaries/constants.js";
import { functionOf } from "../syntax/definitions.js";
import { isWriteTarget } from "../syntax/effects.js";
import {
  alternativesOf,
  asMethodCall,
  callOf,
  callTaking,
  keyName,
  memberOn,
  pathOf,
  rootOf,
  withWrappers,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { mentionsOf } from "../syntax/mentions.js";
import { following, type Source } from "../syntax/source.js";
import {
  assignedValue,
  isGlobal,
  parametersOf,
  readsOf,
  reassignmentsOf,
  variableOf,
  type Variable,
} from "../syntax/variables.js";

/** Something that may make a collection longer. */
export type Growth =
  /** It gains `values`, which may be spreads. */
  | { kind: "adds"; at: Node; values: Node[] }
  | { kind: "grows"; at: Node }
  /** Code out of sight gets hold of it: as an argument, or stored somewhere. */
  | { kind: "passed" | "stored"; at: Node };

/** Where a variable or property is reassigned, or is seen to grow. */
export function changesTo(place: Node, source: Source): Node[] {
  const variable = variableOf(rootOf(place), source);
  const growths = growthsAt(mentionsOf(place, source), source).filter(
    ({ kind }) => kind === "adds" || kind === "grows",
  );
  return [...(variable ? reassignmentsOf(variable, source) : []), ...growths.map(({ at }) => at)];
}

export const growthsAt: (mentions: Node[], source: Source) => Growth[] = following(
  (): Growth[] => [],
  (mentions: Node[], source) => mentions.flatMap((mention) => growthAt(mention, source)),
);

const STORING_NODES = new Set([
  "Property",
  "ArrayExpression",
  "AssignmentExpression",
  "ReturnStatement",
  "ExportSpecifier",
]);

function growthAt(mention: Node, source: Source): Growth[] {
  let node = withWrappers(mention);
  while (alternativesOf(node.parent!)?.includes(node)) node = withWrappers(node.parent!);
  const parent = node.parent!;
  if (isWriteTarget(node)) return [{ kind: "grows", at: node }];
  const member = memberOn(node);
  if (member) return growthThrough(member, source);
  const call = callTaking(node);
  if (call) return growthInCall(call as Call, node, source);
  const alias =
    parent.type === "VariableDeclarator" && parent.init === node ? variableOf(parent.id, source) : undefined;
  if (alias) return growthsOf(alias, source);
  return STORING_NODES.has(parent.type) ? [{ kind: "stored", at: node }] : [];
}

export function growthsOf(variable: Variable, source: Source): Growth[] {
  return growthsAt(readsOf(variable, source), source);
}

function growthThrough(member: Node, source: Source): Growth[] {
  const name = keyName(member);
  if (isWriteTarget(member)) {
    const value = assignedValue(member);
    if (name === "length") return value && constantNumber(value, source) === 0 ? [] : [{ kind: "grows", at: member }];
    const index = member.type === "MemberExpression" && member.computed ? constantNumber(member.property, source) : 0;
    const isNear = name !== undefined || (index !== undefined && index < source.options.maxItems);
    return [isNear ? { kind: "adds", at: member, values: [member] } : { kind: "grows", at: member }];
  }
  const call = callOf(member);
  if (!call) return name === "push" || name === "unshift" ? [{ kind: "grows", at: member }] : [];
  if (name === "push" || name === "unshift") return [{ kind: "adds", at: call, values: call.arguments }];
  if (name === "add" || name === "set") return [{ kind: "adds", at: call, values: call.arguments.slice(0, 1) }];
  return name === "splice" && call.arguments.length > 2
    ? [{ kind: "adds", at: call, values: call.arguments.slice(2) }]
    : [];
}

const ADDS_TO_FIRST_ARGUMENT = /^Object\.(assign|defineProperty|defineProperties)$|\.(push|unshift)\.(apply|call)$/;

function growthInCall(call: Call, argument: Node, source: Source): Growth[] {
  const position = call.arguments.findIndex((each) => each === argument);
  if (ADDS_TO_FIRST_ARGUMENT.test(pathOf(call.callee) ?? "")) {
    return position === 0 ? [{ kind: "grows", at: call }] : [];
  }
  const fn = functionOf(call.callee, source);
  const parameter = fn && parametersOf(fn)[position];
  const variable = parameter && variableOf(parameter.type === "AssignmentPattern" ? parameter.left : parameter, source);
  if (variable)
    return growthsOf(variable, source).map((growth) => (growth.kind === "adds" ? { kind: "grows", at: call } : growth));
  return fn || onlyReads(call, source) ? [] : [{ kind: "passed", at: call }];
}

const READING_GLOBALS = ["Array", "JSON", "Map", "Math", "Object", "Promise", "Set", "console"];

function onlyReads(call: Call, source: Source): boolean {
  const { callee } = call;
  if (READING_GLOBALS.some((name) => isGlobal(rootOf(callee), name, source))) return true;
  if (asMethodCall(call)?.method === "concat" || limiterCallOf(call, source)) return true;
  return hasTrait(callee, "computes", source) && !hasTrait(callee, "changesArgument", source);
}
