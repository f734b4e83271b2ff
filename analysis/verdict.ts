import type { Deferral } from "./safety/hazard.js";
import { deferralOf } from "./safety/is-safe-to-defer.js";
import { producersOf, type FanOut, type StoredList } from "./fan-out/fan-out.js";
import { fanOutAt } from "./deferral/fan-out-at.js";
import { gather } from "./fan-out/find-fan-out.js";
import type { Site } from "./fan-out/site.js";
import { loadOf, startsWork, type Load, type Silent } from "./load.js";
import type { Source } from "./syntax/source.js";
import { runningItems } from "./work/running-items.js";
import { workOfProducer } from "./work/started-work.js";

export interface Unbounded extends Load {
  site: Site;
  fanOut: Extract<FanOut, { producers: unknown }>;
  deferral: Deferral;
}

export function storedListOf({ fanOut }: Unbounded): StoredList | undefined {
  return fanOut.kind === "single" ? fanOut.stored : undefined;
}

export type Verdict = Unbounded | Silent;

/** Puts the three questions to a site: is it a fan-out, how many items, and is it safe to defer? */
export function judge(site: Site, source: Source): Verdict {
  return judgeFanOut(site, pastHandlers(fanOutAt(site, source), source), source);
}

export function judgeFanOut(site: Site, fanOut: FanOut, source: Source): Verdict {
  if (!("producers" in fanOut)) return { kind: "silent", reason: "no-fan-out" };
  const load = loadOf(fanOut.producers, source);
  if (load.kind === "silent") return load;
  const deferral: Deferral =
    fanOut.kind === "composite" ? { kind: "unknown" } : deferralOf(site, fanOut.producers, source);
  return { ...load, site, fanOut, deferral };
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
