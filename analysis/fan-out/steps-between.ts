import { isEffect, isInert } from "../syntax/effects.js";
import { callTaking, memberOn, methodCallOn, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allNodes, ownSteps } from "../syntax/traversal.js";
import { contains, countBefore, isFunction, ownerOf, siblingsOf, statementOf } from "../syntax/tree.js";
import {
  isDeclaredIn,
  isReference,
  reassignmentsOf,
  variableOf,
  variablesIn,
  type Variable,
} from "../syntax/variables.js";

/** Parents that always evaluate the child, once. */
const STRAIGHT_PARENTS =
  /^(Await|Array|Object|Call|Member|Assignment|Unary|Chain|Yield|TSAs|TSNonNull|TSSatisfies)Expression$|^(Variable(Declarator|Declaration)|(Return|Expression)Statement|Property|SpreadElement|Export\w+Declaration)$/;

/** What runs after `start`, a declarator or a loop, and before the site that takes `use`. */
export function stepsBetween(start: Node, use: Node, source: Source): "none" | "enters-try" | "work" {
  const first = statementOf(start);
  const site = callTaking(use)!;
  const own = statementOf(site);
  const attempt = own.parent?.parent;
  const opensTry = attempt?.type === "TryStatement" && attempt.block.body[0] === own && own.parent !== first.parent;
  const last = opensTry ? attempt : own;
  const isWholeStatement = first === start || (first.type === "VariableDeclaration" && first.declarations.length === 1);
  if (!isWholeStatement || last.parent !== first.parent || last.range[0] < first.range[1]) return "work";

  const statements = siblingsOf(first)!;
  for (let index = countBefore(statements, first.range[1]); statements[index] !== last; index++) {
    if (!isInert(statements[index]!, source) || readsChangingState(statements[index]!, start, source)) return "work";
  }
  if (!runsFirst(site, own, source)) return "work";
  return opensTry ? "enters-try" : "none";
}

/** `const started = count` sees what the callbacks have done so far, if they can reach `count`. */
function readsChangingState(statement: Node, start: Node, source: Source): boolean {
  if (statement.type !== "VariableDeclaration") return false;
  const owner = ownerOf(start);
  return allNodes(statement, source).some((name) => {
    const variable = isReference(name) ? variableOf(name, source) : undefined;
    if (!variable || isDeclaredIn(variable, statement)) return false;
    if (variablesIn(start, source).has(variable) && !isOnlyMapped(variable, start, source)) return true;
    // A helper that the callbacks call can reach these.
    const isOutside = !isFunction(owner) || !isDeclaredIn(variable, owner);
    const isLive = !!memberOn(name) || variable.defs[0]?.type === "ImportBinding";
    return (isOutside && isLive) || reassignmentsOf(variable, source).some((write) => ownerOf(write) !== owner);
  });
}

/** `ids` in `ids.map(callback)`, where the callback does not mention it. */
function isOnlyMapped(variable: Variable, start: Node, source: Source): boolean {
  const mentions = allNodes(start, source).filter((node) => isReference(node) && node.name === variable.name);
  return mentions.length === 1 && methodCallOn(mentions[0]!)?.method === "map";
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
