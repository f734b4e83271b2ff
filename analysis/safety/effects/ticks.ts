// Tasks that have each waited for a round trip go on in ticks of their own, so their calls are no longer batched.
import { entryBehind, resourceBehind } from "../../packages/known-calls.js";
import { asMethodCall, callTaking, PROMISE_HANDLERS, unwrap, type Node } from "../../syntax/expressions.js";
import { asLimitedMap } from "../../syntax/limited-maps.js";
import type { Source } from "../../syntax/source.js";
import { ancestorsOf, contains, isFunction, isLoop } from "../../syntax/tree.js";
import { globalMethod, isGlobal } from "../../syntax/variables.js";
import type { Recording } from "./recording.js";
import { summariesBehind } from "./summary.js";

const BRANCHING = new Set(["IfStatement", "ConditionalExpression", "LogicalExpression", "SwitchCase"]);

/** `promise` is awaited or returned. */
export function recordIo(promise: Node, recording: Recording): void {
  if (isIo(promise, recording.source)) noteIoAround(promise, recording);
}

function noteIoAround(step: Node, recording: Recording): void {
  const block = [step, ...ancestorsOf(step)].find((node) => isFunction(node) || mayBeSkipped(node));
  if (!block) return;
  recording.afterIo.push(block);
  const choice = block.parent!;
  const isInBothArms =
    "alternate" in choice && choice.alternate === block && recording.afterIo.includes(choice.consequent);
  if (isInBothArms) noteIoAround(choice, recording);
}

function mayBeSkipped(node: Node): boolean {
  const { parent } = node;
  if (!parent || ("test" in parent && parent.test === node)) return false;
  return BRANCHING.has(parent.type) || parent.type === "CatchClause" || isLoop(parent);
}

export function isAfterIo(step: Node, { afterIo, source }: Recording): boolean {
  const call = isFunction(step) ? callTaking(step) : undefined;
  const handler = call && asMethodCall(call);
  return (
    afterIo.some((block) => contains(block, step)) || (handler?.method === "then" && isIo(handler.receiver, source))
  );
}

/** A call that is out of sight and is given nothing may only hand out a client. */
function isIo(promise: Node, source: Source): boolean {
  const call = unwrap(promise);
  if (call.type !== "CallExpression" || asLimitedMap(call)) return false;
  const handler = asMethodCall(call);
  if (handler && PROMISE_HANDLERS.has(handler.method)) return isIo(handler.receiver, source);
  if (isGlobal(call.callee, "fetch", source)) return true;
  const summaries = summariesBehind(call.callee, source);
  if (summaries.length > 0) return summaries.every(({ waitsForIo }) => waitsForIo);
  if (call.arguments.length === 0 || globalMethod(call, "Promise", source)) return false;
  return entryBehind(call.callee, source)
    ? !!resourceBehind(call.callee, source)
    : call.parent.type === "AwaitExpression";
}
