import { isStrict, type Lease } from "./limit.js";
import type { CheckedOptions } from "./map-options.js";
import { onAbort } from "./on-abort.js";
import { watchPauses } from "./pauses.js";
import type { SourceReader } from "./source-reader.js";
import { createStallNet, follow } from "./stall-net.js";

/** The small inline helper is this code with all that depends on `options`, `reader` or `slot` cut out. */
export interface Job {
  /** How many items may run at once. `Infinity` where a limiter or a budget decides. */
  width: number;
  settled: boolean;
  /** The function that the user called. */
  entry: unknown;
  options?: CheckedOptions | undefined;
  /** Gives the items, where they are not all there at the start. */
  reader?: SourceReader<unknown>;
  /** Each resolves a promise with its item's outcome. */
  relays?: Callback[];
}

export type Callback = (...args: unknown[]) => unknown;

/** How many calls have a callback on the stack. */
let syncDepth = 0;

/** Calls `call` for each of `cells` and overwrites the cell with the result, so no second array is needed. */
export function runItems(cells: unknown[], call: Callback, job: Job, source?: unknown): Promise<unknown[]> {
  return new Promise((resolve, reject) => {
    const { settled, relays, options, reader } = job;
    const { shared, signal, onProgress, stops, drains } = options ?? {};
    if (signal?.aborted) throw signal.reason;

    let width = job.width;
    let next = 0;
    let end = reader ? Infinity : cells.length;
    let lanes = 0;
    let failure: [reason: unknown] | undefined;
    let wake: ((value?: unknown) => void) | undefined;
    let done = 0;
    let total = 0;
    // Holes are not items.
    if (onProgress) cells.forEach(() => total++);
    const lease = shared?.["~lease"](() => Math.min(end, cells.length) - next);
    if (lease?.retrying) call = lease.retrying(call);
    /** Where new lanes get their slot. After a stall they do without. */
    let gate = lease;
    const net =
      end > (shared ? 1 : width) && !(shared && isStrict(shared))
        ? createStallNet(job.entry, { widen, progress: () => next, isExcused: watchPauses() })
        : undefined;
    const stopListening = signal && onAbort(signal, abort);

    function widen(): void {
      width = 2 * lanes;
      gate = undefined;
      lease?.withdraw();
      wake?.();
    }

    function skipHoles(): void {
      while (next < cells.length && cells[next] === undefined && !(next in cells)) {
        cells[next++] = settled ? { status: "fulfilled", value: undefined } : undefined;
      }
    }

    /** A throw outranks a held rejection, as it would have come out of `map` before `Promise.all` was called. */
    function halt(reason: unknown): void {
      if (end || !failure) failure = [reason];
      end = 0;
    }

    /** The caller hears nothing while an item could still start: a late write would land after its rollback. */
    function conclude(mayRejectEarly: boolean): void {
      wake?.();
      if (next < end) return;
      lease?.withdraw();
      if (lanes && !(failure && mayRejectEarly)) return;
      lease?.close();
      stopListening?.();
      if (failure) reject(failure[0]);
      else resolve(cells);
    }

    /** Ends the call for a reason that is no item's. A failure that is being held came first, so it is the one heard. */
    function interrupt(reason: unknown, mayRejectEarly: boolean): void {
      failure = failure ?? [reason];
      end = 0;
      conclude(mayRejectEarly);
    }

    function abort(): void {
      interrupt(signal?.reason, true);
    }

    function reportProgress(): void {
      try {
        onProgress?.({ done: ++done, total: reader ? cells.length : total });
      } catch (thrown) {
        halt(thrown);
      }
    }

    /** V8 builds an async stack by following a promise's one reaction. This one leads to the caller, and never fires. */
    function leadToCaller(work: Promise<void>): void {
      work.then(() => new Promise<never>(() => undefined)).then(resolve, reject);
    }

    function onReason(index: number, reason: unknown): void {
      if (settled) cells[index] = { status: "rejected", reason };
      else failure = failure ?? [reason];
      if (stops && failure) end = 0;
      relays?.[index]?.(Promise.reject(reason));
    }

    /** Runs one item after another on one slot. Each variable that lives across the `await` costs every item time. */
    async function runLane(slot?: Lease) {
      lanes++;
      do {
        const index = next++;
        let result: unknown;
        skipHoles();
        try {
          result = call(cells[index], index, source);
        } catch (thrown) {
          halt(thrown);
          break;
        }
        // A borrowed slot goes back to the caller with the outcome, so that has to wait until one is free.
        if (next >= end) conclude(!slot?.borrowed && !drains);
        try {
          const value = await result;
          cells[index] = settled ? { status: "fulfilled", value } : value;
          relays?.[index]?.(value);
        } catch (reason) {
          onReason(index, reason);
        }
        if (onProgress) reportProgress();
      } while (next < end && !reader && (!slot || slot.renew()));
      lanes--;
      conclude(!drains);
      slot?.release();
    }

    function onPulled(step: IteratorResult<unknown>): void {
      if (next >= end) return;
      if (!step.done) return void cells.push(step.value);
      end = next;
      conclude(!lease?.borrowed && !drains);
    }

    /** Waiting here, in the caller's async context, keeps that context whoever frees the slot. */
    async function openLanes() {
      // A recursive fan-out takes more stack for each level than `map` did, so a very deep one goes on in a new tick.
      if (syncDepth > 200) await undefined;
      while (next < end) {
        if (reader && lanes < width && next === cells.length) {
          // Nobody else should wait in a limiter's line behind a source that is slow.
          lease?.withdraw();
          onPulled(await reader.pull());
          continue;
        }
        const turn = lanes < width ? gate?.take() : new Promise((resume) => (wake = resume));
        if (!turn) {
          leadToCaller(follow(runLane(gate), net));
          continue;
        }
        net?.(true);
        await turn;
        net?.(false);
      }
    }

    /** The source has failed, or the limiter was cleared, which rejects each item that is left. */
    async function onNoMoreLanes(reason: unknown): Promise<void> {
      if (next >= end) return;
      if (reader) return interrupt(reason, !drains);
      call = () => Promise.reject(reason);
      await runLane();
    }

    skipHoles();
    conclude(false);
    syncDepth++;
    try {
      leadToCaller(lease || reader ? openLanes().catch(onNoMoreLanes) : openLanes());
    } finally {
      syncDepth--;
    }
  });
}
