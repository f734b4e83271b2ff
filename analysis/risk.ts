// How much does a call matter? docs/rule.md says the same in a paragraph.
import { roleOfFile } from "../project/file-role.js";
import type { Risk } from "../project/risk.js";
import type { Producer } from "./fan-out/fan-out.js";
import { outlookOf } from "./size/outlook.js";
import type { Size } from "./size/size.js";
import { cached, type Source } from "./syntax/source.js";
import { sharesOneConnection } from "./work/one-connection.js";
import type { ResourceUse } from "./work/resource-use.js";

const roleOf = cached(roleOfFile);

export function riskOf(size: Size, producers: Producer[], uses: ResourceUse[], source: Source): Risk {
  if (isLowRisk(size, source)) return "low";
  const taken = uses.filter(({ resource }) => resource !== "query" || !sharesOneConnection(producers, source));
  const outlook = outlookOf(size, roleOf(source.path, source), source);
  // A query for each item is evidence of growth too: the items stand for rows.
  const grows = outlook === "grows" || (outlook === "unknown" && taken.some(({ resource }) => resource === "query"));
  return grows && taken.length > 0 ? "high" : "medium";
}

/** This takes no look at the tasks, so it can be asked before them. */
export function isLowRisk(size: Size, source: Source): boolean {
  const role = roleOf(source.path, source);
  if (role === "tooling" || isProbablyShort(size, source)) return true;
  return role === "script" && outlookOf(size, role, source) === "unknown";
}

export function isProbablyShort(size: Size, { options }: Source): boolean {
  return size.kind === "short" && size.likely <= options.maxItems;
}
