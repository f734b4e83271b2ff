// Which edit, if any, makes the tasks of a fan-out start under one limit?
import type { Producer, Started } from "../fan-out/fan-out.js";
import type { Site } from "../fan-out/site.js";
import { unwrap } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { plainLoop } from "./plain-loop.js";
import { taskListAt } from "./task-list.js";

/** A plain loop or a task list, in place of a fan-out that is not one mapping; or else what stands in their way. */
export function restructured(site: Site, fanOut: Started, source: Source): Started {
  if (fanOut.kind !== "composite") return fanOut;
  const { producers } = fanOut;
  const loop = plainLoop(unwrap(site.argument), producers, source);
  if (loop) return loop;
  const list = taskListAt(site, source);
  if ("obstacle" in list) {
    const { obstacle, at } = list;
    return { kind: "composite", producers, obstacle, cause: "quote" in at ? at : locationOf(at, source) };
  }
  const pushed = new Set(producers.map((producer) => (producer.kind === "push" ? producer.value : undefined)));
  const elements = list.values
    .filter(({ value }) => !pushed.has(value))
    .map(({ value }): Producer => ({ kind: "push", call: value, value, repeaters: [] }));
  return { kind: "task-list", producers: [...producers, ...elements], list };
}
