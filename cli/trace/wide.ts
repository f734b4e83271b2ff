// Which long lists were wide. To the probe, a list behind a limiter and one that queues at a pool look the same, and
// what is in flight may be another call's. So each measure is weighed with what the analysis sees.
import { KINDS, type Kind } from "../../project/trace/records.js";
import type { Analysed } from "./analyse.js";
import { mostOf, type Sighting } from "./sites.js";

/** The kinds that a system can run out of. */
export const RESOURCES = KINDS.filter((kind) => kind !== "timers");
/** A process weighs as much as this many files or sockets. */
const PROCESS_WEIGHT = 4;

/** The kinds of which more were in flight than a list of `maxItems` would bring. */
function floodsOf({ own, longest }: Sighting, maxItems: number): Kind[] {
  return KINDS.filter((kind) => {
    // Timers are everywhere. They count only as a sign that the list's tasks had started.
    if (kind === "timers") return longest > maxItems && own.timers >= longest / 2;
    return own[kind] * (kind === "processes" ? PROCESS_WEIGHT : 1) > maxItems;
  });
}

const mostResources = ({ own }: Sighting): number => mostOf(RESOURCES, (kind) => own[kind]);

/** Spares the analysis the calls that no verdict could make wide. */
export function mayBeWide(sighting: Sighting, maxItems: number): boolean {
  const { longest, waited, open, starved } = sighting;
  return (waited || open) && (starved || longest > maxItems || floodsOf(sighting, maxItems).length > 0);
}

function isWide(sighting: Sighting, { finding }: Analysed, maxItems: number): boolean {
  if (!mayBeWide(sighting, maxItems)) return false;
  const { longest, own, open, starved } = sighting;
  if (starved) return true;
  const floods = floodsOf(sighting, maxItems);
  // A working limiter keeps a few tasks in flight: neither most of them, nor none.
  const isIdle = KINDS.every((kind) => own[kind] === 0);
  if (!finding) return floods.some((kind) => own[kind] >= longest / 2) || (open && isIdle);
  if (floods.length > 0 || finding.resource === "query") return true;
  return isIdle || (open && mostResources(sighting) <= 1);
}

/** A call in which the analysis sees no fan-out may only have been open during the flood of one in which it does. */
function isBystander(sighting: Sighting, culprits: Sighting[], maxItems: number): boolean {
  const floods = floodsOf(sighting, maxItems);
  const sawTheSame = ({ thread, peak }: Sighting) =>
    thread === sighting.thread && floods.every((kind) => peak[kind] === sighting.peak[kind]);
  return sighting.overlapped && floods.length > 0 && culprits.some(sawTheSame);
}

/** The wide sites, with only the sightings that were wide. The likeliest cause of a failure comes first. */
export function wideAmong(sites: Analysed[], maxItems: number): Analysed[] {
  const keeping = (some: Analysed[], test: (sighting: Sighting, site: Analysed) => boolean): Analysed[] =>
    some
      .map((site) => ({ ...site, sightings: site.sightings.filter((sighting) => test(sighting, site)) }))
      .filter(({ sightings }) => sightings.length > 0);

  const suspects = keeping(sites, (sighting, site) => isWide(sighting, site, maxItems));
  const culprits = suspects.flatMap(({ finding, sightings }) => (finding ? sightings : []));
  const wide = keeping(suspects, (sighting, { finding }) => !!finding || !isBystander(sighting, culprits, maxItems));

  // A heap or a pool that ran out shows in no count.
  const ranOut = (sighting: Sighting) => (sighting.open || sighting.starved) && mostResources(sighting) <= maxItems;
  const weights = [
    ({ sightings }: Analysed) => Number(sightings.some(ranOut)),
    ({ sightings }: Analysed) => mostOf(sightings, mostResources),
    ({ longest }: Analysed) => longest,
  ];
  return wide.sort((left, right) => weights.map((weigh) => weigh(right) - weigh(left)).find(Boolean) ?? 0);
}
