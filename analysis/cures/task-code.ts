// The code that a task runs, its callees in other files included.
import type { Producer } from "../fan-out/fan-out.js";
import type { Resource } from "../packages/entry.js";
import { summarised } from "../summaries/summarise.js";
import { functionOf } from "../syntax/definitions.js";
import type { Call, Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allSteps } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { resourcesOf } from "../work/resources.js";

export const callsIn = (code: Node, source: Source): Call[] =>
  allSteps(code, source).filter((step) => step.type === "CallExpression");

export function takes(call: Call, wanted: Resource, source: Source): boolean {
  const uses = resourcesOf([{ kind: "push", call, value: call, repeaters: [] }], source);
  return uses.some(({ resource }) => resource === wanted);
}

/** Searches a task and its callees. It enters another file only on the way to `resource`, which has been read already. */
export function searchOfTasks<Found>(
  resource: Resource,
  findIn: (code: Node, source: Source) => Found | undefined,
): (producer: Producer, source: Source) => Found | undefined {
  const definitions = summarised<Found | undefined>(undefined, (code, source): Found | undefined => {
    let found = findIn(code, source);
    for (const call of callsIn(code, source)) {
      if (found) break;
      if (functionOf(call.callee, source) || takes(call, resource, source))
        found = definitions.behind(call.callee, source).find(Boolean);
    }
    return found;
  });
  return (producer, source) => {
    const task = producer.kind === "push" ? producer.value : producer.callback;
    const isInPlace = producer.kind === "push" || isFunction(task);
    return isInPlace ? definitions.of(task, source) : definitions.behind(task, source).find(Boolean);
  };
}
