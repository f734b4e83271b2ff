import type { Deferral } from "./safety/hazard.js";
import { deferralOf } from "./safety/is-safe-to-defer.js";
import { producersOf, type FanOut, type Started, type StoredList } from "./fan-out/fan-out.js";
import { restructured } from "./deferral/restructure.js";
import { hazardOfTasks } from "./deferral/task-hazard.js";
import { startedByHelper } from "./started-by-helper.js";
import { findFanOut, gather } from "./fan-out/find-fan-out.js";
import { fanOutInField } from "./fan-out/promise-fields.js";
import type { Site } from "./fan-out/site.js";
import { loadOf, startsWork, type Load, type Silent } from "./load.js";
import { isMeasured, startsLightTasks } from "./measured.js";
import type { Source } from "./syntax/source.js";
import { runningItems } from "./work/running-items.js";
import { workOfProducer } from "./work/started-work.js";

export interface Unbounded extends Load {
  site: Site;
  fanOut: Started;
  deferral: Deferral;
}

export function storedListOf({ fanOut }: Unbounded): StoredList | undefined {
  return fanOut.kind === "single" ? fanOut.stored : undefined;
}

export type Verdict = Unbounded | Silent;

/** Whether a site is reported. The cheapest questions come first. */
export function loadAt(site: Site, source: Source): Silent | (Load & { fanOut: Started; isAsWritten: boolean }) {
  const written = site.fanOut ?? findFanOut(site.argument, source);
  const isWide = isMeasured(site.call.callee, source);
  const fanOut =
    "producers" in written ? pastHandlers(written, source, isWide) : startedByHelper(site.argument, source);
  if (!("producers" in fanOut)) return { kind: "silent", reason: "no-fan-out" };
  const load = loadOf(fanOut.producers, source, isWide);
  return load.kind === "silent" ? load : { ...load, fanOut, isAsWritten: fanOut === written && !site.fanOut };
}

/** Only a call that is reported is asked how to fix it, and whether that is safe. */
export function judge(site: Site, source: Source): Verdict {
  const found = loadAt(site, source);
  if (found.kind === "silent") return found;
  const { fanOut, isAsWritten, ...load } = found;
  const shape = isAsWritten ? restructured(site, fanOut, source) : fanOut;
  return { ...load, site, fanOut: shape, deferral: deferralAt(site, shape, source) };
}

/** Advice to limit a fan-out by hand must be as safe to follow as the fix is. */
function deferralAt(site: Site, { kind, obstacle, producers }: Started, source: Source): Deferral {
  if (kind !== "composite") return deferralOf(site, producers, source);
  return (obstacle === "started-work" ? undefined : hazardOfTasks(site, producers, source)) ?? { kind: "unknown" };
}

/** In `ids.map(load).map((task) => task.catch(log))`, the work starts one step before the last `map`. */
function pastHandlers(fanOut: FanOut, source: Source, isWide: boolean): FanOut {
  const [last] = producersOf(fanOut);
  if (fanOut.kind !== "single" || last?.kind !== "map") return fanOut;
  const inField = fanOutInField(last, source);
  if (inField) return inField;
  const takesPromises =
    runningItems(last.items, source) || /\.(then|catch|finally)\b/.test(source.code.getText(last.callback));
  if (!takesPromises || startsWork(last, source) || workOfProducer(last, source).kind === "limited") return fanOut;
  if (isWide && startsLightTasks(last, source)) return fanOut;
  return gather([last.items], "chained", source);
}
