import type { Fifo } from "../fifo.js";

/**
 * A job that ends at once starts the next job from inside its own call, as in the original packages. Past this
 * depth the next job waits for the caller's loop instead, so the stack cannot overflow.
 */
export const MAX_NESTING = 64;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === "function";
}

export type SpliceArguments<Job> = [start: number, deleteCount?: number, ...jobs: Job[]];

export function spliceJobs<Job>(list: Fifo<Job>, args: SpliceArguments<Job>): Job[] {
  return list.asArray().splice(...(args as [number, number, ...Job[]]));
}
