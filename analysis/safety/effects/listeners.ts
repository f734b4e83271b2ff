// An event that fires before a late task listens is missed, and the task hangs.
import type { TSESTree } from "@typescript-eslint/utils";
import {
  DEFERRED_MAKERS,
  HANDLER_PROPERTIES,
  LISTENING_FUNCTIONS,
  LISTENING_METHODS,
  LISTENING_MODULES,
} from "../../guesses/hazards.js";
import { entryBehind, hasTrait } from "../../packages/known-calls.js";
import { asMethodCall, callTaking, lastName, stringValue, type Call, type Node } from "../../syntax/expressions.js";
import { importOf } from "../../syntax/imports.js";
import type { Source } from "../../syntax/source.js";
import { ownSteps } from "../../syntax/traversal.js";
import { ancestorsOf, isFunction, ownerOf } from "../../syntax/tree.js";
import { asParameter, variableOf } from "../../syntax/variables.js";
import { pointsTo } from "../locations/points-to.js";
import type { Recording } from "./recording.js";

/** Says whether the call listens. */
export function recordListener(call: Call, isSeen: boolean, recording: Recording): boolean {
  const emitter = emitterOf(call, isSeen, recording.source);
  if (emitter && !checksForAbort(call, recording.source)) noteListening(call, emitter, recording);
  return !!emitter;
}

/** `image.onload = done` */
export function recordHandler(assignment: TSESTree.AssignmentExpression, recording: Recording): void {
  const { left, right } = assignment;
  if (left.type !== "MemberExpression" || right.type === "Literal") return;
  if (HANDLER_PROPERTIES.test(lastName(left))) noteListening(assignment, left.object, recording);
}

function noteListening(listening: Node, emitter: Node, recording: Recording): void {
  const { source } = recording;
  const locations = pointsTo(emitter, source);
  const isHandedIn = locations.some(({ root, path }) => root.given && root.given.slot >= 0 && path.length === 0);
  recording.note(isHandedIn || isWaitedFor(listening, source) ? "listen" : "subscribe", locations, listening);
}

export function isWaitedFor(listening: Node, source: Source): boolean {
  const owner = ownerOf(listening);
  const makesPromise = (node: Node | undefined): boolean =>
    !!node && "callee" in node && (lastName(node.callee) === "Promise" || DEFERRED_MAKERS.test(lastName(node.callee)));
  const handler = listening.type === "CallExpression" && listening.arguments.at(-1);
  const variable = handler && variableOf(handler, source);
  return (
    listening.parent?.type !== "ExpressionStatement" ||
    (!!variable && !!asParameter(variable)) ||
    makesPromise(callTaking(owner)) ||
    ownSteps(owner, source).some(makesPromise)
  );
}

/** An abort that has already happened is not missed by code that asks. */
function checksForAbort(call: Call, source: Source): boolean {
  if (stringValue(call.arguments[0]) !== "abort") return false;
  const around = ancestorsOf(call).filter(isFunction).slice(0, 2).at(-1);
  return !!around && /\.(aborted|throwIfAborted)\b/.test(source.code.getText(around));
}

function emitterOf(call: Call, isSeen: boolean, source: Source): Node | undefined {
  const [first, second] = call.arguments;
  const { receiver, method = "" } = asMethodCall(call) ?? {};
  const takesEmitter =
    first && first.type !== "Literal" && !isFunction(first) && (second || lastName(call.callee) !== "once");
  if (takesEmitter && !isSeen && listensToArgument(call, source)) return first;
  const getsListener = call.arguments.some(isFunction) || method !== "subscribe";
  return LISTENING_METHODS.test(method) && getsListener ? receiver : undefined;
}

function listensToArgument(call: Call, source: Source): boolean {
  if (hasTrait(call.callee, "listens", source)) return true;
  const receiver = asMethodCall(call)?.receiver;
  if (!LISTENING_FUNCTIONS.test(lastName(call.callee)) || entryBehind(call.callee, source)?.resource) return false;
  return receiver
    ? LISTENING_MODULES.test(lastName(receiver))
    : lastName(call.callee) !== "pipeline" || !importOf(call.callee, source);
}
