// Limiters that a project writes by hand.
import { isNamedAsStoring } from "../guesses/limiters.js";
import { summarised } from "../summaries/summarise.js";
import { functionOf } from "../syntax/definitions.js";
import { asMethodCall, methodCallOn, pathOf, rootOf, type Node } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import { mentionsOf } from "../syntax/mentions.js";
import { cached, type Source } from "../syntax/source.js";
import { allNodes, allSteps, ownSteps } from "../syntax/traversal.js";
import { ownerOf, type FunctionNode } from "../syntax/tree.js";
import { isDeclaredIn, variableOf } from "../syntax/variables.js";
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
    ["<", "<=", ">", ">="].includes(node.operator) &&
    [node.left, node.right].some((side) => counts.has(pathOf(side)));
  const takers =
    counts.size > 0 ? mentionsOf(line, source).filter((each) => methodCallOn(each)?.method === "shift") : [];
  const isGuarded =
    takers.length > 0 && [executor, ...takers].some((each) => allNodes(ownerOf(each), source).some(isTest));
  if (!isGuarded) return undefined;
  return variable ? { madeAt: locationOf(variable.identifiers[0]!, source) } : { heldBy: "this" };
}

const slotCounts = cached((program: Node, source: Source): Set<string | undefined> => {
  const changed = (operator: string): (string | undefined)[] =>
    allSteps(program, source).flatMap((step) => {
      if (step.type === "UpdateExpression") return step.operator[0] === operator ? [pathOf(step.argument)] : [];
      return step.type === "AssignmentExpression" && step.operator === `${operator}=` ? [pathOf(step.left)] : [];
    });
  const lowered = new Set(changed("-"));
  return new Set(changed("+").filter((path) => path && lowered.has(path)));
});

/** Whether a function or a class has the means to make a caller wait for its turn. One without them limits nothing. */
export const canDelayCallers = summarised<boolean>(false, (definition, source): boolean =>
  allSteps(definition, source).some((step) => {
    if (step.type === "WhileStatement") return onlyWaits(step.body);
    if (step.type !== "CallExpression" && step.type !== "NewExpression") return false;
    const executor = step.type === "NewExpression" && step.arguments[0] && functionOf(step.arguments[0], source);
    return executor
      ? ownSteps(executor, source).some(stores)
      : canDelayCallers.behind(step.callee, source).includes(true);
  }),
);

/** The body of `while (active >= most) await sleep(10)`. */
function onlyWaits(body: Node): boolean {
  if (body.type === "BlockStatement") return body.body.every(onlyWaits);
  return body.type === "ExpressionStatement" && body.expression.type === "AwaitExpression";
}

function stores(step: Node): boolean {
  return step.type === "AssignmentExpression" || isNamedAsStoring(asMethodCall(step)?.method ?? "");
}
