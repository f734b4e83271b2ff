// A call does what its callee's summary says. Where there is none, its name is all that there is to go by.
import type { TSESTree } from "@typescript-eslint/utils";
import {
  ARGUMENT_MUTATORS,
  CLOSERS,
  CLOSERS_OF_ARGUMENTS,
  FILE_READS,
  FILE_WRITES,
  LOCKS,
  MUTATORS,
  ROLLBACKS,
  SOURCES,
  SQL_RUNNERS,
  STOPPING_FUNCTIONS,
  STOPS,
  TOOLKITS,
} from "../../guesses/hazards.js";
import { entryBehind, hasTrait } from "../../packages/known-calls.js";
import {
  asMethodCall,
  lastName,
  pathOf,
  rootOf,
  stringValue,
  unwrap,
  type Call,
  type Node,
} from "../../syntax/expressions.js";
import { asLimitedMap } from "../../syntax/limited-maps.js";
import type { Source } from "../../syntax/source.js";
import { isFunction } from "../../syntax/tree.js";
import { variableOf } from "../../syntax/variables.js";
import { limiterOfCall, limitsOneCall } from "../../work/limiters.js";
import { argumentsOf, calleeOf, receiverOf, valueOf, type Arguments, type Invocation } from "../locations/binding.js";
import { ANY, FILES, locationAt } from "../locations/location.js";
import { pointsTo } from "../locations/points-to.js";
import { keyOf } from "../locations/symbolic-values.js";
import { isStateless } from "../locations/value-kinds.js";
import { namesakesOf } from "./accessors.js";
import { recordBatching, recordBatchingOfArguments } from "./batching.js";
import { recordCallbacks, recordLimitedMap } from "./callbacks.js";
import { candidatesFor } from "./candidates.js";
import { recordBuiltIn } from "./collections.js";
import { record } from "./control-flow.js";
import type { EffectSummary, Phase } from "./effect.js";
import { recordListener } from "./listeners.js";
import { summariesOfMethod } from "./made-functions.js";
import { isUnused, recordEntries, recordOperands } from "./reads.js";
import type { Recording } from "./recording.js";
import { summariesBehind } from "./summary.js";
import { isAfterIo } from "./ticks.js";
import { recordDelay, recordPromiseUse, recordSettling } from "./waits.js";

export function recordCall(call: Invocation, recording: Recording): void {
  const { source } = recording;
  const callee = calleeOf(call, source);
  recordOperands(callee, recording);
  recordArguments(call, recording);
  const limited = asLimitedMap(call);
  if (limited) return recordLimitedMap(limited, recording);
  const isOfProject = !isBuiltIn(callee, source);
  const seen = isOfProject ? summariesOfMethod(callee, source) : [];
  const given = argumentsOf(call, source);
  // How an emitter keeps its listeners, or a limiter its queue, is its own affair.
  const listens = call.type === "CallExpression" && recordListener(call, seen.length > 0, recording);
  const summaries = listens || (seen.length > 0 && isLimiter(call, source)) ? [] : seen;
  recordPromiseUse(call, seen.length > 0, recording);
  if (call.type === "CallExpression") {
    if (summaries.length === 0) recordDelay(call, recording);
    if (summaries.length === 0) recordBatching(callee, call, recording);
    recordClosing(call, summaries.length > 0, recording);
    recordStopping(call, summaries.length > 0, recording);
  }
  for (const summary of summaries) recordCallee(summary, given, call, recording);
  if (summaries.length === 0 && !recordBuiltIn(call, recording)) recordUnseen(call, recording);
  if (isOfProject && seen.length === 0 && !listens) {
    for (const summary of candidatesFor(callee, source)) recordCallee(summary, given, call, recording);
    for (const summary of namesakesOf(callee, source)) recording.include(summary, given, call);
  }
  recordCallbacks(call, summaries, recording);
}

export function recordTag(node: TSESTree.TaggedTemplateExpression, recording: Recording): void {
  const given = { values: [undefined, ...node.quasi.expressions.map(valueOf)], receiver: receiverOf(node.tag) };
  for (const summary of summariesBehind(node.tag, recording.source)) recordCallee(summary, given, node, recording);
}

function isLimiter(call: Invocation, source: Source): boolean {
  return call.type === "CallExpression" && (!!limiterOfCall(call, source) || limitsOneCall(call, source));
}

/** `rows.concat(await load())` reads `rows` before it waits. */
function recordArguments(call: Invocation, recording: Recording): void {
  const receiver = asMethodCall(call)?.receiver;
  const { phase, pauses } = recording;
  for (const argument of call.arguments) record(argument, recording);
  if (receiver && recording.pauses > pauses)
    recording.note("read", pointsTo(receiver, recording.source), receiver, { phase });
}

function isBuiltIn(callee: Node, source: Source): boolean {
  const root = rootOf(callee);
  return root.type === "Identifier" && !/^(exports|module)$/.test(root.name) && !variableOf(root, source);
}

