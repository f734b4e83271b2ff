import { Fifo } from "../fifo.js";
import { invalidArgument } from "../limit.js";
import { mapLimit } from "../map-limit.js";
import { MAX_NESTING } from "./job-list.js";

export interface PromiseLimit<Item> {
  <Result = Item>(task: () => PromiseLike<Result>): Promise<Result>;
  /** Starts nothing more after a rejection. */
  map<Result, Value extends Item = Item>(
    items: readonly Value[],
    mapper: (value: Value, index: number, items: readonly Value[]) => PromiseLike<Result>,
  ): Promise<Result[]>;
  /** How many tasks wait. */
  queue: number;
}

type Task = () => unknown;

/** V8's `Promise.all` throws or stalls a little above this. */
const MOST_FOR_PROMISE_ALL = 2_000_000;

interface Waiting {
  task: Task;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

function createLimit(concurrency: number): (task: Task) => Promise<unknown> {
  const waiting = new Fifo<Waiting>();
  let active = 0;
  let nesting = 0;

  function release(): void {
    active--;
    if (nesting >= MAX_NESTING) return;
    nesting++;
    while (active < concurrency && waiting.length) {
      const { task, resolve, reject } = waiting.shift() as Waiting;
      limit.queue = waiting.length;
      // A rejection takes one tick more than a value, as in the original, so that callers hear in the same order.
      start(task).then(resolve, (reason) => Promise.reject(reason).catch(reject));
    }
    nesting--;
  }

  function onFulfilled(value: unknown): unknown {
    release();
    return value;
  }

  function onRejected(reason: unknown): never {
    release();
    throw reason;
  }

  function start(task: Task): Promise<unknown> {
    active++;
    try {
      return Promise.resolve(task()).then(onFulfilled, onRejected);
    } catch (error) {
      release();
      return Promise.reject(error);
    }
  }

  function limit(task: Task): Promise<unknown> {
    if (active < concurrency) return start(task);
    return new Promise((resolve, reject) => {
      waiting.push({ task, resolve, reject });
      limit.queue = waiting.length;
    });
  }
  limit.queue = 0;
  return limit;
}

function mapThrough(limit: (task: Task) => unknown, items: unknown[], mapper: (...args: unknown[]) => unknown) {
  let failed = false;
  const fail = (reason: unknown): never => {
    failed = true;
    throw reason;
  };
  const results = items.map((item, index, array) =>
    limit(() => {
      try {
        return failed ? undefined : Promise.resolve(mapper(item, index, array)).catch(fail);
      } catch (error) {
        failed = true;
        return Promise.reject(error);
      }
    }),
  );
  return results.length < MOST_FOR_PROMISE_ALL ? Promise.all(results) : mapLimit(results, Infinity, (result) => result);
}

/** `0` or nothing means no limit. */
export default function promiseLimit<Item>(concurrency?: number): PromiseLimit<Item> {
  if (concurrency && !(concurrency > 0)) {
    throw invalidArgument("concurrency", "a positive number, or 0 for no limit", concurrency);
  }
  const limit = concurrency ? createLimit(Number(concurrency)) : (task: Task) => task();
  const map = (items: unknown[], mapper: Task) => mapThrough(limit, items, mapper);
  return Object.assign(limit, { queue: 0, map }) as unknown as PromiseLimit<Item>;
}
