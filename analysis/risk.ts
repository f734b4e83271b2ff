import type { Risk } from "../project/risk.js";
import { growsWithData, type Size } from "./size/size.js";
import type { Source } from "./syntax/source.js";
import type { ResourceUse } from "./work/resource-use.js";

export function riskOf(size: Size, resources: ResourceUse[], source: Source): Risk {
  if (size.kind === "short" && size.likely <= source.options.maxItems) return "low";
  return growsWithData(size) && resources.length > 0 ? "high" : "medium";
}
