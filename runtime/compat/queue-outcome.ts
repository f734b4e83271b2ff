type Handler<Value, Result> = ((value: Value) => Result | PromiseLike<Result>) | null;

/** `await` skips `then` on a plain promise, but calls it on a subclass. */
class WatchedPromise extends Promise<unknown> {
  static override readonly [Symbol.species] = Promise;
  onUse: (() => void) | undefined;

  override then<Fulfilled = unknown, Rejected = never>(
    onFulfilled?: Handler<unknown, Fulfilled>,
    onRejected?: Handler<unknown, Rejected>,
  ): Promise<Fulfilled | Rejected> {
    this.onUse?.();
    return super.then(onFulfilled, onRejected);
  }
}

/** The promise of `start()`. Up to version 6 there was none, so the queue has to know whether anyone uses it. */
export class QueueOutcome {
  /** The first error, if the queue went on past it. */
  error: Error | undefined;
  readonly promise: WatchedPromise;
  private resolve!: (results: unknown) => void;
  private reject!: (error: Error) => void;

  constructor(onUse: () => void) {
    this.promise = new WatchedPromise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    this.promise.onUse = onUse;
  }

  /** Someone has heard of the error by another way, so it is no fault to ignore the promise. */
  markHandled(): void {
    void Promise.prototype.then.call(this.promise, undefined, () => undefined);
  }

  settle(error: Error | undefined, results: unknown): void {
    const reason = this.error ?? error;
    this.promise.onUse = undefined;
    if (reason) this.reject(reason);
    else this.resolve(results);
  }
}
