// When does a function run that is passed to a call?
import { ERROR_PARAMETERS, GENERATOR_RUNNERS, LATER_CALLS, LISTENING_METHODS } from "../../guesses/hazards.js";
import { functionOf } from "../../syntax/definitions.js";
import { asMethodCall, keyName, lastName, PROMISE_HANDLERS, unwrap, type Node } from "../../syntax/expressions.js";
import type { LimitedMap } from "../../syntax/limited-maps.js";
import type { Source } from "../../syntax/source.js";
import { isFunction } from "../../syntax/tree.js";
import { globalMethod } from "../../syntax/variables.js";
import type { Value } from "../locations/assignments.js";
import {
  argumentsOf,
  bind,
  bindingOfCall,
  receiverOf,
  valueOf,
  type Arguments,
  type Invocation,
} from "../locations/binding.js";
import { entriesOf } from "../locations/points-to.js";
import { recordCallee } from "./calls.js";
import { summariesOrCandidates } from "./candidates.js";
import { ITERATING } from "./collections.js";
import { EARLY, LATE, NEVER, type Effect, type EffectSummary, type Phase } from "./effect.js";
import { isListedTask } from "./listed-tasks.js";
import { isWaitedFor } from "./listeners.js";
import { recordEntries } from "./reads.js";
import type { Recording } from "./recording.js";
import { recordSettling } from "./waits.js";

export function recordCallbacks(call: Invocation, callees: EffectSummary[], recording: Recording): void {
  const { source, phase: now } = recording;
  const known = callees.length === 0 ? knownUse(call, now, source) : undefined;
  for (const [slot, argument] of call.arguments.entries()) {
    const node = unwrap(argument);
    const members = node.type === "ObjectExpression" ? node.properties : [];
    const candidates = [
      { fn: node, key: undefined },
      ...members.flatMap((each) => (each.type === "Property" ? [{ fn: each.value, key: keyName(each) }] : [])),
    ];
    for (const { fn, key } of candidates) {
      const calls = callees.flatMap((callee) => callsOfParameter(callee, slot, key));
      const called = calls.reduce((all, { phase }) => all | (phase & LATE) | (phase & EARLY ? now : NEVER), NEVER);
      const isCallback = called !== NEVER || (known && !key) || mayBeCallback(fn, source);
      if (!isCallback || fn.type === "Literal" || (isFunction(fn) && isListedTask(fn, source))) continue;
      const phase = known?.phase ?? (called || (takesError(fn) ? LATE : now | LATE));
      if (known) recordSettling(fn, fn, recording);
      const values = known?.values ?? (calls[0] ? passedBy(callees[0]!, calls[0], call, source) : []);
      const branches = known && mayNeverRun(call, source) ? 1 : 0;
      recording.branches += branches;
      recordCallback(fn, { values }, phase, recording);
      recording.branches -= branches;
    }
  }
}

/** It does what `Promise.all(items.map(callback))` does. Its tasks may start later, but nothing promises that. */
export function recordLimitedMap({ call, items, callback }: LimitedMap, recording: Recording): void {
  recordEntries(items, call, recording);
  recordCallback(callback, { values: [entriesOf(items), undefined, valueOf(items)] }, recording.phase, recording);
}

/** The handler of a failure, or of an event that nothing waits for. */
function mayNeverRun(call: Invocation, source: Source): boolean {
  const name = lastName(call.callee);
  return name === "catch" || (LISTENING_METHODS.test(name) && !isWaitedFor(call, source));
}

export function recordCallback(fn: Node, { values }: Arguments, phase: Phase, recording: Recording): void {
  const given = withBoundArguments(fn, values);
  for (const summary of summariesOrCandidates(withoutBind(fn), recording.source))
    recordCallee(summary, given, fn, recording, phase);
}

export function withoutBind(fn: Node): Node {
  const bound = asMethodCall(fn);
  return bound?.method === "bind" ? bound.receiver : fn;
}

export function withBoundArguments(fn: Node, values: Arguments["values"]): Arguments {
  const bound = withoutBind(fn) === fn ? [] : asMethodCall(fn)!.call.arguments.slice(1);
  return { values: [...bound.map(valueOf), ...values], receiver: receiverOf(fn) };
}

function mayBeCallback(node: Node, source: Source): boolean {
  return withoutBind(node) !== node || !!functionOf(node, source);
}

/** `(error, data) => {}` is called when the work is over. */
function takesError(fn: Node): boolean {
  return isFunction(fn) && !!fn.params[0] && ERROR_PARAMETERS.test(lastName(fn.params[0]));
}

/** The calls that a callee makes of its parameter in `slot`, or of that parameter's member `key`. */
function callsOfParameter({ owner, effects }: EffectSummary, slot: number, key: string | undefined): Effect[] {
  return effects.filter(
    ({ kind, location: { root, path } }) =>
      kind === "call" && root.given?.slot === slot && root.given.owner === owner && path[0] === key,
  );
}

/** What a callee gives its callback, unless that is something which the callee makes. */
function passedBy(
  callee: EffectSummary,
  { passed = [] }: Effect,
  call: Invocation,
  source: Source,
): Arguments["values"] {
  const binding = bindingOfCall(callee, argumentsOf(call, source));
  return passed.map((location) => (location?.root.given ? bind(location, binding, source)[0] : undefined));
}

function knownUse(
  call: Invocation,
  now: Phase,
  source: Source,
): { phase: Phase; values: (Value | undefined)[] } | undefined {
  const name = lastName(call.callee);
  const { receiver } = asMethodCall(call) ?? {};
  const [first, second] = call.arguments;
  if (name === "Promise" || name === "replace" || name === "replaceAll" || GENERATOR_RUNNERS.test(name))
    return { phase: now, values: [] };
  if (first && globalMethod(call, "Array", source) === "from") return { phase: now, values: [entriesOf(first)] };
  if (receiver && ITERATING.test(name)) {
    const values = [entriesOf(receiver), undefined, valueOf(receiver)];
    return { phase: now, values: name.startsWith("reduce") ? [second && valueOf(second), ...values] : values };
  }
  const isLater = (receiver && PROMISE_HANDLERS.has(name)) || LISTENING_METHODS.test(name) || LATER_CALLS.test(name);
  return isLater ? { phase: LATE, values: [] } : undefined;
}
