import { limitFor } from "../project/concurrency.js";
import { isAtLeast, type Risk } from "../project/risk.js";
import { isLowRisk, riskOf } from "./risk.js";
import { itemsOf, type Producer } from "./fan-out/fan-out.js";
import { startsLightTasks } from "./measured.js";
import type { Source } from "./syntax/source.js";
import { sizeOfProducer } from "./size/producer-size.js";
import { sum, unknown, worst, type Size } from "./size/size.js";
import { isWorkerPool } from "./size/worker-pool.js";
import type { ResourceUse } from "./work/resource-use.js";
import { resourcesOf } from "./work/resources.js";
import { runningItems } from "./work/running-items.js";
import { workOfProducer } from "./work/started-work.js";
import { isUnlimited } from "./work/work.js";

/** Many tasks that start at once, and what they take. */
export interface Load {
  kind: "unbounded";
  /** The producer that the message speaks of. */
  producer: Producer;
  size: Exclude<Size, { kind: "chosen" }>;
  /** One use of each resource that any producer's tasks are seen to take: queries and processes first. */
  resources: ResourceUse[];
  risk: Risk;
  /** The number that a fix writes. */
  limit: number;
}

export interface Silent {
  kind: "silent";
  reason: "no-fan-out" | "no-work" | "bounded" | "below-min-risk";
}

/** Would a maintainer want to hear that these producers start all their tasks at once? Every rule asks this. */
export function loadOf(producers: Producer[], source: Source, isMeasured = false): Load | Silent {
  const { minRisk, concurrency } = source.options;
  const isUnwanted = (size: Size): boolean => !isMeasured && minRisk !== "low" && isLowRisk(size, source);
  const tasks = unboundedTasksOf(producers, source, isUnwanted, isMeasured);
  if (tasks.kind === "silent") return tasks;
  const { working, producer, size } = tasks;
  const resources = resourcesOf(working, source);
  const risk = isMeasured ? "high" : riskOf(size, working, resources, source);
  if (!isAtLeast(risk, minRisk)) return { kind: "silent", reason: "below-min-risk" };
  const limit = limitFor(
    resources.map(({ resource }) => resource),
    concurrency,
  );
  return { kind: "unbounded", producer, size, resources, risk, limit };
}

/** The producers that start work with no bound on it, unless their size is one that `isUnwanted`. */
export function unboundedTasksOf(
  producers: Producer[],
  source: Source,
  isUnwanted: (size: Size, source: Source) => boolean,
  isMeasured = false,
): (Pick<Load, "kind" | "producer" | "size"> & { working: Producer[] }) | Silent {
  const sizeOf = (producer: Producer): Size =>
    isMeasured ? unknown(itemsOf(producer), source) : sizeOfProducer(producer, source);
  const repeated = producers.filter((producer) => producer.kind !== "push" || producer.repeaters.length > 0);
  const sizes = new Map(repeated.map((producer) => [producer, sizeOf(producer)]));
  const sizesOf = (some: Producer[]): Size[] =>
    some.map((each) => sizes.get(each)!).filter(({ kind }) => kind !== "chosen");
  const whyFew = (size: Size): Silent["reason"] | undefined => {
    if ("most" in size && size.most <= source.options.maxItems) return "bounded";
    return isUnwanted(size, source) ? "below-min-risk" : undefined;
  };
  // The size comes first: it is mostly settled within the file, and the work seldom is.
  const few = whyFew(sum(sizesOf(repeated)));
  if (few) return { kind: "silent", reason: few };

  const starts = (each: Producer): boolean =>
    startsWork(each, source) || (isMeasured && startsLightTasks(each, source));
  const working = repeated.filter((producer) => starts(producer) && !isWorkerPool(producer, source));
  if (working.length === 0) return { kind: "silent", reason: "no-work" };
  const size = sum(sizesOf(working));
  const reason = whyFew(size);
  if (reason || size.kind === "chosen") return { kind: "silent", reason: reason ?? "bounded" };
  const largest = worst(sizesOf(working));
  return { kind: "unbounded", working, producer: working.find((each) => sizes.get(each) === largest)!, size };
}

export function startsWork(producer: Producer, source: Source): boolean {
  if (producer.kind !== "push" && producer.isSeenToWork) return true;
  return runningItems(itemsOf(producer), source) !== "all" && isUnlimited(workOfProducer(producer, source));
}
