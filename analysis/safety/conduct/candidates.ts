// A function that is picked at run time may be any of those that the code shows, or one that is out of sight.
import { definitionOf, membersOf } from "../../syntax/definitions.js";
import { alternativesOf, keyName, type Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { variableOf } from "../../syntax/variables.js";
import { summarised } from "../../summaries/summarise.js";
import { inReach } from "../reach.js";
import type { Conduct } from "./conduct.js";
import { conductsBehind } from "./summary.js";

const MAX_TABLE_ENTRIES = 12;

/** The arms of `dry ? show : save`, the entries of `handlers[kind]`, and a parameter's default. */
export function candidatesFor(callee: Node, source: Source): Conduct[] {
  const node = definitionOf(callee, source);
  if (node.type === "MemberExpression" && keyName(node) === undefined)
    return inReach(tableEntries, node.object, source).flat();
  const declaration = variableOf(node, source)?.identifiers[0]?.parent;
  if (declaration?.type === "AssignmentPattern") return conductsBehind(declaration.right, source);
  return inReach(arms, callee, source).flat();
}

export function conductsOrCandidates(callee: Node, source: Source): Conduct[] {
  const seen = conductsBehind(callee, source);
  return seen.length > 0 ? seen : candidatesFor(callee, source);
}

const arms = summarised<Conduct[]>([], (definition, source) =>
  (alternativesOf(definition) ?? []).flatMap((arm) => conductsOrCandidates(arm, source)),
);

const tableEntries = summarised<Conduct[]>([], (table, source) =>
  membersOf(table)
    .slice(0, MAX_TABLE_ENTRIES)
    .flatMap((member) => (member.type === "Property" ? conductsBehind(member.value, source) : [])),
);
