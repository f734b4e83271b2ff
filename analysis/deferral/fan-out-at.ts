import { unwrap } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { contains } from "../syntax/tree.js";
import { composite, producersOf, type FanOut, type Producer } from "../fan-out/fan-out.js";
import { findFanOut } from "../fan-out/find-fan-out.js";
import type { Site } from "../fan-out/site.js";
import { plainLoop } from "./plain-loop.js";
import { taskListAt } from "./task-list.js";

/** The fan-out that a site waits for, and how it could be rewritten. */
export function fanOutAt(site: Site, source: Source): FanOut {
  const fanOut = site.fanOut ?? findFanOut(site.argument, source);
  const producers = producersOf(fanOut);
  const repeats = producers.some((producer) => producer.kind !== "push" || producer.repeaters.length > 0);
  if (site.fanOut || fanOut.kind !== "composite" || !repeats) return fanOut;

  const loop = plainLoop(unwrap(site.argument), producers, source);
  if (loop) return loop;
  const list = taskListAt(site, source);
  if ("obstacle" in list)
    return composite(producers, list.obstacle, "quote" in list.at ? list.at : locationOf(list.at, source));
  const pushed = new Set(producers.map((producer) => (producer.kind === "push" ? producer.value : undefined)));
  const callbacks = producers.flatMap((producer) => (producer.kind === "push" ? [] : producer.callback));
  const elements = list.starts
    .flatMap(({ values }) => values)
    .filter((value) => !pushed.has(value) && !callbacks.some((callback) => contains(callback, value)))
    .map((value): Producer => ({ kind: "push", call: value, value, repeaters: [] }));
  return { kind: "task-list", producers: [...producers, ...elements], list };
}
