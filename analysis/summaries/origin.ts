// Which package, and which of its classes or functions, is behind a value? This is the one place that answers.
import type { Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import type { Origin } from "./meaning.js";
import { meaningsOf } from "./meanings-of.js";
import { valuesOfModules } from "./modules.js";

export function originOf(value: Node, source: Source): Origin | undefined {
  return valuesOfModules(meaningsOf(value, source), source).find((meaning) => meaning.kind === "package");
}

/** Whether the project's own code defines a value. No guess from a name may overrule that. */
export function isDefinedInSight(value: Node, source: Source): boolean {
  return valuesOfModules(meaningsOf(value, source), source).every(
    (meaning) => meaning.kind === "definition" && !/^(Call|Await)Expression /.test(meaning.id),
  );
}
