// A handler that is attached late turns the promise's rejection into a crash.
import { PROMISE_WRAPPERS } from "../guesses/hazards.js";
import { lastName, type Node } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { isNamedForPromises, runningItems } from "../work/running-items.js";
import { isPerTask, mayBeWithin } from "./aliasing.js";
import { changes, type Effect } from "./effects/effect.js";
import type { Hazard } from "./hazard.js";
import type { Task } from "./task.js";

export function findRunningItems({ items, isSeen }: Task, callback: Node, source: Source): Hazard | undefined {
  if (!items) return undefined;
  const soundsRunning = !isSeen && (isNamedForPromises(items) || PROMISE_WRAPPERS.test(lastName(callback)));
  const isRunning = soundsRunning || runningItems(items, source);
  return isRunning ? { reason: "already-running", at: locationOf(items, source) } : undefined;
}

export function findRunningPromise({ effects }: Task): Hazard | undefined {
  const stores = effects.filter(changes);
  const wasThere = ({ kind, location }: Effect): boolean =>
    kind === "wait" &&
    isPerTask(location) &&
    !location.isFetched &&
    // What the tasks store themselves is no promise that ran before.
    !stores.some((store) => mayBeWithin(location, store.location));
  const wait = effects.find(wasThere);
  return wait && { reason: "already-running", at: wait.at };
}
