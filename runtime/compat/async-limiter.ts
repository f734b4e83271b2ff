import { Fifo } from "../fifo.js";
import { isThenable, MAX_NESTING, spliceJobs, type SpliceArguments } from "./job-list.js";
import { withOptionalNew } from "./optional-new.js";

/** A job that declares `done` ends when it calls it. One that does not ends with the promise that it returns. */
export type Job = (done: () => void) => unknown;

export interface Options {
  /** The default, and `0`, mean no limit. */
  concurrency?: number | undefined;
}

function afterThisTick(callback: () => void): void {
  const { process } = globalThis as { process?: { nextTick?(callback: () => void): void } };
  if (process?.nextTick) process.nextTick(callback);
  else void Promise.resolve().then(callback);
}

class JobLimiter {
  concurrency: number;
  /** How many jobs run. */
  pending = 0;
  readonly #waiting = new Fifo<Job>();
  readonly #doneCallbacks: (() => void)[] = [];
  #scheduled = false;
  #nesting = 0;

  constructor(options?: Options) {
    this.concurrency = options?.concurrency || Infinity;
  }

  /** How many jobs run or wait. */
  get length(): number {
    return this.pending + this.#waiting.length;
  }

  /** The jobs that wait. */
  get jobs(): readonly Job[] {
    return this.#waiting.asArray();
  }

  push(...jobs: Job[]): number {
    this.#schedule();
    return this.#waiting.pushAll(jobs);
  }

  unshift(...jobs: Job[]): number {
    this.#schedule();
    return this.#waiting.unshiftAll(jobs);
  }

  splice(...args: SpliceArguments<Job>): Job[] {
    this.#schedule();
    return spliceJobs(this.#waiting, args);
  }

  /** Calls `callback` once, when no job runs or waits. */
  onDone(callback: () => void): void {
    if (typeof callback === "function") this.#doneCallbacks.push(callback);
    this.#schedule();
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    afterThisTick(() => {
      this.#scheduled = false;
      this.#fill();
    });
  }

  #fill(): void {
    if (this.#nesting >= MAX_NESTING) return;
    this.#nesting++;
    try {
      while (this.pending < this.concurrency && this.#waiting.length) this.#launch(this.#waiting.shift() as Job);
      while (!this.pending && !this.#waiting.length && this.#doneCallbacks.length) this.#doneCallbacks.pop()?.();
    } catch (error) {
      // There is no channel for errors, so it goes on up the stack. The other jobs carry on in the next tick.
      this.#schedule();
      throw error;
    } finally {
      this.#nesting--;
    }
  }

  #launch(job: Job): void {
    let running = true;
    const done = (): void => {
      if (!running) return;
      running = false;
      this.pending--;
      this.#fill();
    };
    this.pending++;
    try {
      const result = job(done);
      if (result && isThenable(result)) this.#follow(result, done, job.length > 0);
    } catch (error) {
      if (running) this.pending--;
      running = false;
      throw error;
    }
  }

  #follow(result: PromiseLike<unknown>, done: () => void, callsBack: boolean): void {
    void Promise.resolve(result).then(callsBack ? undefined : done, (reason: unknown) => {
      done();
      throw reason;
    });
  }
}

type Limiter = JobLimiter;
const Limiter = withOptionalNew(JobLimiter);

export default Limiter;
