import type { TSESTree } from "@typescript-eslint/utils";
import { producersOf, type Producer } from "../fan-out/fan-out.js";
import { findFanOut } from "../fan-out/find-fan-out.js";
import { isNeverPromise, neverReturnsPromise } from "../reading/checker.js";
import { append, definitionOf, functionOf } from "../reading/definitions.js";
import {
  alternativesOf,
  asMethodCall,
  PROMISE_HANDLERS,
  rootOf,
  unwrap,
  withWrappers,
  type Call,
  type MethodCall,
  type Node,
} from "../reading/expressions.js";
import { cached, following, type Source } from "../reading/source.js";
import { ownSteps, returnedBy } from "../reading/traversal.js";
import { ancestorsInFunction, contains, isFunction, isLoop, ownerOf, type FunctionNode } from "../reading/tree.js";
import { globalMethod, isDeclaredIn, isGlobal, reassignmentsOf, valuesOf, variableOf } from "../reading/variables.js";
import { limiterIn, limiterOfCall } from "./limiters.js";
import { isSynchronous, readsStoredValue, startsNothing } from "./no-work.js";
import { isNamedForPromises } from "./running-items.js";

/** What it costs to evaluate something that the fan-out then waits for. */
export type Work =
  | { kind: "none" }
  | { kind: "limited"; madeAt?: Node }
  | { kind: "starts" }
  /** A callee that cannot be seen is taken to start independent work. */
  | { kind: "unknown" };

const NONE: Work = { kind: "none" };
const STARTS: Work = { kind: "starts" };
const UNKNOWN: Work = { kind: "unknown" };

export function isUnlimited({ kind }: Work): boolean {
  return kind === "starts" || kind === "unknown";
}

function heaviest(works: Work[]): Work {
  return works.find(isUnlimited) ?? works.find(({ kind }) => kind === "limited") ?? NONE;
}

/** A limiter that is made inside `scope` is made again for each task. */
function leaving(scope: Node | undefined, work: Work): Work {
  return scope && work.kind === "limited" && work.madeAt && contains(scope, work.madeAt) ? STARTS : work;
}

/** Does each task of a producer start work that nothing limits? */
export function workOfProducer(producer: Producer, source: Source): Work {
  if (producer.kind !== "push") return workOfCallback(producer.callback, source);
  const { repeaters, value } = producer;
  const turnsIn = (code: Node | undefined): Node[] =>
    code ? awaitedIn(code, source).filter((wait) => workOf(wait, source).kind === "limited") : [];
  // Where the push is in a helper, the loop that calls it may be the one to wait.
  const callingLoop = repeaters.find((loop) => !contains(loop, value));
  const [turn] = turnsIn(callingLoop);
  const values = turn ? [turn] : [...turnsIn(callingLoop ? ownerOf(value) : repeaters[0]), value];
  return leaving(repeaters.at(-1), inSequence(values, source));
}

function workOfCallback(callback: Node, source: Source): Work {
  const limiter = limiterIn(callback, source);
  if (limiter || isWrappedInLimiter(callback, source)) return { kind: "limited" };
  if (neverReturnsPromise(callback, source)) return NONE;
  const fn = functionOf(callback, source);
  if (fn) return fn.generator ? NONE : workOfFunction(fn, source);
  const isNothing = unwrap(callback).type === "Literal" || isGlobal(callback, "undefined", source);
  return isNothing || isSynchronous(callback, source) ? NONE : UNKNOWN;
}

/** `guard(get)`, where `guard` is in the file and returns a function that passes through a limiter. */
function isWrappedInLimiter(fn: Node, source: Source): boolean {
  const made = definitionOf(fn, source);
  const maker = made.type === "CallExpression" ? functionOf(made.callee, source) : undefined;
  const results = maker ? returnedBy(maker, source).map((value) => functionOf(value, source)) : [];
  return results.length > 0 && results.every((each) => each && workOfFunction(each, source).kind === "limited");
}

function awaitedIn(root: Node, source: Source): Node[] {
  return ownSteps(root, source).flatMap((node) => {
    if (node.type === "ForOfStatement") return node.await ? [node.right] : [];
    return (node.type === "AwaitExpression" || node.type === "YieldExpression") && node.argument ? [node.argument] : [];
  });
}

