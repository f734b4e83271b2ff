// Code that runs where no call of it can be followed: getters, setters, and methods of an object whose class is unknown.
import type { TSESTree } from "@typescript-eslint/utils";
import { summarised } from "../../summaries/summarise.js";
import { append, definitionOf, holderOf, membersOf } from "../../syntax/definitions.js";
import { keyName, unwrap, type Node } from "../../syntax/expressions.js";
import { cached, type Source } from "../../syntax/source.js";
import { allSteps } from "../../syntax/traversal.js";
import { contains, isFunction } from "../../syntax/tree.js";
import { variableOf } from "../../syntax/variables.js";
import { withinDepth } from "../call-depth.js";
import { receiverOf, valueOf } from "../locations/binding.js";
import { THIS_SLOT } from "../locations/location.js";
import { pointsTo } from "../locations/points-to.js";
import { recordCallee } from "./calls.js";
import type { EffectSummary } from "./effect.js";
import type { Recording } from "./recording.js";
import { summariesBehind } from "./summary.js";

type Kind = "get" | "set" | "method";

/** In a longer file, a name alone says little about whose member is meant. */
const SHORT_FILE = 10_000;

/** A read of a property, or with `assigned` a write, runs the accessor of that name. */
export function recordAccessor(member: Node, assigned: Node | undefined, recording: Recording): void {
  if (member.type !== "MemberExpression") return;
  const { source } = recording;
  const kind = assigned ? "set" : "get";
  const id = `${kind} ${keyName(member)}`;
  const here = accessorsHere(id, member, source);
  const variable = variableOf(member.object, source);
  const isInstance =
    variable?.defs[0]?.type === "ImportBinding" || definitionOf(member.object, source).type === "NewExpression";
  const elsewhere = here.length === 0 && isInstance ? withinDepth(accessors, member.object, source) : [];
  const given = { values: assigned ? [valueOf(assigned)] : [], receiver: receiverOf(member) };
  for (const summary of [...here, ...elsewhere.flatMap((each) => each.get(id) ?? [])])
    recordCallee(summary, given, member, recording);
}

/** A method of a parameter may be the one of that name in the same file. */
export function namesakesOf(callee: Node, source: Source): EffectSummary[] {
  const member = unwrap(callee);
  if (member.type !== "MemberExpression" || source.premises || !isShort(source)) return [];
  const functions = membersNamed(`method ${keyName(member)}`, source);
  const isOnParameter = (): boolean =>
    pointsTo(member.object, source).some(({ root }) => root.given && root.given.slot !== THIS_SLOT);
  return functions.length === 1 && isOnParameter() ? summariesBehind(functions[0]!, source) : [];
}

function accessorsHere(id: string, member: TSESTree.MemberExpression, source: Source): EffectSummary[] {
  const functions = hasAccessors(source.code.ast, source) ? membersNamed(id, source) : [];
  const holder = functions.length > 0 ? holderOf(member, source) : undefined;
  const meant = holder ? functions.filter((fn) => contains(holder, fn)) : functions;
  return meant.length === 1 && (holder || isShort(source)) ? summariesBehind(meant[0]!, source) : [];
}

function isShort({ code }: Source): boolean {
  return code.text.length < SHORT_FILE;
}

function membersNamed(id: string, source: Source): Node[] {
  return membersByName(source.code.ast, source).get(id) ?? [];
}

const hasAccessors = cached((_program: Node, source: Source): boolean =>
  /\b[gs]et\s+[#\w$]+\s*\(/.test(source.code.text),
);

const membersByName = cached((program: Node, source: Source): Map<string, Node[]> => {
  const members = new Map<string, Node[]>();
  for (const fn of allSteps(program, source).filter(isFunction)) {
    const kind = kindOf(fn.parent);
    if (kind) append(members, `${kind} ${keyName(fn.parent)}`, fn);
  }
  return members;
});

function kindOf(member: Node): Kind | undefined {
  if (member.type === "PropertyDefinition") return "method";
  if (member.type !== "MethodDefinition" && member.type !== "Property") return undefined;
  return member.kind === "get" || member.kind === "set" ? member.kind : "method";
}

/** The accessors of an object or a class, by kind and name. */
const accessors = summarised<Map<string, EffectSummary[]>>(
  new Map(),
  (definition, source): Map<string, EffectSummary[]> => {
    if (definition.type === "NewExpression") return withinDepth(accessors, definition.callee, source)[0] ?? new Map();
    const members = membersOf(definition).filter((member) => /^[gs]et$/.test(kindOf(member) ?? ""));
    return new Map(
      members.map((member) => [
        `${kindOf(member)} ${keyName(member)}`,
        "value" in member ? summariesBehind(member.value as Node, source) : [],
      ]),
    );
  },
);
