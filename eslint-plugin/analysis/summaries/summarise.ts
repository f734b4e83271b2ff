// A summary is what callers need to know of a function or a value, wherever it is written.
import { definitionOf, functionOf } from "../reading/definitions.js";
import type { Node } from "../reading/expressions.js";
import { following, type Source } from "../reading/source.js";

export interface Summarised<Summary> {
  /** The summary of a node of this file. */
  of(definition: Node, source: Source): Summary;
  /**
   * A summary for each definition that an expression may stand for, in this file or another. A method has one more for
   * each subclass that overrides it. There are none where no definition is in sight.
   */
  behind(expression: Node, source: Source): Summary[];
}

/**
 * `summarise` gets a definition (a function, a class, an enum, or the expression that gives a name its value) and that
 * definition's own file. What it returns must be plain data, with a `Location` where it would hold a node. `unknown`
 * stands in for a summary that is part of a cycle, or too deep.
 */
export function summarised<Summary>(
  unknown: Summary,
  summarise: (definition: Node, source: Source) => Summary,
): Summarised<Summary> {
  const of = following<Node, Summary>(() => unknown, summarise);
  return {
    of,
    behind(expression, source) {
      const definition = functionOf(expression, source) ?? definitionOf(expression, source);
      return /^(Identifier|MemberExpression|ThisExpression)$/.test(definition.type) ? [] : [of(definition, source)];
    },
  };
}
