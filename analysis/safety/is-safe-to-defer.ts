import { firstOf } from "../../project/first-of.js";
import { producersOf, type Producer } from "../fan-out/fan-out.js";
import { findFanOut } from "../fan-out/find-fan-out.js";
import type { Site } from "../fan-out/site.js";
import { functionOf } from "../syntax/definitions.js";
import type { Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { ancestorsInFunction, contains } from "../syntax/tree.js";
import { findEarlyCaller } from "./early-caller.js";
import { findEventData } from "./event-data.js";
import type { Deferral, Hazard, HazardReason } from "./hazard.js";
import { findLazySource } from "./lazy-source.js";
import { useOfResult } from "./result-use.js";
import { findRunningItems, findRunningPromise } from "./running-promises.js";
import { findClosing, findDrain, findListChange, findSharedState } from "./shared-state.js";
import { findSiblingWait } from "./sibling-waits.js";
import { findStateOfRuns } from "./side-by-side.js";
import { findStopping } from "./stopping.js";
import { taskOfCode, tasksOf, type Task } from "./task.js";
import { findTimedTransaction } from "./timed-transaction.js";
import { findListener, findSharedDeadline, findStagger } from "./timing.js";

/** Each producer is compared with every other, so there must not be too many. */
const MAX_COMPARED = 40;

/** Is it safe to start the tasks of one limiter call later? */
export function deferralOf(site: Site, given: Producer | Producer[], source: Source): Deferral {
  const producers = [given].flat().flatMap((producer) => pastHelper(producer, source));
  const tasks: Task[] = [];
  for (const producer of producers) {
    const isOnce = producer.kind === "push" && producer.repeaters.length === 0;
    const own = isOnce ? [taskOfCode(producer.value, source)] : tasksOf(producer, source);
    const callback = producer.kind === "push" ? producer.value : producer.callback;
    const hazard = firstOf(own, (task) => findRunningItems(task, callback, source) ?? hazardIn(task, !isOnce, source));
    if (hazard) return { kind: "unsafe", ...hazard };
    // The pushes of one loop are one task.
    if (!tasks.some(({ code }) => code === own[0]!.code)) tasks.push(own[0]!);
  }
  const compared = tasks.slice(0, MAX_COMPARED);
  const hazard =
    firstOf(tasks, (task) =>
      firstOf(compared, (other) => (other === task ? undefined : hazardBetween(task, other, source))),
    ) ??
    firstOf(tasks, (task) => findStateOfRuns(site.call, task, source) ?? findStopping(site.call, task, source)) ??
    findTimedTransaction(site.call, producers, source) ??
    hazardForCaller(site, tasks, source);
  if (hazard) return { kind: "unsafe", ...hazard };
  return { kind: tasks.every(({ isSeen }) => isSeen) ? "safe" : "unknown" };
}

/** In `Promise.all(startAll(pages))` the helper runs once, and the tasks are those that it starts. */
function pastHelper(producer: Producer, source: Source): Producer[] {
  const isHelper = producer.kind === "map" && producer.callback === producer.call.callee;
  const helper = isHelper ? functionOf(producer.callback, source) : undefined;
  const fanOuts = helper ? returnedBy(helper, source).map((list) => findFanOut(list, source)) : [];
  const started = fanOuts.map(producersOf);
  return started.length > 0 && started.every(({ length }) => length > 0) ? started.flat() : [producer];
}

/** The first that is found names the reason. */
function hazardIn(task: Task, isRepeated: boolean, source: Source): Hazard | undefined {
  return (
    findDrain(task) ??
    findEventData(task, source) ??
    findSiblingWait(task, task) ??
    findListener(task, source) ??
    findRunningPromise(task) ??
    findStagger(task) ??
    firstOf(["batched", "pipelined", "never-ends"] as const, (reason) => flagged(reason, task)) ??
    findSharedDeadline(task) ??
    findListChange(task) ??
    findLazySource(task, source) ??
    (isRepeated ? hazardBetween(task, task, source) : undefined)
  );
}

function hazardBetween(task: Task, other: Task, source: Source): Hazard | undefined {
  return findSiblingWait(task, other) ?? findClosing(task, other) ?? findSharedState(task, other, source);
}

function hazardForCaller(site: Site, tasks: Task[], source: Source): Hazard | undefined {
  const effects = tasks.flatMap((task) => task.effects);
  const early = findEarlyCaller(site.call, effects, source);
  // The fix of a loop around the site can give it a waiter, which mends nothing else.
  const mayHideThrow = early?.reason === "not-awaited" && useOfResult(site.call, source).catches;
  return early && !mayHideThrow ? early : (findReroutedThrow(site, tasks, source) ?? early);
}

function flagged(reason: HazardReason, { hazards }: Task): Hazard | undefined {
  const at = hazards[reason];
  return at && { reason, at };
}

/** After the fix a synchronous throw is a rejection, so another handler may be the one to get it. */
function findReroutedThrow({ call }: Site, tasks: Task[], source: Source): Hazard | undefined {
  const use = useOfResult(call, source);
  const isInTry = ancestorsInFunction(call).some(
    (above) => above.type === "TryStatement" && contains(above.block, call),
  );
  if (!use.catches && (use.kind === "awaited" || !isInTry)) return undefined;
  return firstOf(tasks, (task) => flagged("throws-at-once", task));
}
