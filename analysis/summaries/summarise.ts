// A summary is what callers need to know of a function or a value, wherever it is written.
import type { Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { nodeOf, type NodeAddress } from "./meaning.js";
import { meaningsOf } from "./meanings-of.js";
import { valuesOfModules } from "./modules.js";
import { summaryIn } from "./other-files.js";

export interface Summarised<Summary> {
  /** The summary of a node of this file. */
  of(definition: Node, source: Source): Summary;
  /**
   * A summary for each definition that an expression may stand for, in this file or another. A method has one more for
   * each subclass that overrides it, and `unknown` is among them where the expression may also be something else. There
   * are none where no definition is in sight.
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
  const at = (address: NodeAddress, source: Source): Summary => {
    const node = nodeOf(address, source);
    return node ? of(node, source) : unknown;
  };
  return {
    of,
    behind(expression, source) {
      const meanings = valuesOfModules(meaningsOf(expression, source), source);
      if (!meanings.some(({ kind }) => kind === "definition")) return [];
      return meanings.map((meaning) => {
        if (meaning.kind !== "definition") return unknown;
        return meaning.file === source.path ? at(meaning, source) : summaryIn(meaning, at, unknown, source);
      });
    },
  };
}
