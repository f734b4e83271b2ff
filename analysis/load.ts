import { limitFor } from "../project/concurrency.js";
import { isAtLeast, type Risk } from "../project/risk.js";
import { riskOf } from "./risk.js";
import { itemsOf, type Producer } from "./fan-out/fan-out.js";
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
  reason: "no-fan-out" | "no-work" | "bounded" | "probably-short" | "below-min-risk";
}

/** Would a maintainer want to hear that these producers start all their tasks at once? Every rule asks this. */
export function loadOf(producers: Producer[], source: Source, isMeasured = false): Load | Silent {
  const repeated = producers.filter((producer) => producer.kind !== "push" || producer.repeaters.length > 0);
  const sizeOf = (producer: Producer): Size =>
    isMeasured ? unknown(itemsOf(producer), source) : sizeOfProducer(producer, source);
  const sizes = new Map(repeated.map((producer) => [producer, sizeOf(producer)]));
  const total = (some: Producer[]): Size =>
    sum(some.map((each) => sizes.get(each)!).filter(({ kind }) => kind !== "chosen"));
  // The size comes first: it is mostly settled within the file, and the work seldom is.
  const few = whyFew(total(repeated), source);
  if (few) return { kind: "silent", reason: few };

  const working = repeated.filter((producer) => startsWork(producer, source) && !isWorkerPool(producer, source));
  if (working.length === 0) return { kind: "silent", reason: "no-work" };
  const size = total(working);
  const reason = whyFew(size, source);
  if (reason || size.kind === "chosen") return { kind: "silent", reason: reason ?? "bounded" };
  const largest = worst(working.map((each) => sizes.get(each)!).filter(({ kind }) => kind !== "chosen"));
  const producer = working.find((each) => sizes.get(each) === largest)!;
  const resources = resourcesOf(working, source);
  const risk = isMeasured ? "high" : riskOf(size, resources, source);
  if (!isAtLeast(risk, source.options.minRisk)) return { kind: "silent", reason: "below-min-risk" };
  const limit = limitFor(
    resources.map(({ resource }) => resource),
    source.options.concurrency,
  );
  return { kind: "unbounded", producer, size, resources, risk, limit };
}

function whyFew(size: Size, { options }: Source): "bounded" | "probably-short" | undefined {
  if (size.kind === "unknown") return undefined;
  if (size.kind === "chosen" || size.most <= options.maxItems) return "bounded";
  return size.kind === "short" && size.likely <= options.maxItems && !options.strict ? "probably-short" : undefined;
}

export function startsWork(producer: Producer, source: Source): boolean {
  return runningItems(itemsOf(producer), source) !== "all" && isUnlimited(workOfProducer(producer, source));
}
