import { Gate, type Task, type Turn } from "./gate.js";
import { checkConcurrency, checkSignal, invalidArgument } from "./limit.js";
import { createLease } from "./limiter-lease.js";
import type { Limiter, LimiterOptions, TaskOptions } from "./limiter-types.js";
import { mapLimit } from "./map-limit.js";
import { deliverCopy } from "./outcome.js";
import { withRetries } from "./retry.js";
import { sleep, type Place } from "./waiting-line.js";

/** Tasks that queue in a row share a place, and so one promise to sleep on. That halves the memory of a long queue. */
const TASKS_PER_PLACE = 16;

const PLAIN_TURN: Turn = { weight: 1, signal: undefined };

export function createLimiter(limit: number | LimiterOptions): Limiter {
  const gate = new Gate(limit && typeof limit === "object" ? limit : { concurrency: limit });
  const { line, rate, backoff } = gate;

  function onValue(value: unknown): unknown {
    gate.release();
    return value;
  }

  function onReason(reason: unknown): never {
    gate.release();
    throw reason;
  }

  /** One chain leads from the task to its caller, so that an error's async stack does too. */
  function start(task: Task, turn = PLAIN_TURN): Promise<unknown> {
    let result: Promise<unknown>;
    try {
      result = Promise.resolve(backoff ? withRetries(task, turn, gate, backoff) : task());
    } catch (error) {
      result = Promise.reject(error);
    }
    return result.then(onValue, onReason);
  }

  /** Runs once for each task of a place that woke, in order, and in the async context of that task's caller. */
  function takeTurn(place: Place<Task>): unknown {
    if (place.dismissal) return deliverCopy(place.dismissal);
    const mayStart = gate.mayStart(place);
    const task = place.tasks[place.served++] as Task;
    const ownPlace = mayStart ? undefined : line.join(1, place);
    ownPlace?.tasks.push(task);
    const isLast = place.served === place.tasks.length;
    if (isLast) line.leave(place);
    if (mayStart) {
      gate.waitingTasks--;
      gate.occupy(1);
    }
    const result = ownPlace ? sleep(ownPlace).then(takeTurn) : start(task);
    if (isLast) gate.advance();
    return result;
  }

  async function runWithOptions(task: Task, { weight = 1, signal }: TaskOptions): Promise<unknown> {
    if (!Number.isFinite(weight) || weight < 0) throw invalidArgument("weight", "a finite number of 0 or more", weight);
    if (rate && weight > rate.count) {
      throw new RangeError(`A task with a weight of ${weight} can never start: rate.count is ${rate.count}`);
    }
    checkSignal(signal);
    const turn = { weight, signal };
    return gate.waitForTurn(turn, () => start(task, turn));
  }

  function run(task: Task, options?: unknown, collection?: unknown): Promise<unknown> {
    if (typeof task !== "function") return Promise.reject(invalidArgument("task", "a function", task));
    if (options && typeof options === "object" && collection === undefined) return runWithOptions(task, options);
    if (gate.mayStart(undefined)) {
      gate.occupy(1);
      return start(task);
    }
    const { last } = line;
    const place = last?.asleep && last.tasks.length && last.tasks.length < TASKS_PER_PLACE ? last : line.join();
    place.tasks.push(task);
    gate.waitingTasks++;
    const result = sleep(place).then(takeTurn);
    // The timer that the first place waits for may have gone with a fake clock.
    if (place === line.first || gate.clock || gate.paused) gate.advance();
    return result;
  }

  const members = {
    "~lease": (countWaiting: () => number) => createLease(gate, countWaiting),
    map: (items: Iterable<unknown>, fn: () => unknown) => mapLimit(items, limiter, fn),
    get concurrency() {
      return gate.concurrency;
    },
    set concurrency(value) {
      gate.concurrency = checkConcurrency(value);
      gate.advance();
    },
    get queue() {
      let count = gate.waitingTasks;
      for (const countWaiting of gate.waitingCalls.values()) count += Math.max(0, countWaiting());
      return count;
    },
    get active() {
      return gate.active;
    },
    pause() {
      gate.paused = true;
      gate.advance();
    },
    resume() {
      gate.paused = false;
      gate.advance();
    },
    async onIdle() {
      while (!gate.isIdle) {
        await new Promise<void>((resolve) => gate.idleListeners.push(resolve));
        // A result takes a few ticks to reach the task's caller, whose handler should run first.
        for (let tick = 0; tick < 6; tick++) await undefined;
      }
    },
    clear() {
      const error = Object.assign(new Error("The limiter was cleared before the task started"), { name: "AbortError" });
      gate.dismissAll({ value: error, threw: true, gaveUp: false });
    },
  };
  const limiter = Object.defineProperties(run, Object.getOwnPropertyDescriptors(members)) as unknown as Limiter;
  return limiter;
}
