// A function that is picked at run time may be any of those that the code shows, or one that is out of sight.
import { summarised } from "../../summaries/summarise.js";
import { definitionOf, membersOf } from "../../syntax/definitions.js";
import { alternativesOf, keyName, type Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { variableOf } from "../../syntax/variables.js";
import { withinDepth } from "../call-depth.js";
import type { EffectSummary } from "./effect.js";
import { summariesBehind } from "./summary.js";

const MAX_TABLE_ENTRIES = 12;

/** The arms of `dry ? show : save`, the entries of `handlers[kind]`, and a parameter's default. */
export function candidatesFor(callee: Node, source: Source): EffectSummary[] {
  const node = definitionOf(callee, source);
  if (node.type === "MemberExpression" && keyName(node) === undefined)
    return withinDepth(tableEntries, node.object, source).flat();
  const declaration = variableOf(node, source)?.identifiers[0]?.parent;
  if (declaration?.type === "AssignmentPattern") return summariesBehind(declaration.right, source);
  return withinDepth(arms, callee, source).flat();
}

export function summariesOrCandidates(callee: Node, source: Source): EffectSummary[] {
  const seen = summariesBehind(callee, source);
  return seen.length > 0 ? seen : candidatesFor(callee, source);
}

const arms = summarised<EffectSummary[]>([], (definition, source) =>
  (alternativesOf(definition) ?? []).flatMap((arm) => summariesOrCandidates(arm, source)),
);

const tableEntries = summarised<EffectSummary[]>([], (table, source) =>
  membersOf(table)
    .slice(0, MAX_TABLE_ENTRIES)
    .flatMap((member) => (member.type === "Property" ? summariesBehind(member.value, source) : [])),
);
