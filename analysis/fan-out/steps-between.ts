import { isEffect } from "../syntax/effects.js";
import { callTaking, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import { contains, countBefore, siblingsOf, statementOf } from "../syntax/tree.js";

/** Parents that always evaluate the child, once. */
const STRAIGHT_PARENTS =
  /^(Await|Array|Object|Call|Member|Assignment|Unary|Chain|Yield|TSAs|TSNonNull|TSSatisfies)Expression$|^(Variable(Declarator|Declaration)|(Return|Expression)Statement|Property|SpreadElement|Export\w+Declaration)$/;

/** Whether nothing runs after `start`, a declarator or a loop, and before the site that takes `use`. */
export function leadsStraightTo(start: Node, use: Node, source: Source): boolean {
  const first = statementOf(start);
  const site = callTaking(use)!;
  const last = statementOf(site);
  const isWholeStatement = first === start || (first.type === "VariableDeclaration" && first.declarations.length === 1);
  const statements = siblingsOf(first) ?? [];
  const isNext = statements[countBefore(statements, first.range[1])] === last;
  return isWholeStatement && isNext && runsFirst(site, last, source);
}

/** Whether a statement always gets to a site, and does nothing before it. */
export function runsFirst(site: Node, statement: Node, source: Source): boolean {
  for (let node = site; node !== statement; node = node.parent!) {
    const parent = node.parent!;
    const isConditional =
      (parent.type === "AssignmentExpression" && parent.operator !== "=") ||
      ("optional" in parent && parent.optional && parent.range[0] < node.range[0]);
    const isHead =
      (parent.type === "ForOfStatement" && parent.right === node) ||
      (parent.type === "IfStatement" && parent.test === node);
    if (!(isHead || STRAIGHT_PARENTS.test(parent.type)) || isConditional) return false;
  }
  return !ownSteps(statement, source).some(
    (node) => isEffect(node) && node.range[0] < site.range[0] && !contains(node, site),
  );
}
