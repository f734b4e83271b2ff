// Hazards in when a task runs: tasks that listen, space themselves out, or share a clock.
import type { Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { isPerTask } from "./aliasing.js";
import type { Hazard } from "./hazard.js";
import {
  INDEX,
  ITEM,
  locationsIn,
  LOSSY,
  SHIFTED,
  type AbstractLocation,
  type SymbolicValue,
} from "./locations/location.js";
import type { Task } from "./task.js";

/** An event that fires before a late task listens is missed. A helper that subscribes to a shared bus is setting up. */
export function findListener({ effects, code }: Task, source: Source): Hazard | undefined {
  const isInTask = ({ file, range }: Location): boolean =>
    file === source.path && code.range[0] <= range[0] && range[1] <= code.range[1];
  const listening = effects.find(
    ({ kind, location, at, setUp }) =>
      !setUp && (kind === "listen" || (kind === "subscribe" && (isPerTask(location) || isInTask(at)))),
  );
  return listening && { reason: "listens", at: listening.at };
}

/** A delay that grows with the index would be added to the wait for a slot. */
export function findStagger({ effects, position }: Task): Hazard | undefined {
  // A counter that each task steps on stands in for the index.
  const counters = new Set(effects.filter(({ kind }) => kind === "count").map(({ location }) => location.id));
  const countsTasks = ({ id, root }: AbstractLocation): boolean =>
    root.id === INDEX.id || id === position || (counters.has(id) && root.id !== ITEM.id);
  // An item that is multiplied is a number, as those of `keys()` are, and the first of each of `entries()`.
  const isNumbered = ({ id }: AbstractLocation): boolean => id === ITEM.id || id === `${ITEM.id}.0`;
  const grows = (time: SymbolicValue): boolean =>
    locationsIn(time).some(
      (input) =>
        countsTasks(input) || (time.terms.includes(SHIFTED) && !time.terms.includes(LOSSY) && isNumbered(input)),
    );
  const delay = effects.find(
    ({ kind, location: { path } }) => kind === "delay" && typeof path[0] === "object" && grows(path[0]),
  );
  return delay && { reason: "staggered", at: delay.at };
}

/** A clock that starts before the fan-out would run out while tasks wait for a slot. */
export function findSharedDeadline({ effects }: Task): Hazard | undefined {
  const race = effects.find(
    ({ kind, location: { root } }) =>
      root.valueKind === "signal" || (kind === "race" && (root.valueKind === "timer" || root.valueKind === "time")),
  );
  return race && { reason: "deadline", at: race.at };
}
