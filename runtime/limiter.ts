import { host } from "./host.js";
import { checkConcurrency, checkFunction, type Lease, type SharedLimit } from "./limit.js";
import { mapLimit } from "./map-limit.js";
import { createRateWindow, type Rate } from "./rate-window.js";

export interface LimiterOptions {
  concurrency: number;
  rate?: Rate | undefined;
}

/** A strict cap shared between callers, first in first out. */
export interface Limiter extends SharedLimit {
  /** Runs `task` when its turn comes, in the async context of this call. */
  <Result>(task: () => Result): Promise<Awaited<Result>>;
  /** `mapLimit(items, limiter, fn)`. */
  map<Item, Result>(
    items: Iterable<Item>,
    fn: (item: Item, index: number, array: Item[]) => Result,
  ): Promise<Awaited<Result>[]>;
  /** Lowering it interrupts nothing: tasks start again once fewer than the new number run. */
  concurrency: number;
  /** How many tasks wait. */
  readonly queue: number;
  /** How many tasks run. */
  readonly active: number;
  pause(): void;
  resume(): void;
  /** Resolves when nothing runs and nothing waits. */
  onIdle(): Promise<void>;
  /** Rejects every waiting task with an error named `AbortError`. */
  clear(): void;
}

/** A place in the line: one task, or all that is left of one `mapLimit` call. */
interface Place {
  task: (() => unknown) | undefined;
  wake: ((place: Place) => void) | undefined;
  next: Place | undefined;
  /** `true` once the place was given up, or the error if it was cleared. */
  gone: boolean | Error;
}

const LONGEST_TIMER = 2 ** 31 - 1;

export function createLimiter(limit: number | LimiterOptions): Limiter {
  const options: LimiterOptions = limit && typeof limit === "object" ? limit : { concurrency: limit };
  let concurrency = checkConcurrency(options.concurrency);
  const rate = options.rate === undefined ? undefined : createRateWindow(options.rate);
  const waitingCalls = new Map<Place, () => number>();
  let waitingTasks = 0;
  let active = 0;
  let paused = false;
  let first: Place | undefined;
  let last: Place | undefined;
  let timer: unknown;
  let idleListeners: (() => void)[] = [];

  const isOpen = (): boolean => active < concurrency && !paused && !rate?.delay();

  function occupy(): void {
    active++;
    rate?.record();
  }

  function join(task?: () => unknown): Place {
    const place: Place = { task, wake: undefined, next: undefined, gone: false };
    if (last) last.next = place;
    else first = place;
    return (last = place);
  }

  function leave(place: Place): void {
    place.gone = true;
    while (first?.gone) first = first.next;
    if (!first) last = undefined;
  }

  /** Whatever is chained on this promise runs in the async context of whoever chained it, not of whoever wakes it. */
  function sleep(place: Place): Promise<Place> {
    return new Promise((resolve) => (place.wake = resolve));
  }

  function wake(place: Place): void {
    const resolve = place.wake;
    place.wake = undefined;
    resolve?.(place);
  }

  function onTimer(): void {
    timer = undefined;
    advance();
  }

  function waitForRate(delay: number): boolean {
    if (delay && timer === undefined) timer = host.setTimeout(onTimer, Math.min(Math.ceil(delay), LONGEST_TIMER));
    return delay > 0;
  }

  /** Wakes only the first place. It checks again when it runs, so a `pause` or `clear` in between still counts. */
  function advance(): void {
    if (first && !paused) {
      if (active < concurrency && !(rate && waitForRate(rate.delay()))) wake(first);
      return;
    }
    if (timer !== undefined) host.clearTimeout(timer);
    timer = undefined;
    if (first || active || !idleListeners.length) return;
    for (const listener of idleListeners) listener();
    idleListeners = [];
  }

  function release(): void {
    active--;
    advance();
  }

  function start(task: () => unknown): Promise<unknown> {
    occupy();
    let result: Promise<unknown>;
    try {
      result = Promise.resolve(task());
    } catch (error) {
      result = Promise.reject(error);
    }
    result.then(release, release);
    return result;
  }

  function takeTurn(place: Place): Promise<unknown> {
    if (place.gone) throw place.gone;
    let result: Promise<unknown>;
    if (isOpen()) {
      leave(place);
      waitingTasks--;
      result = start(place.task as () => unknown);
    } else {
      result = sleep(place).then(takeTurn);
    }
    advance();
    return result;
  }

  function run(task: () => unknown): Promise<unknown> {
    // The extra link leaves the rejection for the caller to handle: `start` has marked its own promise as handled.
    if (typeof task !== "function") return new Promise(() => checkFunction("task", task));
    if (!first && isOpen()) return start(task).then();
    const place = join(task);
    waitingTasks++;
    const result = sleep(place).then(takeTurn);
    if (place === first) advance();
    return result;
  }

  function lease(countWaiting: () => number): Lease {
    let place: Place | undefined;
    return {
      borrowed: false,
      take() {
        if (!place) waitingCalls.set((place = join()), countWaiting);
        if (place.gone) return Promise.reject(place.gone);
        if (place === first && isOpen()) return void occupy();
        const turn = sleep(place);
        advance();
        return turn;
      },
      renew() {
        if (!place || place !== first || active > concurrency || paused || rate?.delay()) return false;
        rate?.record();
        return true;
      },
      release,
      withdraw() {
        if (!place) return;
        waitingCalls.delete(place);
        leave(place);
        wake(place);
        place = undefined;
        advance();
      },
      close() {},
    };
  }

  const members = {
    "~lease": lease,
    map: (items: Iterable<unknown>, fn: () => unknown) => mapLimit(items, limiter, fn),
    get concurrency() {
      return concurrency;
    },
    set concurrency(value) {
      concurrency = checkConcurrency(value);
      advance();
    },
    get queue() {
      let count = waitingTasks;
      for (const countWaiting of waitingCalls.values()) count += Math.max(0, countWaiting());
      return count;
    },
    get active() {
      return active;
    },
    pause() {
      paused = true;
      advance();
    },
    resume() {
      paused = false;
      advance();
    },
    async onIdle() {
      while (first || active) await new Promise<void>((resolve) => idleListeners.push(resolve));
    },
    clear() {
      const reason = Object.assign(new Error("The limiter was cleared before the task started"), { name: "AbortError" });
      for (; first; first = first.next) {
        first.gone = reason;
        wake(first);
      }
      last = undefined;
      waitingTasks = 0;
      waitingCalls.clear();
      advance();
    },
  };
  const limiter = Object.defineProperties(run, Object.getOwnPropertyDescriptors(members)) as unknown as Limiter;
  return limiter;
}
