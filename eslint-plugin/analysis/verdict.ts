import type { Deferral } from "./deferral/hazard.js";
import { deferralOf } from "./deferral/is-safe-to-defer.js";
import { itemsOf, producersOf, type FanOut, type Holding, type Producer } from "./fan-out/fan-out.js";
import { findFanOut, gather } from "./fan-out/find-fan-out.js";
import type { Site } from "./fan-out/site.js";
import type { Source } from "./reading/source.js";
import { sizeOfProducer } from "./size/producer-size.js";
import { sum, type Size } from "./size/size.js";
import { runningItems } from "./work/running-items.js";
import { isUnlimited, workOfProducer } from "./work/started-work.js";

export interface Unbounded {
  kind: "unbounded";
  site: Site;
  fanOut: Extract<FanOut, { producers: unknown }>;
  /** The producer that the message speaks of. */
  producer: Producer;
  size: Exclude<Size, { kind: "chosen" }>;
  deferral: Deferral;
}

export function holdingOf({ fanOut }: Unbounded): Holding | undefined {
  return fanOut.kind === "single" ? fanOut.holding : undefined;
}

export type Verdict = Unbounded | { kind: "silent"; reason: "no-fan-out" | "no-work" | "bounded" };

/** Puts the three questions to a site: is it a fan-out, how many items, and is it safe to defer? */
export function judge(site: Site, source: Source): Verdict {
  const fanOut = pastHandlers(findFanOut(site.argument, source), source);
  if (!("producers" in fanOut)) return { kind: "silent", reason: "no-fan-out" };
  const working = fanOut.producers.filter((producer) => startsWork(producer, source));
  if (working.length === 0) return { kind: "silent", reason: "no-work" };

  const repeated = working.filter((producer) => producer.kind !== "push" || producer.repeaters.length > 0);
  const sizes = repeated.map((producer) => sizeOfProducer(producer, source));
  const size = sum(sizes.filter(({ kind }) => kind !== "chosen"));
  if (size.kind === "chosen" || (size.kind === "known" && size.most <= source.options.maxItems)) {
    return { kind: "silent", reason: "bounded" };
  }
  const producer = repeated[sizes.findIndex(({ kind }) => kind === size.kind)]!;
  const deferral: Deferral = fanOut.kind === "single" ? deferralOf(site, producer, source) : { kind: "unknown" };
  return { kind: "unbounded", site, fanOut, producer, size, deferral };
}

function startsWork(producer: Producer, source: Source): boolean {
  return isUnlimited(workOfProducer(producer, source)) && runningItems(itemsOf(producer), source) !== "all";
}

/** In `ids.map(load).map((task) => task.catch(log))`, the work starts one step before the last `map`. */
function pastHandlers(fanOut: FanOut, source: Source): FanOut {
  const [last] = producersOf(fanOut);
  if (fanOut.kind !== "single" || last?.kind !== "map" || startsWork(last, source)) return fanOut;
  const takesPromises =
    runningItems(last.items, source) || /\.(then|catch|finally)\b/.test(source.code.getText(last.callback));
  if (!takesPromises || workOfProducer(last, source).kind === "limited") return fanOut;
  return gather([last.items], "chained", source);
}
