// What a task waits for: promises, other tasks, and time.
import type { TSESTree } from "@typescript-eslint/utils";
import {
  DEFERRED_MAKERS,
  HANDLER_FIELDS,
  MEETING_POINTS,
  POLLERS,
  PROMISE_WRAPPERS,
  RESOLVERS,
  SETTLERS,
  TIMERS,
} from "../../guesses/hazards.js";
import { changedBy } from "../../syntax/effects.js";
import {
  alternativesOf,
  asMethodCall,
  callTaking,
  lastName,
  literalProperty,
  pathOf,
  PROMISE_HANDLERS,
  rootOf,
  unwrap,
  type Call,
  type Node,
} from "../../syntax/expressions.js";
import { importOf } from "../../syntax/imports.js";
import { asLimitedMap } from "../../syntax/limited-maps.js";
import type { Source } from "../../syntax/source.js";
import { allNodes, ownSteps, returnedBy } from "../../syntax/traversal.js";
import { isFunction } from "../../syntax/tree.js";
import { asParameter, declaratorOf, globalMethod, valuesOf, variableOf, variablesIn } from "../../syntax/variables.js";
import { isNamedForPromises } from "../../work/running-items.js";
import type { Invocation } from "../locations/binding.js";
import { allocatedAt, ANY, CLOCK, GLOBALS, locationAt, symbolicValue } from "../locations/location.js";
import { pointsTo } from "../locations/points-to.js";
import { termsOf } from "../locations/symbolic-values.js";
import { readsClock } from "../locations/value-kinds.js";
import { recordCallback } from "./callbacks.js";
import { locationsAssigned } from "./changes.js";
import { LATE } from "./effect.js";
import { isUnused } from "./reads.js";
import type { Recording } from "./recording.js";
import { recordIo } from "./ticks.js";

export function recordWait(value: Node, at: Node, recording: Recording): void {
  const { source } = recording;
  for (const each of promisesIn(value, source)) {
    const isMeeting = each.type === "CallExpression" && MEETING_POINTS.test(pathOf(each.callee) ?? "");
    if (isMeeting) recording.flag("waits-for-sibling", at);
    recording.note("wait", pointsTo(each, source), at);
  }
}

/** The promises that a value is, or is combined from. */
function promisesIn(value: Node, source: Source): Node[] {
  const values = [unwrap(value)];
  const promises: Node[] = [];
  // Grows as it is read.
  for (const node of values) {
    const inner = combinedIn(node, source);
    if (inner) values.push(...inner.map(unwrap));
    else promises.push(node);
  }
  return promises;
}

function combinedIn(node: Node, source: Source): Node[] | undefined {
  if (node.type === "SpreadElement") return [node.argument];
  if (node.type === "ArrayExpression") return callTaking(node) ? node.elements.filter((element) => !!element) : [];
  if (node.type !== "CallExpression") return alternativesOf(node);
  if (globalMethod(node, "Promise", source)) return node.arguments;
  const callback = lastName(node.callee) === "map" ? node.arguments[0] : asLimitedMap(node)?.callback;
  return isFunction(callback) ? returnedBy(callback, source) : undefined;
}

/** Only its name shows that a value which is passed on is a promise. */
export function recordReturn(value: Node, recording: Recording): void {
  recordIo(value, recording);
  for (const each of alternativesOf(unwrap(value)) ?? [value]) {
    const node = unwrap(each);
    const isMeeting = node.type === "CallExpression" && MEETING_POINTS.test(pathOf(node.callee) ?? "");
    if (isMeeting || isNamedForPromises(node)) recordWait(node, node, recording);
  }
}

/** The calls that attach a handler to a promise, race it, or make one that others settle. */
export function recordPromiseUse(call: Invocation, isSeen: boolean, recording: Recording): void {
  const { source } = recording;
  const name = lastName(call.callee);
  const [first] = call.arguments;
  if (call.type === "NewExpression") return name === "Promise" && first ? recordParking(first, recording) : undefined;
  const receiver = asMethodCall(call)?.receiver;
  if (receiver && PROMISE_HANDLERS.has(name)) recordWait(receiver, call, recording);
  else if (/^(race|any)$/.test(globalMethod(call, "Promise", source) ?? "")) {
    recordWait(call, call, recording);
    for (const each of promisesIn(call, source)) recording.note("race", pointsTo(each, source), call);
  }
  if (isSeen) return;
  if (first && PROMISE_WRAPPERS.test(name)) recordWait(first, call, recording);
  else if (POLLERS.test(name)) recordPolling(call, recording);
  for (const each of call.arguments) if (isNamedForPromises(each)) recordWait(each, call, recording);
}

