import { Fifo } from "../fifo.js";
import { invalidArgument } from "../limit.js";

type Task<Result = unknown> = () => Result | PromiseLike<Result>;

/** What the promise of an endless queue rejects with. */
export interface QueueError {
  error: unknown;
  /** Rejects with the next error, or resolves when the run is terminated. */
  nextError: Promise<void>;
  terminate(): void;
}

interface Run<Outcome> {
  run(): Promise<Outcome>;
  /** Starts nothing more, and resolves the run's promise with `undefined`. */
  terminate(): void;
}

/** An endless list of tasks. */
export class Queue {
  readonly #tasks = new Fifo<Task>();
  #runner: Run<unknown> | undefined;

  constructor(tasks?: readonly Task[]) {
    this.#tasks.pushAll(tasks ?? []);
  }

  get length(): number {
    return this.#tasks.length;
  }

  push(...tasks: Task[]): void {
    this.#tasks.pushAll(tasks);
    void this.#runner?.run();
  }

  shift(): Task | undefined {
    return this.#tasks.shift();
  }

  attachDirectlyInstance(runner: Run<unknown>): void {
    this.#runner = runner;
  }
}

abstract class Runner implements Run<unknown> {
  protected active = 0;
  protected stopped = false;
  protected resolve: ((value?: unknown) => void) | undefined;
  protected reject: ((reason: unknown) => void) | undefined;
  protected outcome: Promise<unknown> | undefined;

  constructor(protected readonly concurrency: number) {
    if (!(concurrency > 0)) throw invalidArgument("concurrency", "a positive number", concurrency);
  }

  abstract run(): Promise<unknown>;

  terminate(): void {
    this.stopped = true;
    this.outcome ??= Promise.resolve();
    this.resolve?.();
  }

  protected nextOutcome(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }
}

class ListRunner extends Runner {
  private readonly results: unknown[] = [];

  constructor(
    concurrency: number,
    private readonly tasks: Task[],
  ) {
    super(concurrency);
  }

  run(): Promise<unknown> {
    if (this.outcome) return this.outcome;
    if (this.tasks.length && typeof this.tasks[0] !== "function") {
      throw new TypeError("directly expects a list functions that return a Promise, not a list of Promises");
    }
    this.outcome = this.nextOutcome();
    this.fill();
    return this.outcome;
  }

  private fill(): void {
    while (!this.stopped && this.active < this.concurrency && this.results.length < this.tasks.length) {
      const index = this.results.push(undefined) - 1;
      const task = this.tasks[index] as Task;
      this.active++;
      try {
        Promise.resolve(task()).then((value) => this.succeed(index, value), this.fail);
      } catch (error) {
        this.fail(error);
      }
    }
    if (!this.active) this.resolve?.(this.results);
  }

  private succeed(index: number, value: unknown): void {
    this.results[index] = value;
    this.active--;
    this.fill();
  }

  private readonly fail = (reason: unknown): void => {
    this.stopped = true;
    this.reject?.(reason);
  };
}

class QueueRunner extends Runner {
  constructor(
    concurrency: number,
    private readonly queue: Queue,
  ) {
    super(concurrency);
    queue.attachDirectlyInstance(this);
  }

  run(): Promise<unknown> {
    this.outcome ??= this.nextOutcome();
    while (!this.stopped && this.active < this.concurrency && this.queue.length) {
      this.active++;
      try {
        Promise.resolve((this.queue.shift() as Task)()).then(this.release, this.fail);
      } catch (error) {
        Promise.reject(error).catch(this.fail);
      }
    }
    return this.outcome;
  }

  private readonly release = (): void => {
    this.active--;
    void this.run();
  };

  private readonly fail = (error: unknown): void => {
    const { reject } = this;
    if (!this.stopped) reject?.({ error, nextError: this.nextOutcome(), terminate: () => this.terminate() });
    this.release();
  };
}

interface DirectlyFunction {
  <Result>(concurrency: number, tasks: readonly Task<Result>[]): Promise<Result[]>;
  (concurrency: number, queue: Queue): Promise<void>;
  new <Result>(concurrency: number, tasks: readonly Task<Result>[]): Run<Result[] | undefined>;
  new (concurrency: number, queue: Queue): Run<void>;
  Queue: typeof Queue;
}

function createRunner(concurrency: number, tasks: Task[] | Queue): Runner {
  // `directly(tasks.length, tasks)` must work for an empty list too.
  if (Array.isArray(tasks)) return new ListRunner(tasks.length ? concurrency : concurrency || 1, tasks);
  if (typeof tasks?.attachDirectlyInstance === "function") return new QueueRunner(concurrency, tasks);
  throw invalidArgument("tasks", "an array of functions or a directly.Queue", tasks);
}

const directly = function (concurrency: number, tasks: Task[] | Queue) {
  const runner = createRunner(concurrency, tasks);
  // A subclass puts its own fields on what is returned here, so the runner itself stays out of reach.
  return new.target ? { run: () => runner.run(), terminate: () => runner.terminate() } : runner.run();
} as unknown as DirectlyFunction;
directly.Queue = Queue;

// CommonJS users get their named types from here, because there the function is the whole module.
// eslint-disable-next-line @typescript-eslint/no-namespace
declare namespace directly {
  export type { QueueError };
  export type Queue = InstanceType<DirectlyFunction["Queue"]>;
}

export default directly;
