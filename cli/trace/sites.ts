// Gathers the records of all threads by their place in the source.
import type { Thread } from "../../project/trace/read-traces.js";
import { countsBy, type Counts, type Frame, type PlaceRecord } from "../../project/trace/records.js";
import { sourcePlaceOf, type SourcePlace } from "../../project/trace/source-place.js";
import { startOfCallee } from "./call-offset.js";

export interface Sighting extends PlaceRecord {
  thread: Thread;
}

export interface Site {
  place: SourcePlace;
  /** Both are of the call with the longest list. */
  caller?: SourcePlace;
  user?: SourcePlace;
  calls: number;
  longest: number;
  peak: Counts;
  sightings: Sighting[];
}

export const mostOf = <Item>(items: Item[], valueOf: (item: Item) => number): number =>
  items.reduce((most, item) => Math.max(most, valueOf(item)), 0);

/** `checkout` is given for traces that may have been made at another path. The longest list comes first. */
export function sitesOf(threads: Thread[], checkout?: string): Site[] {
  const known = new Map<string, SourcePlace>();
  function placeOf(frame: Frame, thread: Thread): SourcePlace {
    const key = JSON.stringify([frame, thread.cwd, frame.hash ?? thread.started]);
    if (!known.has(key)) known.set(key, sourcePlaceOf(frame, thread, checkout));
    return known.get(key)!;
  }

  const groups = new Map<string, Sighting[]>();
  for (const thread of threads) {
    for (const record of thread.places.values()) {
      const key = JSON.stringify(placeOf(record.at, thread));
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push({ ...record, thread });
    }
  }

  const sites = [...groups.values()].map((sightings): Site => {
    const { at, caller, user, longest, thread } = sightings.toSorted(byLongest)[0]!;
    return {
      place: startOfCallee(placeOf(at, thread)),
      caller: caller && placeOf(caller, thread),
      user: user && placeOf(user, thread),
      calls: sightings.reduce((sum, { calls }) => sum + calls, 0),
      longest,
      peak: countsBy((kind) => mostOf(sightings, ({ peak }) => peak[kind])),
      sightings,
    };
  });
  return sites.sort(byLongest);
}

const byLongest = (left: { longest: number }, right: { longest: number }): number => right.longest - left.longest;
