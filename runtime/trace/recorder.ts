// Keeps a record for each place, and decides when to look and when to write.
import { types } from "node:util";
import { Allowance } from "./allowance.js";
import { framesBelow, isInFile, type Callee, type CallSite } from "./call-stack.js";
import { VERY_LONG, type Place } from "./format.js";
import { guarded } from "./guard.js";
import { noCounts } from "./in-flight.js";
import { locate } from "./locate.js";
import { OpenCalls, type Call } from "./open-calls.js";
import type { TraceFile } from "./trace-file.js";

/** A list of up to this length is within the limit that a fix would write, and costs one comparison. */
const SHORT = 16;
const DEEPEST_FRAME = 50;
const SHORT_LISTS_ID = 0;
const LONGEST_PAUSE_MS = 50;

// Taken now, because a test's fake timers may replace them.
const { queueMicrotask, setTimeout, clearTimeout } = globalThis;
const { nextTick } = process;

export class Recorder {
  readonly #file: TraceFile;
  readonly #places = new Map<string, Place>();
  readonly #ids = new Map<Place, number>();
  readonly #open = new OpenCalls();
  readonly #allowance = new Allowance();
  #longest = 0;
  #timer: NodeJS.Timeout | undefined;
  #isTurnEndAwaited = false;

  constructor(file: TraceFile) {
    this.#file = file;
  }

  /** `callee` is the wrapper that the program called, which is still on the stack. */
  add(length: number, result: unknown, callee: Callee): void {
    const isLongestYet = length > this.#longest;
    if (isLongestYet) this.#longest = length;
    if (length <= SHORT) {
      if (isLongestYet) this.#file.write(SHORT_LISTS_ID, { longestShort: length });
      return;
    }
    const canAfford = this.#allowance.isLeft;
    if (!types.isPromise(result) || !(canAfford || isLongestYet || length > VERY_LONG)) return;

    const place = this.#placeOf(callee);
    if (!place) return;
    place.calls++;
    const call = this.#open.add(place, result);
    const isWider = length > place.longest;
    if (isWider) {
      place.longest = length;
      Object.assign(place, callersOf(callee));
    }
    if (isWider || canAfford) this.#lookAt(call);
    else if (!this.#timer) this.#sampleAfter(LONGEST_PAUSE_MS);
  }

  /** For an orderly exit. So a record that says `open` is of a process that died, or still runs. */
  finish(): void {
    for (const place of this.#open.sample()) {
      place.waited ||= place.open;
      place.open = false;
      this.#save(place);
    }
  }

  #placeOf(callee: Callee): Place | undefined {
    const [top] = framesBelow(callee, 1);
    const site = top && isInFile(top) ? top : framesBelow(callee, DEEPEST_FRAME).find(isInFile);
    if (!site) return undefined;
    const key = `${site.getPosition()} ${site.getFileName()}`;
    let place = this.#places.get(key);
    if (!place) {
      place = newPlace(site);
      this.#places.set(key, place);
      this.#ids.set(place, this.#places.size);
    }
    return place;
  }

  /** Tasks may start their work at once, after a few microtasks, or later, so this looks at each of those times. */
  #lookAt(call: Call): void {
    this.#sample(call);
    if (this.#isTurnEndAwaited) return;
    this.#isTurnEndAwaited = true;
    const atTurnEnd = guarded(() => {
      this.#isTurnEndAwaited = false;
      this.#follow(1);
    });
    queueMicrotask(() => nextTick(atTurnEnd));
  }

  #follow(pauseMs: number): void {
    const priceMs = this.#sample();
    this.#open.endTurn();
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#open.isEmpty) this.#sampleAfter(this.#allowance.isLeft ? pauseMs : Math.max(pauseMs, priceMs));
  }

  #sampleAfter(pauseMs: number): void {
    const follow = guarded(() => this.#follow(Math.min(pauseMs * 2, LONGEST_PAUSE_MS)));
    this.#timer = setTimeout(follow, pauseMs).unref();
  }

  #sample(newest?: Call): number {
    return this.#allowance.spend(() => this.#open.sample(newest).forEach((place) => this.#save(place)));
  }

  #save(place: Place): void {
    this.#file.write(this.#ids.get(place)!, place);
  }
}

function newPlace(site: CallSite): Place {
  const flags = { waited: false, starved: false, open: false };
  return { at: locate(site), calls: 0, longest: 0, peak: noCounts(), own: noCounts(), ...flags };
}

function callersOf(callee: Callee): Pick<Place, "caller" | "user"> {
  const frames = framesBelow(callee, DEEPEST_FRAME).filter(isInFile);
  const isUsers = (site: CallSite) => !/[/\\]node_modules[/\\]/.test(site.getFileName()!);
  const [top, caller] = frames;
  const user = top && !isUsers(top) ? frames.find(isUsers) : undefined;
  return { caller: caller && isUsers(caller) ? locate(caller) : undefined, user: user && locate(user) };
}
