import { itemsOf, type Producer } from "../fan-out/fan-out.js";
import type { Site } from "../fan-out/site.js";
import { PROMISE_WRAPPERS } from "../libraries/hazards.js";
import { lastName, pathOf, type Node } from "../reading/expressions.js";
import type { Source } from "../reading/source.js";
import { ownSteps } from "../reading/traversal.js";
import { ancestorsInFunction, contains, isFunction } from "../reading/tree.js";
import { isNamedForPromises, runningItems } from "../work/running-items.js";
import type { Deferral, HazardReason } from "./hazard.js";
import { findListener } from "./listeners.js";
import { findEarlyCaller, useOfResult } from "./result-use.js";
import { findRunningPromise } from "./running-promises.js";
import { findSharedState } from "./shared-state.js";
import { findSiblingWait } from "./sibling-waits.js";
import { framesOf, type Frame } from "./task-code.js";
import { findBatchedCall, findEndlessLoop, findSharedDeadline, findStagger, isBatched } from "./timing.js";

/** Each looks through a task's code for one hazard. The first that finds something names the reason. */
const FINDERS: [HazardReason, (frames: Frame[], source: Source) => Node | undefined][] = [
  ["waits-for-sibling", findSiblingWait],
  ["listens", findListener],
  ["already-running", findRunningPromise],
  ["staggered", findStagger],
  ["batched", findBatchedCall],
  ["deadline", findSharedDeadline],
  ["never-ends", findEndlessLoop],
];

/** Is it safe to start the callbacks of a site later? */
export function deferralOf(site: Site, producer: Producer, source: Source): Deferral {
  const frames = framesOf(producer, source);
  const items = itemsOf(producer);
  const callback = producer.kind === "push" ? producer.value : producer.callback;
  const unsafe = (reason: HazardReason, at: Node): Deferral => ({ kind: "unsafe", reason, at });

  const soundsRunning = frames.length === 0 && (isNamedForPromises(items) || PROMISE_WRAPPERS.test(lastName(callback)));
  if (soundsRunning || runningItems(items, source)) return unsafe("already-running", items);
  if (isBatched(callback, source)) return unsafe("batched", callback);
  for (const [reason, find] of FINDERS) {
    const at = find(frames, source);
    if (at) return unsafe(reason, at);
  }
  const state = findSharedState(frames, items, source);
  if (state) return unsafe("shares-state", state);
  const caller = findEarlyCaller(site.call, frames, callback, source);
  if (caller) return { kind: "unsafe", ...caller };
  const thrown = findReroutedThrow(site, frames, source);
  if (thrown) return unsafe("throws-at-once", thrown);
  return { kind: frames.length > 0 ? "safe" : "unknown" };
}

/** After the fix a synchronous throw is a rejection, so another handler may be the one to get it. */
function findReroutedThrow({ call }: Site, frames: Frame[], source: Source): Node | undefined {
  const use = useOfResult(call, source);
  const isInTry = ancestorsInFunction(call).some(
    (above) => above.type === "TryStatement" && contains(above.block, call),
  );
  if (!use.catches && (use.kind === "awaited" || !isInTry)) return undefined;
  const isSynchronous = (frame: Frame | undefined): boolean =>
    !frame || (!(isFunction(frame.root) && frame.root.async) && isSynchronous(frame.caller?.frame));
  const throws = (node: Node): boolean =>
    node.type === "ThrowStatement" ||
    (node.type === "CallExpression" && /^(JSON\.parse|assert(\.\w+)?)$/.test(pathOf(node.callee) ?? ""));
  return frames
    .filter(isSynchronous)
    .flatMap(({ root }) => ownSteps(root, source))
    .find(throws);
}
