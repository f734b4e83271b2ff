import { itemsOf, type Producer } from "./fan-out/fan-out.js";
import type { Source } from "./reading/source.js";
import { sizeOfProducer } from "./size/producer-size.js";
import { sum, type Size } from "./size/size.js";
import { runningItems } from "./work/running-items.js";
import { isUnlimited, workOfProducer, type Work } from "./work/started-work.js";

/** Many tasks that start at once, and what each of them takes. */
export interface Load {
  kind: "unbounded";
  /** The producer that the message speaks of. */
  producer: Producer;
  size: Exclude<Size, { kind: "chosen" }>;
  work: Work;
}

export interface Silent {
  kind: "silent";
  reason: "no-fan-out" | "no-work" | "bounded";
}

/** Would a maintainer want to hear that these producers start all their tasks at once? Every rule asks this. */
export function loadOf(producers: Producer[], source: Source): Load | Silent {
  const working = producers.filter((producer) => startsWork(producer, source));
  if (working.length === 0) return { kind: "silent", reason: "no-work" };

  const repeated = working.filter((producer) => producer.kind !== "push" || producer.repeaters.length > 0);
  const sizes = repeated.map((producer) => sizeOfProducer(producer, source));
  const size = sum(sizes.filter(({ kind }) => kind !== "chosen"));
  if (size.kind === "chosen" || (size.kind === "known" && size.most <= source.options.maxItems)) {
    return { kind: "silent", reason: "bounded" };
  }
  const producer = repeated[sizes.findIndex(({ kind }) => kind === size.kind)]!;
  return { kind: "unbounded", producer, size, work: workOfProducer(producer, source) };
}

export function startsWork(producer: Producer, source: Source): boolean {
  return isUnlimited(workOfProducer(producer, source)) && runningItems(itemsOf(producer), source) !== "all";
}
