// Calls that are gathered by tick would become many small requests under a limit.
import { guessBatching, isBatchingMethodName, TRANSACTIONS, TRPC_METHODS } from "../../guesses/hazards.js";
import { resourceBehind } from "../../packages/known-calls.js";
import { entryOf, isAmong } from "../../packages/look-up.js";
import type { Origin } from "../../summaries/meaning.js";
import { originOf } from "../../summaries/origin.js";
import { annotationOf, typeName } from "../../syntax/annotations.js";
import { definitionOf } from "../../syntax/definitions.js";
import { callTaking, lastName, rootOf, unwrap, type Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { isFunction, ownerOf } from "../../syntax/tree.js";
import { asParameter, variableOf } from "../../syntax/variables.js";
import type { Arguments } from "../locations/binding.js";
import { pointsTo } from "../locations/points-to.js";
import { withoutBind } from "./callbacks.js";
import { EARLY, type EffectSummary } from "./effect.js";
import { batchesByLink } from "./links.js";
import type { Recording } from "./recording.js";
import { isAfterIo } from "./ticks.js";

export function recordBatching(callee: Node, at: Node, recording: Recording): void {
  const { source } = recording;
  const method = unwrap(withoutBind(definitionOf(callee, source)));
  const origin = originOf(withoutBind(callee), source);
  const entry = origin && entryOf(origin);
  const byLink = entry && batchesByLink(method, entry, source);
  const isSent = !!byLink && !!resourceBehind(withoutBind(callee), source);
  const reason = byLink === undefined ? batchingOf(origin, () => namesOnWayTo(method, source)) : isSent && "batched";
  const isGuess = !entry?.batches && !isSent && !TRPC_METHODS.test(lastName(method));
  // A DataLoader takes one key, unlike the many other things that are called loaders.
  const takesMore = isGuess && reason === "batched" && at.type === "CallExpression" && at.arguments.length !== 1;
  if (reason && !takesMore && !isOwnClient(method, at, source) && !isAfterIo(at, recording)) recording.flag(reason, at);
}

/** `read(client, key)`, where `read` calls a method of its parameter. */
export function recordBatchingOfArguments(
  { owner, effects }: EffectSummary,
  { values }: Arguments,
  recording: Recording,
): void {
  const { source } = recording;
  for (const {
    kind,
    location: { root, path },
    phase,
    at,
  } of effects) {
    const value = kind === "call" && phase & EARLY && root.given?.owner === owner && values[root.given.slot];
    if (!value || !("node" in value) || value.path.length > 0 || path.length > 1) continue;
    const method = path.filter((key) => typeof key === "string");
    const client = originOf(value.node, source);
    const origin = client && { ...client, path: [...client.path, ...method] };
    const reason = batchingOf(origin, () => [...namesOnWayTo(value.node, source), ...method]);
    if (reason && !isOwnClient(value.node, value.node, source)) recording.hazards[reason] ??= at;
  }
}

function batchingOf(origin: Origin | undefined, names: () => string[]): "batched" | "pipelined" | undefined {
  const entry = origin && entryOf(origin);
  if (entry && isAmong(origin, entry.batches)) return "batched";
  if (entry && isAmong(origin, entry.pipelines)) return "pipelined";
  return entry?.resource ? undefined : guessBatching(names());
}

/** `loaders`, `user` and `load` for `context.loaders.user.load`, through variables, with the name of the receiver's type. */
function namesOnWayTo(callee: Node, source: Source): string[] {
  const node = unwrap(callee);
  if (node.type === "MemberExpression" && !isBatchingMethodName(lastName(node))) return [lastName(node)];
  const keys = pointsTo(node, source)[0]?.path.filter((key) => typeof key === "string") ?? [];
  if (node.type !== "MemberExpression") return keys.length > 0 ? keys : [lastName(node)];
  const type = source.isTypeScript ? annotationOf(node.object, source) : undefined;
  const made = definitionOf(node.object, source);
  const maker = made.type === "AwaitExpression" ? made.argument : made;
  const receivers = [rootOf(node), node.object, "callee" in maker ? maker.callee : maker].map(lastName);
  return [...keys.slice(-3, -1), ...receivers, (type && typeName(type)) ?? "", lastName(node)];
}

/** What one call makes for itself, such as a client or a transaction, has no other call's requests to gather. */
function isOwnClient(method: Node, at: Node, source: Source): boolean {
  const variable = variableOf(rootOf(method), source);
  const callback = variable && asParameter(variable)?.fn;
  const lender = callback && callTaking(callback);
  if (lender) return TRANSACTIONS.test(lastName(lender.callee));
  const made = definitionOf(rootOf(method), source);
  if (!isFunction(ownerOf(made)) || ownerOf(made) !== ownerOf(at)) return false;
  const maker = made.type === "AwaitExpression" ? made.argument : made;
  return maker.type === "NewExpression" || (maker.type === "CallExpression" && !!originOf(maker.callee, source));
}
