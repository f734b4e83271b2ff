// What a call takes.
import type { TSESTree } from "@typescript-eslint/utils";
import { producersOf } from "../fan-out/fan-out.js";
import { findFanOut } from "../fan-out/find-fan-out.js";
import { isNamedAsPromiseClass } from "../guesses/work.js";
import { isNeverPromise, neverReturnsPromise } from "../syntax/checker.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import {
  asMethodCall,
  PROMISE_HANDLERS,
  rootOf,
  unwrap,
  type Call,
  type MethodCall,
  type Node,
} from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { contains, isFunction, ownerOf } from "../syntax/tree.js";
import { globalMethod, isDeclaredIn, isGlobal, reassignmentsOf, variableOf } from "../syntax/variables.js";
import { calleeBehind, type Callee } from "./callee.js";
import { limiterHeldBy, limiterIn, limiterOfCall, limitsOneCall } from "./limiters.js";
import {
  isInMemory,
  isListMethod,
  isSleep,
  isSynchronous,
  readsStoredValue,
  valuesStoredFor,
  workOfIdleExecutor,
} from "./no-work.js";
import { waitsForSlot } from "./own-semaphore.js";
import { tracedResourceOf } from "./resource-use.js";
import { isAwaited, workOf, workOfFunction, workOfProducer } from "./started-work.js";
import { heaviest, heaviestOf, limitedBy, NONE, SLEEPS, STARTS, type Work } from "./work.js";

/** What a function takes that is called with each item. */
export function workOfCallback(callback: Node, source: Source): Work {
  if (neverReturnsPromise(callback, source)) return NONE;
  const node = unwrap(callback);
  if (isFunction(node)) return node.generator ? NONE : forEachItem(workOfFunction(node, source));
  if (limiterIn(node, source)) return limitedBy({});
  const callee = calleeBehind(node, source);
  if (callee) return forEachItem(callee.work);
  const isNothing = node.type === "Literal" || isGlobal(node, "undefined", source);
  return isNothing || isSynchronous(node, source) || isInMemory(node, source) ? NONE : STARTS;
}

/** A lock that each item brings with it, as in `file.mutex.runExclusive()`, is not shared between items. */
function forEachItem(work: Work): Work {
  return work.kind === "limited" && typeof work.heldBy === "number" ? STARTS : work;
}

export function workOfNew(node: TSESTree.NewExpression, source: Source): Work {
  if (!isNamedAsPromiseClass(source.code.getText(node.callee))) return isAwaited(node) ? STARTS : NONE;
  const executor = node.arguments[0] && functionOf(node.arguments[0], source);
  if (!executor) return STARTS;
  const semaphore = waitsForSlot(executor, source);
  if (semaphore) return limitedBy(semaphore);
  return workOfIdleExecutor(executor, source) ?? STARTS;
}

export function workOfCall(call: Call, source: Source): Work {
  const methodCall = asMethodCall(call);
  if (methodCall && PROMISE_HANDLERS.has(methodCall.method)) return workOfHandlers(methodCall, source);
  const [first] = call.arguments;
  const promiseMethod = globalMethod(call, "Promise", source);
  if (promiseMethod && promiseMethod !== "try")
    return first && promiseMethod !== "reject" ? workOfList(first, source) : NONE;
  if (methodCall?.method === "map" && first && call.arguments.length === 1) return workOfCallback(first, source);
  if (limitsOneCall(call, source)) return workUnderOwnLimit(call, source);
  const limiter = limiterOfCall(call, source);
  if (limiter) return limitedBy(limiter);
  if (isNeverPromise(call, source)) return NONE;
  const stored = valuesStoredFor(call, source);
  if (stored) return heaviestOf(stored, (value) => workOf(value, source));
  const callee = calleeBehind(call.callee, source);
  if (callee) return workOfSeen(callee, call, source);
  if (!isAwaited(call) && isSynchronous(call.callee, source)) return NONE;
  if (methodCall && isListMethod(methodCall, source)) return workOfReceiver(methodCall, source);
  if (isInMemory(call.callee, source)) return NONE;
  if (isSleep(call, source)) return SLEEPS;
  return workOfWrapper(call, source);
}

