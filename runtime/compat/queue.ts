/* eslint-disable @typescript-eslint/no-explicit-any -- code written against the original's types relies on `any` */
import { Fifo } from "../fifo.js";
import { host } from "../host.js";
import { isThenable, MAX_NESTING, spliceJobs, type SpliceArguments } from "./job-list.js";
import { withOptionalNew, type OptionalNew } from "./optional-new.js";
import { Audience, QueueEvent, QueueEvents, type QueueEvent as EventOfQueue } from "./queue-events.js";
import { QueueOutcome } from "./queue-outcome.js";

export interface Options {
  /** The default, and `0`, mean no limit. */
  concurrency?: number | undefined;
  /** Milliseconds to wait for a job. The default, `0`, waits for ever. */
  timeout?: number | undefined;
  /** Starts the queue whenever a job is added. */
  autostart?: boolean | undefined;
  /** An array that receives each job's results, in the order in which the jobs start. */
  results?: any[] | null | undefined;
}

export type QueueWorkerCallback = (error?: Error | null, ...results: any[]) => void;

/** A job ends when it calls back or when the promise that it returns settles, whichever comes first. */
export interface QueueWorker {
  (callback?: QueueWorkerCallback): unknown;
  /** Overrides the queue's timeout. */
  timeout?: number | null;
  /** The promise that the job returned. */
  promise?: Promise<any>;
}

/** A `QueueWorker` that need not check whether it was given a callback: it always is. */
type Job = ((callback: QueueWorkerCallback) => unknown) & Pick<QueueWorker, "timeout">;

interface EventDetails {
  start: { job: QueueWorker };
  success: { result: any[]; job: QueueWorker };
  error: { error: Error; job: QueueWorker };
  timeout: { next: QueueWorkerCallback; job: QueueWorker };
  end: { error?: Error | undefined };
}

type EndCallback = (error?: Error, results?: any[] | null) => void;

class JobQueue extends QueueEvents<EventDetails> {
  concurrency: number;
  timeout: number;
  autostart: boolean;
  results: any[] | null;
  /** How many jobs run. */
  pending = 0;
  running = false;
  /** Counts the times that the queue has ended. A job from an earlier session is ignored when it calls back. */
  #session = 0;
  #nesting = 0;
  readonly #waiting = new Fifo<Job>();
  readonly #timers = new Set<unknown>();
  #outcome: QueueOutcome | undefined;
  /** Whether a callback or a promise of `start` waits to hear of an error. */
  #awaited = false;
  readonly #audience: Audience;

  constructor(options?: Options, calledWithoutNew = false) {
    const audience = new Audience();
    super(audience);
    this.#audience = audience;
    this.#audience.emitterStyle = calledWithoutNew;
    this.concurrency = options?.concurrency || Infinity;
    this.timeout = options?.timeout || 0;
    this.autostart = options?.autostart || false;
    this.results = options?.results || null;
  }

  /** How many jobs run or wait. */
  get length(): number {
    return this.pending + this.#waiting.length;
  }

  /** The jobs that wait. */
  get jobs(): readonly QueueWorker[] {
    return this.#waiting.asArray() as QueueWorker[];
  }

  push(...jobs: Job[]): number {
    return this.#added(this.#waiting.pushAll(jobs));
  }

  unshift(...jobs: Job[]): number {
    return this.#added(this.#waiting.unshiftAll(jobs));
  }

  /** Returns the queue, or the removed jobs to code that was written for version 6 or older. */
  splice(...args: SpliceArguments<Job>): this {
    const removed = this.#added(spliceJobs(this.#waiting, args));
    return this.#audience.emitterStyle ? (removed as any) : this;
  }

  pop(): QueueWorker | undefined {
    return this.#waiting.pop() as QueueWorker | undefined;
  }

  shift(): QueueWorker | undefined {
    return this.#waiting.shift() as QueueWorker | undefined;
  }

  /** Keeps only this part of the waiting jobs. */
  slice(start?: number, end?: number): this {
    this.#waiting.pushAll(this.#waiting.asArray().splice(0).slice(start, end));
    return this;
  }

  reverse(): this {
    this.#waiting.asArray().reverse();
    return this;
  }

  indexOf(job: Job, fromIndex?: number): number {
    return this.#waiting.asArray().indexOf(job, fromIndex);
  }

  lastIndexOf(job: Job, fromIndex = Infinity): number {
    return this.#waiting.asArray().lastIndexOf(job, fromIndex);
  }

  /** Starts or resumes the queue. The callback, or else the promise, hears of its end or of the first error. */
  start(callback: EndCallback): void;
  start(callback?: EndCallback): Promise<any>;
  start(callback?: EndCallback): Promise<any> | undefined {
    if (callback) this.#callAtEnd(callback);
    const outcome = callback ? undefined : (this.#outcome ??= new QueueOutcome(() => this.#onOutcomeUsed()));
    this.running = true;
    this.#fill();
    return outcome?.promise;
  }

  /** Starts no more jobs until `start` is called again. */
  stop(): void {
    this.running = false;
  }

  /** Drops the waiting jobs and ignores the running ones. */
  end(error?: Error): void {
    this.#outcome?.markHandled();
    this.#drop(error);
  }

  #drop(error: Error | undefined): void {
    for (const timer of this.#timers) host.clearTimeout(timer);
    this.#timers.clear();
    this.#waiting.asArray().length = 0;
    this.pending = 0;
    this.#finish(error);
  }

  #added<Result>(result: Result): Result {
    if (this.autostart) {
      this.running = true;
      this.#fill();
    }
    return result;
  }