export function recordCallee(
  summary: EffectSummary,
  given: Arguments,
  step: Node,
  recording: Recording,
  phase?: Phase,
): void {
  recording.include(summary, given, step, phase);
  const sharesTick = !isAfterIo(step, recording);
  if (sharesTick) recordBatchingOfArguments(summary, given, recording);
  const { "never-ends": endless, "throws-at-once": thrown, batched, pipelined, ...others } = summary.hazards;
  const isDropped = step.parent?.type === "ExpressionStatement" || step.parent?.type === "UnaryExpression";
  const inherited = {
    ...others,
    ...(sharesTick && batched && { batched }),
    ...(sharesTick && pipelined && { pipelined }),
    ...(endless && !isDropped && { "never-ends": endless }),
    ...(thrown && recording.catches === 0 && phase === undefined && { "throws-at-once": thrown }),
  };
  Object.assign(recording.hazards, { ...inherited, ...recording.hazards });
}

/** `tx.rollback()`, `rollback(tx)` and `client.query("ROLLBACK")` end a resource for all who share it. */
function recordClosing(call: Call, isSeen: boolean, recording: Recording): void {
  const name = lastName(call.callee);
  const [first] = call.arguments;
  const receiver = asMethodCall(call)?.receiver;
  const isStatement = /^\s*(rollback|commit|abort|end)(\s+(work|transaction))?\s*;?\s*$/i.test(
    stringValue(first) ?? "",
  );
  const isByMethod = CLOSERS.test(name) && (!first || !CLOSERS_OF_ARGUMENTS.test(name));
  const isByFunction = !isSeen && first && ROLLBACKS.test(name) && !!pathOf(first);
  const resource = isByFunction ? first : (isByMethod || (isStatement && SQL_RUNNERS.test(name))) && receiver;
  if (!resource || LOCKS.test(lastName(resource))) return;
  const locations = pointsTo(resource, recording.source).filter(
    ({ root, path }) => root.valueKind !== "package" || path.length > 0,
  );
  recording.note("close", locations, call);
}

/** `worker.stop()` and `stopWorker(worker)`. A function that is out of sight is no clearer than `close`. */
function recordStopping(call: Call, isSeen: boolean, recording: Recording): void {
  const { source } = recording;
  const name = lastName(call.callee);
  const [first] = call.arguments;
  if (call.callee.type === "MemberExpression" && /^Symbol\.\w*dispose$/i.test(pathOf(call.callee.property) ?? "")) {
    recording.note("stop", pointsTo(call.callee.object, source, ["close"]), call);
  } else if (asMethodCall(call)) {
    if (STOPS.test(name)) recording.note("stop", pointsTo(call.callee, source), call);
  } else if (!isSeen && first && STOPPING_FUNCTIONS.test(name) && unwrap(first).type === "Identifier") {
    recording.note("stop", pointsTo(first, source, ["close"]), call);
  }
}

/** Code that is out of sight may read its receiver and its arguments. Only its name can tell that it changes one. */
function recordUnseen(call: Invocation, recording: Recording): void {
  const { source } = recording;
  const callee = calleeOf(call, source);
  const name = lastName(callee);
  const receiver = asMethodCall(call)?.receiver;
  const [first] = call.arguments;
  const called = pointsTo(callee, source);
  const isCallback = called.some(({ root, path }) => root.given && path.length === 0);
  const passed = isCallback ? call.arguments.slice(0, 3).map((each) => pointsTo(each, source)[0]) : undefined;
  recording.note("call", called, call, { passed });
  if (call.type === "CallExpression") recordSettling(callee, call, recording);
  for (const argument of call.arguments) recordEscape(argument, call, recording);
  if (receiver && unwrap(receiver).type !== "ThisExpression" && !isStateless(receiver, source)) {
    recordEntries(receiver, call, recording, "escape");
    if (MUTATORS.test(name) && isUnused(call))
      recording.note("set", pointsTo(receiver, source, [first ? keyOf(first, source) : ANY]), call);
  }
  if (first && !isCallback && changesArgument(call, source))
    recording.note("set", pointsTo(first, source, [ANY]), call);
  const takesNext = recording.loops > 0 && SOURCES.test(name) && call.arguments.every(({ type }) => type === "Literal");
  if (takesNext && !isUnused(call)) recordEntries(receiver ?? callee, call, recording, "take");
  const onFile = FILE_READS.test(name) ? "read" : FILE_WRITES.test(name) && "store";
  if (onFile && first) recording.note(onFile, [locationAt(FILES, [keyOf(first, source)])], call);
  if (/^(JSON\.parse|assert(\.\w+)?)$/.test(pathOf(callee) ?? "") && recording.catches === 0)
    recording.flag("throws-at-once", call);
}

function changesArgument(call: Invocation, source: Source): boolean {
  if (entryBehind(call.callee, source)?.changesArgument) return hasTrait(call.callee, "changesArgument", source);
  const receiver = asMethodCall(call)?.receiver;
  return (
    (!receiver || TOOLKITS.test(lastName(receiver))) && ARGUMENT_MUTATORS.test(lastName(call.callee)) && isUnused(call)
  );
}

function recordEscape(argument: Node, call: Node, recording: Recording): void {
  const node = unwrap(argument);
  if (node.type === "ObjectExpression") {
    for (const each of node.properties) if (each.type === "Property") recordEscape(each.value, call, recording);
  } else if (!isFunction(node) && !/^(Literal|SpreadElement|ThisExpression)$/.test(node.type)) {
    recordEntries(node, call, recording, "escape");
  }
}
