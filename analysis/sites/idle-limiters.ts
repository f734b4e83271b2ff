// `limit(task)` for each item, where the limit is infinite or the task's work has started already.
import { LIMITER_FUNCTIONS, LIMITER_METHODS, LIMITER_OBJECTS } from "../guesses/limiters.js";
import { asMethodCall, lastName, unwrap, withWrappers, type Call, type Node } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { ancestorsInFunction, ancestorsOf, arrayIteratedBy, contains, isFunction, isLoop } from "../syntax/tree.js";
import { initializerOf, isDeclaredIn, listOfItem, variableOf } from "../syntax/variables.js";
import { limiterOfCall } from "../work/limiters.js";
import { runningItems } from "../work/running-items.js";
import { isPromise } from "../work/asynchrony.js";
import { composite, type Producer } from "../fan-out/fan-out.js";
import { findInfinity } from "./infinite-limit.js";
import { otherSite, type Site } from "../fan-out/site.js";
import { waitedValues } from "../fan-out/waited-values.js";
import { producersIn } from "./wrappers.js";

export function asIdleLimiter(call: Call, source: Source): Site | undefined {
  const task = call.arguments.map(unwrap).find(({ type }) => type !== "ObjectExpression");
  if (!task || arrayIteratedBy(task)) return undefined;
  const repeaters = repeatersAround(call);
  if (repeaters.length === 0 && !ancestorsInFunction(call).some(isLoop)) return undefined;
  if (!isFunction(task) && !LIMITER_FUNCTIONS.test(lastName(call.callee)) && !isQueued(call)) return undefined;
  const values = isFunction(task) ? waitedValues(task, source) : [task];
  if (values.length === 0 || !limiterOfCall(call, source)) return undefined;

  for (const value of values) {
    const mayHaveStarted = isFunction(task) || isPromise(value, source) || isItemOfPromises(value, source);
    const started = mayHaveStarted ? producersBehind(value, task, call, repeaters, source) : [];
    if (started.length > 0) return otherSite(call, task, composite(started, "started-work", locationOf(value, source)));
  }
  if (repeaters.length === 0 || !isFunction(task)) return undefined;
  const infinity =
    findInfinity(asMethodCall(call)?.receiver ?? call.callee, source) ?? findInfinity(call.callee, source);
  const producers = values.map((value): Producer => ({ kind: "push", call, value, repeaters }));
  return infinity && otherSite(call, task, composite(producers, "infinite-limit", infinity));
}

function isQueued(call: Call): boolean {
  const method = asMethodCall(call);
  return !!method && LIMITER_METHODS.test(method.method) && LIMITER_OBJECTS.test(lastName(method.receiver));
}

/** The loops and callbacks that make a call many times over without waiting for it. */
function repeatersAround(call: Call): Node[] {
  const repeaters: Node[] = [];
  let isAwaited = withWrappers(call).parent!.type === "AwaitExpression";
  for (const above of ancestorsOf(call)) {
    if (isFunction(above) && !arrayIteratedBy(above)) break;
    if (isFunction(above)) isAwaited = false;
    if (isFunction(above) || (isLoop(above) && !isAwaited)) repeaters.push(above);
  }
  return repeaters;
}

/** The list whose item a name is. */
function listOf(value: Node, source: Source): Node | undefined {
  if (value.type === "MemberExpression" && value.computed) return value.object;
  const variable = variableOf(value, source);
  return variable && listOfItem(variable);
}

function isItemOfPromises(value: Node, source: Source): boolean {
  const list = listOf(value, source);
  return !!list && runningItems(list, source) === "all";
}

/** What starts a value that a task waits for, where that happens once for each item and outside the task. */
function producersBehind(value: Node, task: Node, call: Call, repeaters: Node[], source: Source): Producer[] {
  const list = listOf(value, source);
  if (list) return producersIn(list, source);
  const variable = variableOf(value, source);
  const outermost = repeaters.at(-1);
  const start = variable ? initializerOf(variable) : value;
  if (!start || !outermost || (variable && !isDeclaredIn(variable, outermost))) return [];
  return isFunction(task) && contains(task, start) ? [] : [{ kind: "push", call, value: start, repeaters }];
}
