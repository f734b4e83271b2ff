import { createBackoff, type Backoff } from "./backoff.js";
import { createClock, type Clock } from "./clock.js";
import { host } from "./host.js";
import { checkConcurrency, type AbortSignalLike } from "./limit.js";
import type { LimiterOptions } from "./limiter-types.js";
import { onAbort } from "./on-abort.js";
import { deliverCopy } from "./outcome.js";
import { addPausedTasks } from "./pauses.js";
import { createRateWindow, type RateWindow } from "./rate-window.js";
import { sleep, wake, WaitingLine, type Dismissal, type Place } from "./waiting-line.js";

export type Task = () => unknown;

export interface Turn {
  weight: number;
  signal: AbortSignalLike | undefined;
  /** For another try: the milliseconds to wait first. It then goes ahead of every task that has had none. */
  after?: number;
}

/** A limiter's slots and lines: it decides who may start, and wakes them. */
export class Gate {
  concurrency: number;
  active = 0;
  paused = false;
  /** How many tasks wait, not counting the items of `mapLimit` calls. */
  waitingTasks = 0;
  /** The place of each such call, and a count of its items that wait. */
  readonly waitingCalls = new Map<Place<Task>, () => number>();
  readonly line = new WaitingLine<Task>();
  readonly idleListeners: (() => void)[] = [];
  readonly rate: RateWindow | undefined;
  readonly backoff: Backoff | undefined;
  /** Only a limiter with a rate or a backoff reads the time. */
  readonly clock: Clock | undefined;
  /** What this limiter has added to the stall net's count of tasks in paused limiters. */
  private parked = 0;
  private readonly resting = new WaitingLine<Task>();
  private readonly retries = new WaitingLine<Task>();

  constructor({ concurrency, rate, backoff }: LimiterOptions) {
    this.concurrency = checkConcurrency(concurrency);
    if (rate === undefined && !backoff) return;
    this.clock = createClock(() => this.advance());
    if (rate !== undefined) this.rate = createRateWindow(rate, this.clock);
    if (backoff) this.backoff = createBackoff(backoff, this.clock, this);
  }

  get isIdle(): boolean {
    return !this.active && !this.front() && !this.resting.first;
  }

  /** With no place, whether a task may start without joining the line. `ending` slots are about to be free. */
  mayStart(place: Place<Task> | undefined, ending = 0): boolean {
    return place === this.front() && this.hasRoom(ending) && !(this.clock && this.delay(place?.weight ?? 1));
  }

  occupy(weight: number): void {
    this.active++;
    this.rate?.record(weight);
    this.backoff?.onStart();
  }

  /** Hands the slot of an item that has ended straight to the next one from `place`, if that may start. */
  renew(place: Place<Task>): boolean {
    if (!this.clock) return place === this.line.first && this.active <= this.concurrency && !this.paused;
    if (!this.mayStart(place, 1)) return false;
    this.active--;
    this.occupy(1);
    // The item that ended may have made the limiter wider.
    if (this.backoff) this.advance();
    return true;
  }

  release(): void {
    this.active--;
    this.advance();
  }

  /** Wakes only the first place. It checks again when it runs, so a `pause` or `clear` in between still counts. */
  advance(): void {
    if (this.paused || this.parked) this.countParked();
    const front = this.front();
    if (!front || this.paused) {
      this.clock?.clearAlarm();
      if (this.backoff && (this.paused || this.isIdle)) this.backoff.onQuiet();
      if (this.isIdle) for (const listener of this.idleListeners.splice(0)) listener();
    } else if (this.hasRoom(0)) {
      const delay = this.clock && this.delay(front.weight);
      if (delay) this.clock?.setAlarm(delay);
      else wake(front);
    }
  }

  /** Waits in a place of its own, then takes a slot and calls `start`, in the async context of this call. */
  async waitForTurn({ weight, signal, after }: Turn, start: Task): Promise<unknown> {
    let line = after === undefined ? this.line : this.resting;
    let place = line.join(weight);
    const leave = (): void => {
      if (place.left) return;
      this.waitingTasks--;
      line.leave(place);
      wake(place);
      this.advance();
    };
    const onRested = (): void => {
      if (place.left) return;
      line.leave(place);
      wake(place);
      line = this.retries;
      place = line.join(weight);
    };
    this.waitingTasks++;
    const timer = after === undefined ? undefined : host.setTimeout(onRested, Math.ceil(after));
    const stopListening = signal && onAbort(signal, leave);
    try {
      for (;;) {
        if (signal?.aborted) throw signal.reason;
        if (place.dismissal) return deliverCopy(place.dismissal);
        if (this.mayStart(place)) break;
        const turn = sleep(place);
        this.advance();
        await turn;
      }
      this.occupy(weight);
    } finally {
      if (timer !== undefined) host.clearTimeout(timer);
      stopListening?.();
      leave();
    }
    return start();
  }

  dismissAll(dismissal: Dismissal): void {
    for (const line of [this.retries, this.resting, this.line]) line.dismissAll(dismissal);
    this.waitingCalls.clear();
    this.waitingTasks = 0;
    this.advance();
  }

  private countParked(): void {
    const parked = this.paused ? this.waitingTasks + this.waitingCalls.size : 0;
    addPausedTasks(parked - this.parked);
    this.parked = parked;
  }

  private front(): Place<Task> | undefined {
    const { retries, line } = this;
    return retries.first && !(line.first && this.backoff?.prefersUntried()) ? retries.first : line.first;
  }

  private hasRoom(ending: number): boolean {
    const busy = this.active - ending;
    return busy < this.concurrency && !this.paused && !(this.backoff && busy >= this.backoff.width());
  }

  private delay(weight: number): number {
    return Math.max(this.rate?.delay(weight) ?? 0, this.backoff?.delay() ?? 0);
  }
}
