// Hazards in when a task runs: tasks that listen, space themselves out, or share a clock.
import type { Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import type { Hazard } from "./hazard.js";
import { isPerTask } from "./overlap.js";
import { INDEX, ITEM, placesIn, type Formula, type Place } from "./places/place.js";
import type { Task } from "./task.js";

/** An event that fires before a late task listens is missed. A helper that subscribes to a shared bus is setting up. */
export function findListener({ accesses, code }: Task, source: Source): Hazard | undefined {
  const isInTask = ({ file, range }: Location): boolean =>
    file === source.path && code.range[0] <= range[0] && range[1] <= code.range[1];
  const listening = accesses.find(
    ({ act, place, at }) => act === "listen" || (act === "subscribe" && (isPerTask(place) || isInTask(at))),
  );
  return listening && { reason: "listens", at: listening.at };
}

/** A delay that grows with the index would be added to the wait for a slot. */
export function findStagger({ accesses, position }: Task): Hazard | undefined {
  // A counter that each task steps on stands in for the index.
  const counters = new Set(accesses.filter(({ act }) => act === "count").map(({ place }) => place.id));
  const countsTasks = ({ id, root }: Place): boolean =>
    root.id === INDEX.id || id === position || (counters.has(id) && root.id !== ITEM.id);
  const delay = accesses.find(
    ({ act, place: { path } }) =>
      act === "delay" && typeof path[0] !== "string" && placesIn(path[0] as Formula).some(countsTasks),
  );
  return delay && { reason: "staggered", at: delay.at };
}

/** A clock that starts before the fan-out would run out while tasks wait for a slot. */
export function findSharedDeadline({ accesses }: Task): Hazard | undefined {
  const race = accesses.find(
    ({ act, place: { root } }) =>
      root.sort === "signal" || (act === "race" && (root.sort === "timer" || root.sort === "time")),
  );
  return race && { reason: "deadline", at: race.at };
}
