import { itemsOf, type Mapping, type Producer } from "../fan-out/fan-out.js";
import { leadsBack } from "../nesting/recursion.js";
import type { Source } from "../syntax/source.js";
import { roundsOf } from "./count.js";
import { sizeOf, sizeOfArrayLike } from "./input-size.js";
import { takesPartsOfProgram } from "./named-size.js";
import { roleOfFile } from "./one-off.js";
import { growsWithData, product, short, unknown, type Size } from "./size.js";

/** How many tasks can a producer start? */
export function sizeOfProducer(producer: Producer, source: Source): Size {
  const rounds = (producer.repeaters ?? []).map((repeater) => roundsOf(repeater, source));
  const size = product(producer.kind === "push" ? rounds : [sizeOfMapping(producer, source), ...rounds]);
  if (size.kind === "known" || size.kind === "chosen") return size;
  const role = roleOfFile(source.path, source);
  // A short list at each level of a recursion is a long one in all.
  if (role !== "one-off" && leadsBack(producer.kind === "push" ? producer.value : producer.callback, source)) {
    const isOnlyGuessed = size.kind === "short" && size.most > source.options.maxItems;
    return isOnlyGuessed ? unknown(itemsOf(producer), source) : size;
  }
  if (size.kind === "short" || source.options.strict) return size;
  const isShort =
    role === "one-off" ||
    (!growsWithData(size) && (role === "script" || (size.reason !== "data" && takesPartsOfProgram(producer))));
  return isShort ? short(itemsOf(producer), source) : size;
}

function sizeOfMapping({ kind, call, items }: Mapping, source: Source): Size {
  if (kind === "array-from") return sizeOfArrayLike(items, source);
  const size = sizeOf(items, source);
  return kind === "flat-map" && size.kind !== "unknown" ? sizeOf(call, source) : size;
}