  #callAtEnd(callback: EndCallback): void {
    this.#awaited = true;
    // As a listener of the kind that is in use, it keeps its place among the others.
    if (this.#audience.targeted.has("end")) {
      this.addEventListener("end", ({ detail }) => callback(detail.error, this.results), { once: true });
    } else {
      this.#audience.register("end", { listener: (error) => callback(error, this.results), once: true });
    }
  }

  #onOutcomeUsed(): void {
    this.#awaited = true;
    if (this.#outcome?.error) this.#drop(this.#outcome.error);
  }

  #finish(error?: Error): void {
    this.#session++;
    this.running = false;
    this.#awaited = false;
    this.#outcome?.settle(error, this.results);
    this.#outcome = undefined;
    this.emit("end", error);
    this.#dispatch("end", { error });
  }

  #fill(): void {
    if (this.#nesting >= MAX_NESTING) return;
    this.#nesting++;
    try {
      while (this.running && this.pending < this.concurrency && this.#waiting.length) {
        this.#launch(this.#waiting.shift() as QueueWorker);
      }
      if (this.running && !this.pending && !this.#waiting.length) this.#finish();
    } finally {
      this.#nesting--;
    }
  }

  #launch(job: QueueWorker): void {
    const session = this.#session;
    const resultIndex = this.results ? this.results.push(null) - 1 : -1;
    let timer: unknown;
    let timedOut = false;
    let ended = false;

    const next: QueueWorkerCallback = (error, ...result) => {
      if (ended || this.#session !== session) return;
      ended = true;
      this.pending--;
      if (timer !== undefined && this.#timers.delete(timer)) host.clearTimeout(timer);
      try {
        if (error) this.#reportError(error, job);
        else if (!timedOut) this.#reportSuccess(result, resultIndex, job);
      } finally {
        if (this.#session === session) {
          if (this.pending || this.#waiting.length) this.#fill();
          else this.#finish();
        }
      }
    };

    const timeout = typeof job === "function" && "timeout" in job ? job.timeout : this.timeout;
    if (timeout) {
      timer = host.setTimeout(() => {
        timedOut = true;
        this.#dispatch("timeout", { next, job });
        // A listener added with `on` decides when the queue moves on.
        if (!this.emit("timeout", next, job)) next();
      }, timeout);
      this.#timers.add(timer);
    }

    this.pending++;
    try {
      if (this.#audience.observed) {
        this.emit("start", job);
        this.#dispatch("start", { job });
      }
      const promise = job(next);
      if (!isThenable(promise)) return;
      Reflect.set(job, "promise", promise);
      promise.then(
        (value) => next(null, value),
        (reason) => next(reason || true),
      );
    } catch (error) {
      if (ended || this.#session !== session) throw error;
      next((error || true) as Error);
    }
  }

  #dispatch<Name extends keyof EventDetails>(name: Name, detail: EventDetails[Name]): void {
    if (this.#audience.targeted.has(name)) this.dispatchEvent(new QueueEvent(name, detail));
  }

  #reportSuccess(result: any[], index: number, job: QueueWorker): void {
    if (index >= 0 && this.results) this.results[index] = result;
    if (!this.#audience.observed) return;
    this.emit("success", result[0], job);
    this.#dispatch("success", { result, job });
  }

  /** Version 7 always ends at an error. Older ones go on if a listener hears it and nobody awaits the end. */
  #reportError(error: Error, job: QueueWorker): void {
    const [session, awaited, outcome] = [this.#session, this.#awaited, this.#outcome];
    const handled = this.emit("error", error, job);
    const targeted = this.#audience.targeted.has("end") || this.#audience.targeted.has("error");
    const heard = handled || awaited || targeted || this.listenerCount("end") > 0;
    if (heard) outcome?.markHandled();
    if (this.#session === session && (awaited || !handled)) this.#drop(error);
    else if (outcome) outcome.error ??= error;
    this.#dispatch("error", { error, job });
    if (!heard && !outcome && this.#audience.emitterStyle) throw error;
  }
}

interface QueueConstructor extends OptionalNew<Options, JobQueue> {
  default: QueueConstructor;
  QueueEvent: typeof QueueEvent;
}

type Queue = JobQueue;
const Queue = withOptionalNew(JobQueue) as QueueConstructor;
Queue.default = Queue;
Queue.QueueEvent = QueueEvent;

// CommonJS users get their named types from here, because there the function is the whole module.
// eslint-disable-next-line @typescript-eslint/no-namespace
declare namespace Queue {
  export type { Options, QueueWorker, QueueWorkerCallback };
  export type QueueEvent<Name extends string = string, Detail = any> = EventOfQueue<Name, Detail>;
}

export { QueueEvent };
export default Queue;
