// How far is a task followed? All that it calls may matter, and that is most of an application.
import type { Summarised } from "../summaries/summarise.js";
import { definitionOf } from "../syntax/definitions.js";
import type { Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";

/** From a file with fewer hops left than this, calls lead on to other files only if it is short. */
const MIN_HOPS_LEFT = 5;
const SHORT_FILE = 3000;

export function mayReadOn({ hopsLeft, code }: Source): boolean {
  return hopsLeft >= MIN_HOPS_LEFT || (hopsLeft > 0 && code.text.length < SHORT_FILE);
}

/** `summaries.behind`, within that depth. */
export function withinDepth<Summary>(summaries: Summarised<Summary>, expression: Node, source: Source): Summary[] {
  if (mayReadOn(source)) return summaries.behind(expression, source);
  const definition = definitionOf(expression, source);
  return /^(Identifier|MemberExpression|ThisExpression)$/.test(definition.type)
    ? []
    : [summaries.of(definition, source)];
}