/** `waitUntil(() => ready)` */
function recordPolling(call: Call, recording: Recording): void {
  const condition = call.arguments.find(isFunction);
  const start = recording.entries.length;
  if (condition) recordCallback(condition, { values: [] }, LATE, recording);
  for (const entry of recording.entries.slice(start)) if (/^(read|test)$/.test(entry.kind)) entry.kind = "poll";
}

/** `new Promise((resolve) => waiting.push(resolve))`: other code decides when the task goes on. */
function recordParking(executor: Node, recording: Recording): void {
  const { source } = recording;
  const resolve = isFunction(executor) && executor.params[0] && variableOf(executor.params[0], source);
  if (!resolve) return;
  for (const step of ownSteps(executor, source)) {
    const store = changedBy(step);
    if (!store || HANDLER_FIELDS.test(lastName(store)) || !variablesIn(step, source).has(resolve)) continue;
    const isTimer = step.type === "AssignmentExpression" && unwrap(step.right).type === "CallExpression";
    const locations =
      step.type === "CallExpression" ? pointsTo(store, source, [ANY]) : locationsAssigned(store, source);
    if (!isTimer) recording.note("park", locations, step);
  }
}

/** `gate.resolve()`, or a call of a variable that holds some promise's `resolve`. */
export function recordSettling(callee: Node, at: Node, recording: Recording): void {
  const { source } = recording;
  const node = unwrap(callee);
  const variable = variableOf(node, source);
  if (node.type === "MemberExpression") {
    // To settle a promise gives no result, unlike `path.resolve()`.
    const settles = SETTLERS.test(lastName(node)) && (at === callee || isUnused(at)) && !importOf(rootOf(node), source);
    const locations = settles ? pointsTo(node.object, source).filter(({ root }) => root !== GLOBALS) : [];
    recording.note("settle", locations, at);
  } else if (variable && !asParameter(variable)) {
    const maker = declaratorOf(variable)?.init;
    const isDeferred = maker && "callee" in maker && DEFERRED_MAKERS.test(lastName(maker.callee));
    if (isDeferred || valuesOf(variable, source).some((value) => isResolver(value, source)))
      recording.note(
        "settle",
        [locationAt({ ...allocatedAt(variable.identifiers[0]!, source), valueKind: "resolver" })],
        at,
      );
  }
}

function isResolver(value: Node, source: Source): boolean {
  const variable = variableOf(value, source);
  const promise = variable && asParameter(variable) && callTaking(asParameter(variable)!.fn);
  return promise?.type === "NewExpression" && lastName(promise.callee) === "Promise";
}

export function recordDelay(call: Call, recording: Recording): void {
  const delay = literalProperty(call.arguments.at(-1), "delay") ?? delayOfTimer(call, recording.source);
  if (delay) recording.note("delay", [locationAt(CLOCK, [symbolicValue(termsOf(delay, recording.source))])], call);
}

function delayOfTimer(call: Call, source: Source): Node | undefined {
  const imported = unwrap(call.callee).type === "Identifier" ? importOf(call.callee, source) : undefined;
  const name = lastName(call.callee);
  if (!TIMERS.test(imported?.name ?? "") && !TIMERS.test(name) && imported?.module !== "delay") return undefined;
  if (name === "setTimeout" && call.arguments.length > 1 && !importOf(call.callee, source)) return call.arguments[1];
  return call.arguments.find((each) => !isFunction(each) && !RESOLVERS.test(lastName(each)));
}

/** `Date.now() > deadline` and `Date.now() - started > limit`. */
export function recordComparison(node: TSESTree.BinaryExpression, recording: Recording): void {
  const { source } = recording;
  if (!/^[<>]=?$/.test(node.operator) || !(readsClock(node.left) || readsClock(node.right))) return;
  const names = allNodes(node, source).filter((each) => each.type === "Identifier" && variableOf(each, source));
  recording.note(
    "race",
    names.flatMap((name) => pointsTo(name, source)),
    node,
  );
}
