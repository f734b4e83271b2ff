import { host } from "./host.js";
import { checkConcurrency, invalidArgument, type Lease, type SharedLimit } from "./limit.js";
import { mapLimit } from "./map-limit.js";
import { createRateWindow, type Rate } from "./rate-window.js";
import { WaitingLine, type Place } from "./waiting-line.js";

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

type LimiterTask = () => unknown;

/** Tasks that queue in a row share a place, and so one promise to sleep on. That halves the memory of a long queue. */
const TASKS_PER_PLACE = 16;

const LONGEST_TIMER = 2 ** 31 - 1;

export function createLimiter(limit: number | LimiterOptions): Limiter {
  const options: LimiterOptions = limit && typeof limit === "object" ? limit : { concurrency: limit };
  let concurrency = checkConcurrency(options.concurrency);
  const rate = options.rate === undefined ? undefined : createRateWindow(options.rate);
  const line = new WaitingLine<LimiterTask>();
  const waitingCalls = new Map<Place<LimiterTask>, () => number>();
  let waitingTasks = 0;
  let active = 0;
  let paused = false;
  let timer: unknown;
  const idleListeners: (() => void)[] = [];

  const isOpen = (): boolean => active < concurrency && !paused && !rate?.delay();

  function occupy(): void {
    active++;
    rate?.record();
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
    if (line.first && !paused) {
      if (active < concurrency && !(rate && waitForRate(rate.delay()))) line.first.wake();
      return;
    }
    if (timer !== undefined) host.clearTimeout(timer);
    timer = undefined;
    if (!line.first && !active) for (const listener of idleListeners.splice(0)) listener();
  }

  function release(): void {
    active--;
    advance();
  }

  function start(task: LimiterTask): Promise<unknown> {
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

  /** Runs once for each task of a place that woke, in order, and in the async context of that task's caller. */
  function takeTurn(place: Place<LimiterTask>): Promise<unknown> {
    if (place.cleared) throw place.cleared;
    const mayStart = place === line.first && isOpen();
    const task = place.tasks[place.served++] as LimiterTask;
    const ownPlace = mayStart ? undefined : line.insertBefore(place, task);
    const isLast = place.served === place.tasks.length;
    if (isLast) line.leave(place);
    if (mayStart) waitingTasks--;
    const result = ownPlace ? ownPlace.sleep().then(takeTurn) : start(task);
    if (isLast) advance();
    return result;
  }

  function run(task: LimiterTask): Promise<unknown> {
    if (typeof task !== "function") return Promise.reject(invalidArgument("task", "a function", task));
    // The extra link leaves the rejection for the caller to handle: `start` has marked its own promise as handled.
    if (!line.first && isOpen()) return start(task).then();
    const { last } = line;
    const place = last?.asleep && last.tasks.length && last.tasks.length < TASKS_PER_PLACE ? last : line.join();
    place.tasks.push(task);
    waitingTasks++;
    const result = place.sleep().then(takeTurn);
    if (place === line.first) advance();
    return result;
  }

  /** All that is left of one `mapLimit` call waits in a single place. */
  function lease(countWaiting: () => number): Lease {
    let place: Place<LimiterTask> | undefined;
    return {
      borrowed: false,
      take() {
        if (!place) waitingCalls.set((place = line.join()), countWaiting);
        if (place.cleared) return Promise.reject(place.cleared);
        if (place === line.first && isOpen()) return void occupy();
        const turn = place.sleep();
        advance();
        return turn;
      },
      renew() {
        if (!place || place !== line.first || active > concurrency || paused || rate?.delay()) return false;
        rate?.record();
        return true;
      },
      release,
      withdraw() {
        if (!place) return;
        waitingCalls.delete(place);
        line.leave(place);
        place.wake();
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
      while (line.first || active) {
        await new Promise<void>((resolve) => idleListeners.push(resolve));
        // A result takes a few ticks to reach the task's caller, whose handler should run first.
        for (let tick = 0; tick < 4; tick++) await undefined;
      }
    },
    clear() {
      line.clear(Object.assign(new Error("The limiter was cleared before the task started"), { name: "AbortError" }));
      waitingTasks = 0;
      waitingCalls.clear();
      advance();
    },
  };
  const limiter = Object.defineProperties(run, Object.getOwnPropertyDescriptors(members)) as unknown as Limiter;
  return limiter;
}
