import { itemsOf, type Mapping, type Producer } from "../fan-out/fan-out.js";
import { leadsBack } from "../nesting/recursion.js";
import type { Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allSteps } from "../syntax/traversal.js";
import { sizeHandedOutBy } from "./batches.js";
import { roundsOf } from "./count.js";
import { sizeOf, sizeOfArrayLike } from "./input-size.js";
import { takesPartsOfProgram } from "./named-size.js";
import { growsWithData, product, short, unknown, type Size } from "./size.js";

/** How many tasks can a producer start? */
export function sizeOfProducer(producer: Producer, source: Source): Size {
  const rounds = (producer.repeaters ?? []).map((repeater) => roundsOf(repeater, source));
  const size = product(producer.kind === "push" ? rounds : [sizeOfMapping(producer, source), ...rounds]);
  if (size.kind === "known" || size.kind === "chosen") return size;
  if (size.kind === "unknown") {
    const isShort = !growsWithData(size) && size.reason !== "data" && takesPartsOfProgram(producer);
    return isShort && !multiplies(producer, source) ? short(itemsOf(producer), source) : size;
  }
  return size.most > source.options.maxItems && multiplies(producer, source)
    ? unknown(itemsOf(producer), source)
    : size;
}

/** A short list is a long one in all where each task recurses, or works through batches of its own. */
function multiplies(producer: Producer, source: Source): boolean {
  const task = producer.kind === "push" ? producer.value : producer.callback;
  const handsOutBatches = (step: Node): boolean => step.type === "CallExpression" && !!sizeHandedOutBy(step, source);
  return leadsBack(task, source) || allSteps(task, source).some(handsOutBatches);
}

function sizeOfMapping({ kind, call, items }: Mapping, source: Source): Size {
  if (kind === "array-from") return sizeOfArrayLike(items, source);
  const size = sizeOf(items, source);
  return kind === "flat-map" && size.kind !== "unknown" ? sizeOf(call, source) : size;
}
