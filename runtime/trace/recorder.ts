// Counts the calls, and decides when to look at what is in flight and when to write.
import { types } from "node:util";
import type { Callee } from "./call-stack.js";
import type { Place } from "./format.js";
import { guarded } from "./guard.js";
import { OpenCalls, type Call } from "./open-calls.js";
import { callersOf, Places } from "./places.js";
import { TokenBucket } from "./token-bucket.js";
import type { TraceFile } from "./trace-file.js";

/** A list of up to this length is within the limit that a fix would write, and gets no closer look. */
const SHORT = 16;
const LONGEST_PAUSE_MS = 50;

// Taken now, because a test's fake timers may replace them.
const { queueMicrotask, setTimeout, clearTimeout } = globalThis;
const { cpuUsage, nextTick } = process;

export class Recorder {
  readonly #file: TraceFile;
  readonly #places = new Places();
  readonly #open = new OpenCalls();
  readonly #unsaved = new Set<Place>();
  /** A token is a millisecond of CPU time for sampling. */
  readonly #time = new TokenBucket({ size: 10, perSecond: 4 });
  #longestShort = 0;
  #timer: NodeJS.Timeout | undefined;
  #isTurnEndAwaited = false;

  constructor(file: TraceFile) {
    this.#file = file;
  }

  add(length: number, result: unknown, callee: Callee): void {
    if (length > SHORT) return this.#addLong(length, result, callee);
    if (length <= this.#longestShort) return;
    this.#longestShort = length;
    this.#file.write({ id: 0, longestShort: length });
  }

  /** For an orderly exit. So a record that says `open` is of a process that died, or still runs. */
  finish(): void {
    for (const place of this.#open.sample()) {
      place.open = false;
      this.#unsaved.add(place);
    }
    this.#save();
  }

  #addLong(length: number, result: unknown, callee: Callee): void {
    const guessed = this.#places.guess(length);
    const place = guessed ?? this.#places.find(length, callee);
    if (!place) return;
    place.calls++;
    this.#unsaved.add(place);
    const isWider = length > place.longest;
    if (isWider) Object.assign(place, { longest: length }, callersOf(callee));

    const call = !guessed && types.isPromise(result) ? this.#open.add(place, result) : undefined;
    if (call && (isWider || this.#time.msUntilToken === 0)) this.#lookAt(call);
    else if (!this.#timer) this.#sampleAfter(LONGEST_PAUSE_MS);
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
    this.#sample();
    this.#open.endTurn();
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#open.isEmpty) this.#sampleAfter(pauseMs);
  }

  #sampleAfter(pauseMs: number): void {
    const follow = guarded(() => this.#follow(Math.min(pauseMs * 2, LONGEST_PAUSE_MS)));
    this.#timer = setTimeout(follow, Math.max(pauseMs, this.#time.msUntilToken)).unref();
  }

  #sample(newest?: Call): void {
    const start = cpuUsage();
    for (const place of this.#open.sample(newest)) this.#unsaved.add(place);
    this.#save();
    const { user, system } = cpuUsage(start);
    this.#time.take((user + system) / 1000);
  }

  #save(): void {
    for (const place of this.#unsaved) this.#file.write(place);
    this.#unsaved.clear();
  }
}
