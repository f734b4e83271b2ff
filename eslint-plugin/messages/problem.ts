import { itemsOf } from "../analysis/fan-out/fan-out.js";
import type { Load } from "../analysis/load.js";
import { unwrap, type Node } from "../analysis/reading/expressions.js";
import { quote } from "../analysis/reading/location.js";
import type { Source } from "../analysis/reading/source.js";
import { variableOf } from "../analysis/reading/variables.js";
import { lengthProperty } from "../analysis/size/input-size.js";
import type { Explanation } from "../report.js";

/** The most promises that V8's `Promise.all` takes. */
const V8_LIMIT = 2_097_150;

/** What starts at once, and why its number has no bound. */
export function explainProblem(load: Load, source: Source): Explanation {
  return { text: problemOf(load, source), help: "rule.md", related: [] };
}

function problemOf({ producer, size }: Load, source: Source): string {
  const items = unwrap(itemsOf(producer));
  const count = lengthProperty(items);
  const isCountedLoop = producer.kind === "push" && items === producer.call;
  const each = isCountedLoop ? "round of a loop" : `item of ${quote(items, source)}`;
  if (size.kind === "known") {
    const beyond = size.most > V8_LIMIT ? `, which is more than V8 itself can take (${V8_LIMIT})` : "";
    return `Starts up to ${size.most} tasks at once, one for each ${each}${beyond}`;
  }
  const { origin } = size;
  if (isCountedLoop) return `Starts a task for each ${each} at once, and nothing bounds their number`;
  const subject = count ? `Starts ${quote(count, source)} tasks at once` : `Starts a task for each ${each} at once`;
  const name = quote(origin, source);
  switch (size.reason) {
    case "grown":
      return `${subject}, and ${name} can grow without a bound`;
    case "reassigned":
      return `${subject}, and ${name} is reassigned, so has no known bound`;
    case "too-deep":
      return `${subject}, and its definition is too deep or circular to show a bound`;
    case "opaque": {
      const isSame = name === quote(count ?? items, source);
      const from = isSame ? "that is" : `${count ? "that number comes" : "the items come"} from ${name},`;
      return `${subject}, and ${from} ${kindOf(origin, source)} with no known bound`;
    }
  }
}

function kindOf(origin: Node, source: Source): string {
  if (origin.type === "CallExpression") return "a call's result";
  if (origin.type === "MemberExpression") return "a property";
  const definition = variableOf(origin, source)?.defs[0]?.type;
  return definition === "Parameter" ? "a parameter" : definition === "ImportBinding" ? "an import" : "a value";
}
