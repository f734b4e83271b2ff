// Calls that are gathered by tick would become many small requests under a limit.
import { guessBatching, isBatchingMethodName } from "../../guesses/hazards.js";
import { entryOf, isAmong } from "../../packages/look-up.js";
import { originOf } from "../../summaries/origin.js";
import { annotationOf, typeName } from "../../syntax/annotations.js";
import { definitionOf } from "../../syntax/definitions.js";
import { lastName, rootOf, unwrap, type Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { isFunction, ownerOf } from "../../syntax/tree.js";
import { pointsTo } from "../locations/points-to.js";
import { withoutBind } from "./callbacks.js";
import type { Recording } from "./recording.js";
import { isAfterIo } from "./ticks.js";

export function recordBatching(callee: Node, at: Node, recording: Recording): void {
  const { source } = recording;
  const method = unwrap(withoutBind(definitionOf(callee, source)));
  const origin = originOf(withoutBind(callee), source);
  const entry = origin && entryOf(origin);
  const known = entry && (isAmong(origin, entry.batches) ? "batched" : isAmong(origin, entry.pipelines) && "pipelined");
  const reason = known || (!entry?.resource && guessFromNames(method, at, source));
  if (reason && !isOwnClient(method, at, source) && !isAfterIo(at, recording)) recording.flag(reason, at);
}

function guessFromNames(method: Node, at: Node, source: Source): "batched" | "pipelined" | undefined {
  const guess = guessBatching(namesOnWayTo(method, source));
  // A DataLoader takes one key, unlike the many other things that are called loaders.
  return guess === "batched" && at.type === "CallExpression" && at.arguments.length !== 1 ? undefined : guess;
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

/** What one call makes for itself has no other call's requests to gather. */
function isOwnClient(method: Node, at: Node, source: Source): boolean {
  const made = definitionOf(rootOf(method), source);
  if (!isFunction(ownerOf(made)) || ownerOf(made) !== ownerOf(at)) return false;
  const maker = made.type === "AwaitExpression" ? made.argument : made;
  return maker.type === "NewExpression" || (maker.type === "CallExpression" && !!originOf(maker.callee, source));
}
