import { asMethodCall, methodCallOn, pathOf, rootOf, type Node } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import { cached, type Source } from "../syntax/source.js";
import { allNodes, allSteps, ownSteps } from "../syntax/traversal.js";
import { ownerOf, type FunctionNode } from "../syntax/tree.js";
import { isDeclaredIn, variableOf } from "../syntax/variables.js";
import { mentionsOf } from "../syntax/mentions.js";
import type { Limiter } from "./work.js";

/**
 * A semaphore or a queue written by hand: the promise's executor joins a shared list, and the function around it, or one
 * that takes from the list, tests a count that the file both raises and lowers.
 */
export function waitsForSlot(executor: FunctionNode, source: Source): Limiter | undefined {
  const line = ownSteps(executor, source)
    .map(asMethodCall)
    .find((call) => call?.method === "push")?.receiver;
  const variable = line && variableOf(rootOf(line), source);
  if (!line || (variable && isDeclaredIn(variable, executor))) return undefined;
  const counts = slotCounts(source.code.ast, source);
  const isTest = (node: Node): boolean =>
    node.type === "BinaryExpression" &&
    /^[<>]=?$/.test(node.operator) &&
    [node.left, node.right].some((side) => counts.has(pathOf(side)));
  const takers =
    counts.size > 0 ? mentionsOf(line, source).filter((each) => methodCallOn(each)?.method === "shift") : [];
  const isGuarded =
    takers.length > 0 && [executor, ...takers].some((each) => allNodes(ownerOf(each), source).some(isTest));
  if (!isGuarded) return undefined;
  return variable ? { madeAt: locationOf(variable.identifiers[0]!, source) } : { heldBy: "this" };
}

const slotCounts = cached((program: Node, source: Source): Set<string | undefined> => {
  const changed = (sign: string): (string | undefined)[] =>
    allSteps(program, source).flatMap((step) => {
      if (step.type === "UpdateExpression") return step.operator[0] === sign ? [pathOf(step.argument)] : [];
      return step.type === "AssignmentExpression" && step.operator === `${sign}=` ? [pathOf(step.left)] : [];
    });
  const lowered = new Set(changed("-"));
  return new Set(changed("+").filter((path) => path && lowered.has(path)));
});
