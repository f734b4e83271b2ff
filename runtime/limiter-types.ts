import type { BackoffOptions } from "./backoff.js";
import type { AbortSignalLike, SharedLimit } from "./limit.js";
import type { Rate } from "./rate-window.js";

export interface LimiterOptions {
  concurrency: number;
  rate?: Rate | undefined;
  /** Runs a task again when it was turned away for overload, and slows down until that stops. Off by default. */
  backoff?: boolean | BackoffOptions | undefined;
}

export interface TaskOptions {
  /** What the task counts for against `rate`. The default is 1. */
  weight?: number | undefined;
  /** On abort, a task that waits leaves the line and is rejected with the signal's reason. */
  signal?: AbortSignalLike | undefined;
}

/** A limiter can be another function's callback, so it ignores a second argument that is no object. */
type OptionsOrKey = (TaskOptions & object) | string | number | bigint | boolean | symbol | null | undefined;

/** `map` and `forEach` pass their collection third. Their key, even if it is an object, is then not read as options. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would make `Parameters<Limiter>[1]` unusable
type SecondArgument<Collection> = [Collection] extends [never] ? OptionsOrKey : any;

/** A strict cap shared between callers, first in first out. */
export interface Limiter extends SharedLimit {
  /** Runs `task` when its turn comes, in the async context of this call. */
  <Result, Collection = never>(
    task: () => Result,
    options?: SecondArgument<Collection>,
    collection?: Collection,
  ): Promise<Awaited<Result>>;
  /** `mapLimit(items, limiter, fn)`. */
  map<Item, Result>(
    items: Iterable<Item>,
    fn: (item: Item, index: number, array: Item[]) => Result,
  ): Promise<Awaited<Result>[]>;
  map<Item, Result>(
    items: Iterable<Item> | AsyncIterable<Item>,
    fn: (item: Item, index: number) => Result,
  ): Promise<Awaited<Result>[]>;
  /** Lowering it interrupts nothing: tasks start again once fewer than the new number run. */
  concurrency: number;
  /** How many tasks wait, for their first try or for another. */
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
