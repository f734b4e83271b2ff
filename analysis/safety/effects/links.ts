// Some clients batch by tick or not, by the links that they are made with.
import type { PackageEntry } from "../../packages/entry.js";
import { isAmong } from "../../packages/look-up.js";
import { originOf } from "../../summaries/origin.js";
import { summarised } from "../../summaries/summarise.js";
import { definitionOf } from "../../syntax/definitions.js";
import { literalProperty, unwrap, type Node } from "../../syntax/expressions.js";
import type { Origin } from "../../summaries/meaning.js";
import type { Source } from "../../syntax/source.js";
import { allNodes, returnedBy } from "../../syntax/traversal.js";
import { isFunction } from "../../syntax/tree.js";
import { isReference } from "../../syntax/variables.js";

/** Whether the client behind a method is seen to batch, or seen not to. */
export function batchesByLink(method: Node, { links }: PackageEntry, source: Source): boolean | undefined {
  if (!links) return undefined;
  for (let value = unwrap(method); value.type === "MemberExpression"; value = unwrap(value.object)) {
    const origins = linksBehind(value.object, source);
    if (origins.some((origin) => isAmong(origin, links.batching))) return true;
    if (origins.some((origin) => isAmong(origin, links.plain))) return false;
  }
  return undefined;
}

function linksBehind(client: Node, source: Source): Origin[] {
  return linksOfClients.behind(client, source).flat();
}

const linksOfClients = summarised<Origin[]>([], (client, source): Origin[] => {
  if (isFunction(client)) return returnedBy(client, source).flatMap((value) => linksBehind(value, source));
  if (client.type !== "CallExpression" && client.type !== "NewExpression") return [];
  const options = client.arguments[0] && definitionOf(client.arguments[0], source);
  const given = options?.type === "NewExpression" ? options : undefined;
  const links = literalProperty(options, "links") ?? literalProperty(options, "link") ?? given;
  return links ? packageValuesIn.of(links, source) : linksBehind(client.callee, source);
});

/** What an expression takes from packages, through the project's variables and functions. */
const packageValuesIn = summarised<Origin[]>([], (value, source): Origin[] => {
  const origins = allNodes(value, source)
    .filter(isReference)
    .flatMap((name) => {
      const defined = packageValuesIn.behind(name, source).flat();
      return defined.length > 0
        ? defined
        : (originOf(name.parent.type === "MemberExpression" ? name.parent : name, source) ?? []);
    });
  return [...new Map(origins.map((origin) => [[origin.module, ...origin.path].join(), origin])).values()];
});
