// The long calls that may still be open, and what is in flight meanwhile.
import { KINDS, type Counts, type Place } from "./format.js";
import { unlessFailing } from "./guard.js";
import { countInFlight, noCounts } from "./in-flight.js";
import { stateOf, type State } from "./promise-state.js";

/** So that memory is bounded by the number of places. The oldest calls and the newest are kept. */
const MOST_PER_PLACE = 4;
/** A list of up to this length is not blamed for what happens while a longer one is open. */
const MODEST = 100;

export interface Call {
  place: Place;
  promise: { deref(): object | undefined };
  /** How much of what is in flight appeared just as this call was made. */
  started?: Counts;
}

export class OpenCalls {
  readonly #byPlace = new Map<Place, Call[]>();
  #lastCounts = noCounts();

  get isEmpty(): boolean {
    return this.#byPlace.size === 0;
  }

  add(place: Place, promise: object): Call {
    const call = { place, promise: { deref: () => promise } };
    const calls = this.#byPlace.get(place) ?? [];
    calls[Math.min(calls.length, MOST_PER_PLACE - 1)] = call;
    this.#byPlace.set(place, calls);
    place.open = true;
    return call;
  }

  /** Updates the places that had an open call, and gives them. Either `newest` was made just now, or a turn has ended. */
  sample(newest?: Call): Place[] {
    const places = [...this.#byPlace.keys()];
    const counts = countInFlight();
    const busy = places.flatMap((place) => this.#prune(place));
    for (const kind of KINDS) {
      for (const { started } of busy) if (started) started[kind] = Math.min(started[kind], counts[kind]);
    }
    if (newest) newest.started = this.#rise(counts, busy, newest);
    else for (const { place } of busy) place.waited = true;
    for (const call of busy) credit(call, counts, busy);
    this.#lastCounts = counts;
    return places;
  }

  /**
   * For the end of a turn of the event loop. From now on a call's results can be collected as early as without the
   * probe. A weak reference that was made sooner would keep them for the whole turn.
   */
  endTurn(): void {
    for (const call of [...this.#byPlace.values()].flat()) {
      const promise = call.promise.deref();
      if (promise && !(call.promise instanceof WeakRef)) call.promise = new WeakRef(promise);
    }
  }

  /** Drops a place's settled calls. Gives those whose tasks may be running, as they still are after a rejection. */
  #prune(place: Place): Call[] {
    const calls = this.#byPlace.get(place)!;
    const states = calls.map(({ promise }): State => {
      const target = promise.deref();
      return (target && unlessFailing(() => stateOf(target))) ?? "fulfilled";
    });
    const pending = calls.filter((_, index) => states[index] === "pending");
    place.starved ||= states.includes("starved");
    place.waited ||= states.includes("rejected") || states.includes("starved");
    place.open = pending.length > 0;
    if (place.open) this.#byPlace.set(place, pending);
    else this.#byPlace.delete(place);
    return calls.filter((_, index) => states[index] !== "fulfilled");
  }

  /** With no other call open, the last counts are out of date. */
  #rise(counts: Counts, busy: Call[], newest: Call): Counts {
    const before = busy.some((call) => call !== newest) ? this.#lastCounts : noCounts();
    const rise = noCounts();
    for (const kind of KINDS) rise[kind] = Math.max(0, counts[kind] - before[kind]);
    return rise;
  }
}

function credit({ place, started }: Call, counts: Counts, busy: Call[]): void {
  const others = busy.filter((call) => call.place !== place);
  place.overlapped ||= others.length > 0;
  const isOutweighed = place.longest <= MODEST && others.some((call) => call.place.longest > MODEST);
  for (const kind of KINDS) {
    const theirs = isOutweighed ? counts[kind] : Math.max(0, ...others.map((call) => call.started?.[kind] ?? 0));
    place.peak[kind] = Math.max(place.peak[kind], counts[kind]);
    place.own[kind] = Math.max(place.own[kind], counts[kind] - theirs, started?.[kind] ?? 0);
  }
}
