// The code between the starts, such as a loop's conditions. After the fix it all runs before the first task.
import { isAssertionName, isAsyncName, PLAIN_METHODS } from "../guesses/fan-outs.js";
import { changedBy } from "../syntax/effects.js";
import { asMethodCall, lastName, pathOf, rootOf, type Call, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allSteps, ownSteps } from "../syntax/traversal.js";
import { isFunction, isPause } from "../syntax/tree.js";
import { isDeclaredIn, variableOf } from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";
import { isInMemory, isListMethod, isSynchronous } from "../work/no-work.js";
import type { ObstacleAt } from "../fan-out/fan-out.js";

/** What evaluating a node does. A function only comes into being. */
export function stepsOf(node: Node, source: Source): Node[] {
  return isFunction(node) ? [] : [node, ...ownSteps(node, source)];
}

/** The first change that some code makes to something that was there before it. */
export function findChange(code: Node, source: Source, steps = allSteps(code, source)): Node | undefined {
  return steps.find((step) => {
    const target = changedBy(step);
    const root = target && rootOf(target);
    const variable = root && variableOf(root, source);
    if (variable) return !isDeclaredIn(variable, code);
    return !!root && root.type !== "ArrayExpression" && root.type !== "NewExpression" && !isCopy(root);
  });
}

/** `rows.slice().sort()` changes only the copy. */
function isCopy(node: Node): boolean {
  return /^(slice|filter|map|concat|split|keys|values|entries|from)$/.test(asMethodCall(node)?.method ?? "");
}

export function obstacleInEager(code: Node, source: Source): ObstacleAt | undefined {
  const steps = stepsOf(code, source);
  const pause = steps.find(isPause);
  if (pause) return { obstacle: "pause", at: pause };
  const at = findChange(code, source) ?? steps.find((step) => effectsOf(step, source).throws);
  return at && { obstacle: "other-work", at };
}

/** Whether some code only works out a value. Any other may be the one that starts a task. */
export function onlyComputes(code: Node, source: Source): boolean {
  return stepsOf(code, source).every((step) => effectsOf(step, source).computes);
}

interface Effects {
  computes: boolean;
  throws: boolean;
}

const COMPUTES: Effects = { computes: true, throws: false };
const THROWS: Effects = { computes: false, throws: true };
const UNKNOWN: Effects = { computes: false, throws: false };

function together(all: Effects[]): Effects {
  return { computes: all.every(({ computes }) => computes), throws: all.some(({ throws }) => throws) };
}

const functionEffects = summarised(UNKNOWN, (fn, source): Effects => {
  if (!isFunction(fn) || fn.async || fn.generator) return UNKNOWN;
  return together(ownSteps(fn, source).map((step) => effectsOf(step, source)));
});

function effectsOf(step: Node, source: Source): Effects {
  if (step.type === "ThrowStatement") return THROWS;
  if (step.type === "ImportExpression" || step.type === "TaggedTemplateExpression") return UNKNOWN;
  if (step.type === "NewExpression")
    return /^(Date|URL\w*|Set|Map|RegExp|\w*Array|\w*Error)$/.test(lastName(step.callee)) ? COMPUTES : UNKNOWN;
  if (step.type !== "CallExpression") return COMPUTES;
  const path = pathOf(step.callee) ?? "";
  if (path === "JSON.parse" || isAssertionName(path)) return THROWS;
  const definitions = functionEffects.behind(step.callee, source);
  if (definitions.length > 0) return together(definitions);
  return isPlainCall(step, source) ? COMPUTES : UNKNOWN;
}

/** A call of a built-in or a package that gives no promise, and starts none. */
function isPlainCall(call: Call, source: Source): boolean {
  const method = asMethodCall(call);
  if (method?.method === "from" && call.arguments.length > 1 && lastName(method.receiver) === "Array") return false;
  if (method && (isListMethod(method, source) || PLAIN_METHODS.test(method.method))) return true;
  return isSynchronous(call.callee, source) || (isInMemory(call.callee, source) && !isAsyncName(lastName(call.callee)));
}