const workOfFunction: (fn: FunctionNode, source: Source) => Work = following(
  (): Work => UNKNOWN,
  (fn: FunctionNode, source) => leaving(fn, inSequence([...awaitedIn(fn, source), ...returnedBy(fn, source)], source)),
);

/** Work that comes after a wait for a limiter goes at that limiter's pace. */
function inSequence(values: Node[], source: Source): Work {
  const paced: Node[] = [];
  const works = values
    .toSorted((left, right) => left.range[1] - right.range[1])
    .map((value) => {
      if (paced.some((region) => contains(region, value))) return NONE;
      const isStream = value.parent?.type === "ForOfStatement";
      const work = isStream ? STARTS : workOf(value, source);
      if (work.kind === "limited" && /^(Await|Yield)Expression$/.test(value.parent!.type))
        paced.push(branchAround(value));
      return work;
    });
  return heaviest(works);
}

/** The code that is sure to have passed a node, if it comes after it. */
function branchAround(node: Node): Node {
  let branch = node;
  for (const above of ancestorsInFunction(node)) {
    const isFork = /^(IfStatement|ConditionalExpression|LogicalExpression|SwitchStatement)$/.test(above.type);
    if (isFork || isLoop(above) || branch.type === "CatchClause") break;
    branch = above;
  }
  return branch;
}

const workOf: (value: Node, source: Source) => Work = following(
  (): Work => UNKNOWN,
  (wrapped: Node, source) => {
    const node = unwrap(wrapped);
    const all = (values: (Node | null)[]): Work =>
      heaviest(values.map((value) => (value ? workOf(value, source) : NONE)));
    switch (node.type) {
      case "CallExpression":
        return workOfCall(node, source);
      case "NewExpression":
        return workOfNew(node, source);
      case "ImportExpression":
      case "TaggedTemplateExpression":
        return STARTS;
      case "Identifier": {
        const variable = variableOf(node, source);
        const scope = ancestorsInFunction(node).findLast(isLoop) ?? ownerOf(node);
        const isLocal = variable && isDeclaredIn(variable, isFunction(ownerOf(node)) ? ownerOf(node) : scope);
        return isLocal ? all(valuesOf(variable, source)) : NONE;
      }
      case "MemberExpression":
        return workOfProperty(node, source);
      case "AssignmentExpression":
        return workOf(node.right, source);
      case "ArrayExpression":
        return all(node.elements);
      case "SpreadElement":
        return workOf(node.argument, source);
      case "LogicalExpression": {
        // In `cache.get(key) ?? limit(task)` the left side is a look-up.
        const right = workOf(node.right, source);
        return right.kind === "limited" || node.operator === "&&"
          ? right
          : heaviest([workOf(node.left, source), right]);
      }
      default:
        return all(alternativesOf(node) ?? []);
    }
  },
);

function workOfProperty(member: TSESTree.MemberExpression, source: Source): Work {
  // `upload(file).promise`, but not `fileOf(id).name`, which nothing waits for.
  const isPromise = isAwaited(member) || isNamedForPromises(member);
  // `cache[id] ??= load(id); await cache[id];`
  const stored = isFunction(ownerOf(member))
    ? assignmentsIn(ownerOf(member), source).get(source.code.getText(member))
    : [];
  return heaviest([...(isPromise ? [member.object] : []), ...(stored ?? [])].map((value) => workOf(value, source)));
}

/** The values that a function assigns, by the text of their target. */
const assignmentsIn = cached((fn: Node, source: Source): Map<string, Node[]> => {
  const values = new Map<string, Node[]>();
  for (const node of ownSteps(fn, source)) {
    if (node.type === "AssignmentExpression") append(values, source.code.getText(node.left), node.right);
  }
  return values;
});

function isAwaited(node: Node): boolean {
  return withWrappers(node).parent?.type === "AwaitExpression";
}

function workOfNew(node: Node & { callee: Node; arguments: Node[] }, source: Source): Work {
  if (!/promise$/i.test(source.code.getText(node.callee))) return isAwaited(node) ? UNKNOWN : NONE;
  const executor = node.arguments[0] && functionOf(node.arguments[0], source);
  if (!executor) return UNKNOWN;
  if (startsNothing(executor, source)) return NONE;
  // `new Promise((resolve) => queue.push(job, resolve))`
  const calls = ownSteps(executor, source).filter((each): each is Call => each.type === "CallExpression");
  const limiter = calls[0] && limiterOfCall(calls[0], source);
  return limiter ? { kind: "limited", ...limiter } : STARTS;
}

