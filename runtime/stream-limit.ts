import { Fifo } from "./fifo.js";
import { checkFunction, isStrict, readLimit, type Concurrency, type Lease, type LimitOptions } from "./limit.js";
import { onAbort } from "./on-abort.js";
import { watchPauses } from "./pauses.js";
import { createSourceReader } from "./source-reader.js";
import { createStallNet, follow } from "./stall-net.js";

export interface StreamOptions extends LimitOptions {
  /** `false` yields results as they finish. The default is the order of the source. */
  ordered?: boolean | undefined;
}

interface StreamEntry {
  status: "running" | "fulfilled" | "rejected";
  value: unknown;
}

/** A stall is released up to this many items. The source may be endless, and the task that holds it up hung for good. */
const WIDEST = 65_536;

/**
 * Maps a sync or async source, endless or not. At most `limit` items are between the source and the consumer at a
 * time. It stops at the first error and closes the source on every way out.
 */
export function streamLimit<Item, Result>(
  source: Iterable<Item> | AsyncIterable<Item>,
  limit: Concurrency | StreamOptions,
  fn: (item: Item, index: number) => Result,
): AsyncIterableIterator<Awaited<Result>> {
  type Step = IteratorResult<Awaited<Result>, undefined>;
  const { concurrency, signal, ordered = true } = readLimit(limit);
  checkFunction("fn", fn);
  const reader = createSourceReader(source);
  const lease = typeof concurrency === "number" ? undefined : concurrency["~lease"](() => 1);
  const call = lease?.retrying?.(fn) ?? fn;
  let ended = 0;
  /** How many had ended when the loop last drained, unless that turned out to be a stall. */
  let endedAtDrain = Infinity;
  const waitsOnPause = watchPauses();
  let net = isStrict(concurrency)
    ? undefined
    : createStallNet(streamLimit, { widen, progress: () => ended, isExcused });
  /** After a stall this is the only limit. */
  let widened = 0;
  const capacity = (): number => widened || (typeof concurrency === "number" ? concurrency : concurrency.concurrency);
  const entries = new Fifo<StreamEntry>();
  const requests = new Fifo<(step: Step | Promise<Step>) => void>();
  let held = 0;
  let started = false;
  let finished = false;
  /** Set once nothing more will start. */
  let closed: Promise<unknown> | undefined;
  let wakeFeed: (() => void) | undefined;
  let stopListening: (() => void) | undefined;
  let needsSlot = false;

  /** A stream that nobody reads from is not stalled. */
  function updateNet(): void {
    net?.(needsSlot && requests.length > 0 && held < WIDEST);
  }

  function setNeedsSlot(value: boolean): void {
    needsSlot = value;
    updateNet();
  }

  function widen(): void {
    widened = 2 * held;
    endedAtDrain = Infinity;
    lease?.withdraw();
    wakeFeed?.();
  }

  /** Tasks that end by themselves are not stalled, and a source that may be endless must not keep the process alive. */
  function isExcused(): boolean {
    if (ended > endedAtDrain || waitsOnPause()) return true;
    endedAtDrain = ended;
    return false;
  }

  /** For good: the items behind a lost one can never be delivered. */
  function leaveNet(): void {
    net?.(false);
    net = undefined;
  }

  function stop(): Promise<unknown> {
    if (!closed) {
      closed = Promise.resolve().then(() => reader.close(!!signal?.aborted));
      closed.catch(() => undefined);
      lease?.withdraw();
      wakeFeed?.();
    }
    return closed;
  }

  function finish(): Promise<unknown> {
    finished = true;
    entries.asArray().length = 0;
    stopListening?.();
    lease?.close();
    return stop();
  }

  function fail(reason: unknown): void {
    if (finished) return;
    held++;
    entries.push({ status: "rejected", value: reason });
    void stop();
    deliver();
  }

  function abort(): void {
    // A failure that waits behind slower items came first, so it is the one heard.
    const failed = entries
      .asArray()
      .splice(0)
      .find(({ status }) => status === "rejected");
    fail(failed ? failed.value : signal?.reason);
  }

  function deliver(): void {
    while (requests.length) {
      const entry = entries.first;
      if (finished || (closed && !held)) {
        void finish();
        requests.shift()?.({ done: true, value: undefined });
      } else if (entry?.status === "fulfilled") {
        entries.shift();
        held--;
        requests.shift()?.({ done: false, value: entry.value as Awaited<Result> });
        wakeFeed?.();
      } else if (entry?.status === "rejected") {
        // As in a `for await` loop, the first error outranks one from closing the source.
        const rethrow = () => Promise.reject(entry.value);
        requests.shift()?.(finish().then(rethrow, rethrow));
      } else break;
    }
    updateNet();
  }

  async function runEntry(item: Item, index: number, slot: Lease | undefined): Promise<void> {
    const entry: StreamEntry = { status: "running", value: undefined };
    held++;
    if (ordered) entries.push(entry);
    try {
      entry.value = await call(item, index);
      entry.status = "fulfilled";
    } catch (reason) {
      entry.value = reason;
      entry.status = "rejected";
      void stop();
    }
    ended++;
    slot?.release();
    if (!ordered && !finished) entries.push(entry);
    deliver();
  }

  /** It starts here and sleeps, so that `fn` runs in the async context of the `streamLimit` call. */
  async function feed(): Promise<void> {
    for (let index = 0; !closed;) {
      if (!started || held >= capacity()) {
        setNeedsSlot(started);
        await new Promise<void>((resolve) => (wakeFeed = resolve));
        wakeFeed = undefined;
        continue;
      }
      setNeedsSlot(false);
      const step = await reader.pull();
      if (step.done) break;
      for (let turn; !closed && !widened && (turn = lease?.take());) {
        setNeedsSlot(true);
        await turn;
      }
      lease?.withdraw();
      if (closed) break;
      void follow(runEntry(step.value, index++, widened ? undefined : lease), net && leaveNet);
    }
    setNeedsSlot(false);
    void stop();
    deliver();
  }

  feed().catch(fail);
  return {
    next() {
      if (!started && !finished) {
        started = true;
        if (signal?.aborted) abort();
        else stopListening = signal && onAbort(signal, abort);
        wakeFeed?.();
      }
      return new Promise<Step>((resolve) => {
        requests.push(resolve);
        deliver();
      });
    },
    async return(value?: unknown) {
      const closing = finished ? undefined : finish();
      deliver();
      await closing;
      return { done: true, value };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
