// Natively, a loop's conditions see what the tasks before them did as they started. In a task list they all run first.
import { findLoopConflict } from "../safety/loop-conflict.js";
import { asMethodCall, pathOf, rootOf, type Node } from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { allNodes, allSteps } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { variableOf } from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";
import { isInMemory, isSynchronous } from "../work/no-work.js";

/** The `eager` code whose value, or whose effect, may depend on which tasks have started. */
export function findDependence(eager: Node[], deferred: Node[], from: number, source: Source): Location | undefined {
  if (eager.length === 0) return undefined;
  const mentioned = new Set(deferred.flatMap((code) => allNodes(code, source).map(pathOf)));
  const question = eager
    .flatMap((code) => allSteps(code, source))
    .find((step) => mentioned.has(objectAsked(step, from, source) ?? "") && !isInSight(step, source));
  if (question) return locationOf(question, source);
  const clash = findLoopConflict(eager, deferred, source);
  return clash && (clash.other ?? clash.at);
}

/** `pool` in `pool.isFull()`, where it is shared between the rounds of the loop. */
function objectAsked(step: Node, from: number, source: Source): string | undefined {
  const receiver = step.type === "CallExpression" ? asMethodCall(step)?.receiver : undefined;
  const variable = receiver && variableOf(rootOf(receiver), source);
  return !receiver || variable?.identifiers.some(({ range }) => range[0] >= from) ? undefined : pathOf(receiver);
}

const functions = summarised(false, isFunction);

function isInSight(call: Node, source: Source): boolean {
  const { member } = asMethodCall(call)!;
  return isSynchronous(member, source) || isInMemory(member, source) || functions.behind(member, source).includes(true);
}