function workOfCall(call: Call, source: Source): Work {
  const methodCall = asMethodCall(call);
  if (methodCall && PROMISE_HANDLERS.has(methodCall.method)) return workOfHandlers(methodCall, source);
  const limiter = limiterOfCall(call, source);
  if (limiter) return { kind: "limited", ...limiter };
  if (isWrappedInLimiter(call.callee, source)) return { kind: "limited", madeAt: definitionOf(call.callee, source) };
  const [first] = call.arguments;
  const promiseMethod = globalMethod(call, "Promise", source);
  if (promiseMethod && promiseMethod !== "try")
    return first && promiseMethod !== "reject" ? workOfList(first, source) : NONE;
  if (methodCall?.method === "map" && first && call.arguments.length === 1) return workOfCallback(first, source);
  if (isNeverPromise(call, source) || readsStoredValue(call, source)) return NONE;
  const helper = functionOf(call.callee, source);
  if (helper) return workOfHelper(helper, call, source);
  if (isSynchronous(call.callee, source) && !isAwaited(call)) return NONE;
  return workOfWrapper(call, source);
}

function workOfList(list: Node, source: Source): Work {
  const producers = producersOf(findFanOut(list, source));
  return heaviest([workOf(list, source), ...producers.map((producer) => workOfProducer(producer, source))]);
}

function workOfHelper(helper: FunctionNode, call: Call, source: Source): Work {
  const work = workOfFunction(helper, source);
  if (work.kind !== "none") return work.kind === "limited" ? work : workOfWrapper(call, source);
  if (unwrap(call.callee) === helper) return work;
  // A named helper that makes a promise is a unit of work, however little it does today.
  const makesPromise =
    helper.async || returnedBy(helper, source).some((value) => globalMethod(value, "Promise", source));
  const passesOn = call.arguments.map((argument) =>
    returnsArgument(helper, source) ? workOf(argument, source) : NONE,
  );
  return makesPromise && !ownSteps(helper, source).some((node) => node.type === "AwaitExpression")
    ? STARTS
    : heaviest(passesOn);
}

/** `track(promise)` and `settle(promise)` hand back, or wait for, the work that they are given. */
function returnsArgument(helper: FunctionNode, source: Source): boolean {
  return (
    helper.async || returnedBy(helper, source).some((value) => /^(Identifier|CallExpression)$/.test(unwrap(value).type))
  );
}

/** `retry(() => limit(task))` is as limited as the function that it is given. */
function workOfWrapper(call: Call, source: Source): Work {
  const inner = call.arguments.map((argument) => {
    if (isFunction(argument)) return workOfFunction(argument, source);
    return unwrap(argument).type === "CallExpression" ? workOf(argument, source) : NONE;
  });
  const work = heaviest(inner);
  return work.kind === "limited" ? work : UNKNOWN;
}

function workOfHandlers({ call, receiver, method }: MethodCall, source: Source): Work {
  const before = workOf(receiver, source);
  if (before.kind !== "none" || method !== "then" || !call.arguments[0]) return before;
  let base = unwrap(receiver);
  for (let link = asMethodCall(base); link && PROMISE_HANDLERS.has(link.method); link = asMethodCall(base))
    base = unwrap(link.receiver);
  if (isOwnPromise(base, source)) return NONE;
  // `last = last.then(task)` runs one task at a time.
  const variable = variableOf(base, source);
  if (variable && reassignmentsOf(variable, source).some((write) => contains(ownerOf(call), write)))
    return { kind: "limited" };
  return workOfCallback(call.arguments[0], source);
}

/** Whether each task has a promise of its own here. Its handlers then run as those settle, not all at once. */
function isOwnPromise(base: Node, source: Source): boolean {
  const node = definitionOf(base, source);
  if (node.type === "CallExpression") return readsStoredValue(node, source);
  const variable = variableOf(rootOf(node), source);
  return (node.type === "MemberExpression" && node.computed) || (!!variable && isDeclaredIn(variable, ownerOf(base)));
}