function workOfList(list: Node, source: Source): Work {
  const producers = producersOf(findFanOut(list, source));
  if (producers.length === 0) return workOf(list, source);
  const literal = definitionOf(list, source);
  const others = literal.type === "ArrayExpression" ? workOf(list, source) : NONE;
  return heaviest([others, heaviestOf(producers, (producer) => workOfProducer(producer, source))]);
}

/** `ids.map(load).filter(Boolean)` holds what `map` started. */
function workOfReceiver({ receiver }: MethodCall, source: Source): Work {
  const { type } = unwrap(receiver);
  return type === "CallExpression" || type === "ArrayExpression" ? workOf(receiver, source) : NONE;
}

/** `mapLimit(items, 16, task)` is as limited as its task is. A budget is no more: each call runs in its caller's slot. */
function workUnderOwnLimit(call: Call, source: Source): Work {
  const [, ...others] = call.arguments;
  const limiter = others[0] && !isFunction(others[0]) ? limiterIn(others[0], source) : undefined;
  if (limiter && others.length > 1) return limitedBy(limiter);
  const task = others.find((argument) => isFunction(argument) || calleeBehind(argument, source));
  return task ? workOfCallback(task, source) : STARTS;
}

function workOfSeen({ work, passesOn }: Callee, call: Call, source: Source): Work {
  if (work.kind === "limited") {
    // `guard(load)(id)` makes its limiter on the spot.
    const made = definitionOf(call.callee, source);
    if (made.type === "CallExpression") return limitedBy({ madeAt: locationOf(made, source) });
    const receiver = asMethodCall(call)?.receiver;
    // `createClient().get(url)`, where the limiter lives in that factory's call.
    if (work.madeAt && receiver && definitionOf(receiver, source).type === "CallExpression")
      return limitedBy(limiterHeldBy(receiver, source));
    const holder = work.heldBy === "this" ? receiver : call.arguments[work.heldBy ?? -1];
    return work.heldBy === undefined ? work : limitedBy(holder ? limiterHeldBy(holder, source) : {});
  }
  if (work.kind === "starts") return workOfWrapper(call, source);
  return passesOn ? heaviest([work, heaviestOf(call.arguments, (argument) => workOf(argument, source))]) : work;
}

/** `retry(() => limit(task))` is as limited as the function that it is given. */
function workOfWrapper(call: Call, source: Source): Work {
  const given = heaviestOf(call.arguments, (argument) => {
    if (isFunction(argument)) return workOfFunction(argument, source);
    return unwrap(argument).type === "CallExpression" && !tracedResourceOf(call.callee, source)
      ? workOf(argument, source)
      : NONE;
  });
  if (given.kind !== "limited") return STARTS;
  return typeof given.heldBy === "number" ? limitedBy({}) : given;
}

function workOfHandlers({ call, receiver, method }: MethodCall, source: Source): Work {
  const before = workOf(receiver, source);
  const [handler] = call.arguments;
  if ((before.kind !== "none" && before.kind !== "sleeps") || method !== "then" || !handler) return before;
  let base = unwrap(receiver);
  for (let link = asMethodCall(base); link && PROMISE_HANDLERS.has(link.method); link = asMethodCall(base))
    base = unwrap(link.receiver);
  if (before.kind === "none" && isOwnPromise(base, source)) return NONE;
  // `last = last.then(task)` runs one task at a time.
  const variable = variableOf(base, source);
  if (variable && reassignmentsOf(variable, source).some((write) => contains(ownerOf(call), write)))
    return limitedBy({ madeAt: locationOf(variable.identifiers[0]!, source) });
  return heaviest([before, workOfCallback(handler, source)]);
}

/** Whether each task has a promise of its own here. Its handlers then run as those settle, not all at once. */
function isOwnPromise(base: Node, source: Source): boolean {
  const node = definitionOf(base, source);
  if (node.type === "CallExpression") return readsStoredValue(node, source);
  const variable = variableOf(rootOf(node), source);
  const isItem = !!variable && isDeclaredIn(variable, ownerOf(base)) && reassignmentsOf(variable, source).length === 0;
  return (node.type === "MemberExpression" && node.computed) || isItem;
}
