// Which resource does one call take, where its callee is another project's code?
import type { TSESTree } from "@typescript-eslint/utils";
import { resourceByName } from "../guesses/work.js";
import type { Resource } from "../packages/entry.js";
import { entryBehind, hasTrait, resourceBehind } from "../packages/known-calls.js";
import { isDefinedInSight } from "../summaries/origin.js";
import { namesOnTheWayTo } from "../summaries/stand-ins.js";
import type { Node } from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { isGlobal } from "../syntax/variables.js";
import { isSynchronous } from "./no-work.js";

export interface ResourceUse {
  resource: Resource;
  /** It holds a descriptor while it runs. */
  opensFile: boolean;
  /** Some step on the way rests on a name. Otherwise the call was traced to a package, or to the global `fetch`. */
  isGuessed: boolean;
  at: Location;
}

export function tracedResourceOf(callee: Node, source: Source): Resource | undefined {
  if (isGlobal(callee, "fetch", source)) return "request";
  const resource = resourceBehind(callee, source);
  return resource && !isSynchronous(callee, source) ? resource : undefined;
}

export function tracedUse(callee: Node, at: Node, source: Source): ResourceUse | undefined {
  const resource = tracedResourceOf(callee, source);
  if (!resource) return undefined;
  return { resource, opensFile: hasTrait(callee, "opensFile", source), isGuessed: false, at: locationOf(at, source) };
}

export function guessedUse(callee: Node, at: Node, source: Source): ResourceUse | undefined {
  const resource = resourceByName(namesOnTheWayTo(callee));
  if (!resource || isDefinedInSight(callee, source) || entryBehind(callee, source) || isSynchronous(callee, source))
    return undefined;
  return { resource, opensFile: false, isGuessed: true, at: locationOf(at, source) };
}

const USES_NODE = /["'](node:[\w/]+|fs|fs\/promises|path)["']|\b__dirname\b/;

/** Under Node, a module that each task picks for itself is read from a file. One with a fixed name is read only once. */
export function usesOfImport(node: TSESTree.ImportExpression, source: Source): ResourceUse[] {
  if (node.source.type === "Literal" || !USES_NODE.test(source.code.text)) return [];
  return [{ resource: "file", opensFile: false, isGuessed: true, at: locationOf(node, source) }];
}
