import { SHRINKING_FUNCTIONS } from "../guesses/sizes.js";
import { SYNCHRONOUS_GLOBALS } from "../guesses/work.js";
import { constantNumber } from "../summaries/constants.js";
import { functionOf } from "../syntax/definitions.js";
import { isWriteTarget } from "../syntax/effects.js";
import {
  alternativesOf,
  callOf,
  callTaking,
  keyName,
  lastName,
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
  const isStored = /^(Property|ArrayExpression|AssignmentExpression|ReturnStatement|ExportSpecifier)$/.test(
    parent.type,
  );
  return isStored ? [{ kind: "stored", at: node }] : [];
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

const ONLY_READS =
  /^(log|debug|info|warn|error|trace|expect|assert|mapLimit|mapSettledLimit|chunk|all|allSettled|concat|Set|Map|includes)$/;

function growthInCall(call: Call, argument: Node, source: Source): Growth[] {
  const position = call.arguments.findIndex((each) => each === argument);
  const path = pathOf(call.callee) ?? "";
  if (/^Object\.(assign|defineProperty|defineProperties)$|\.(push|unshift)\.(apply|call)$/.test(path)) {
    return position === 0 ? [{ kind: "grows", at: call }] : [];
  }
  const fn = functionOf(call.callee, source);
  const parameter = fn && parametersOf(fn)[position];
  const variable = parameter && variableOf(parameter.type === "AssignmentPattern" ? parameter.left : parameter, source);
  if (variable)
    return growthsOf(variable, source).map((growth) => (growth.kind === "adds" ? { kind: "grows", at: call } : growth));
  const isHarmless =
    fn ||
    ONLY_READS.test(lastName(call.callee)) ||
    SHRINKING_FUNCTIONS.test(lastName(call.callee)) ||
    SYNCHRONOUS_GLOBALS.has(path.split(".")[0]!);
  return isHarmless ? [] : [{ kind: "passed", at: call }];
}
