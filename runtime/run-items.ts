import { checkFunction, invalidArgument, type Lease, type LimitOptions } from "./limit.js";

export interface MapOptions extends LimitOptions {
  /**
   * After a rejection: `"continue"` (the default) starts every item and then rejects, `"stop"` starts nothing more
   * and rejects at once, `"drain"` starts nothing more and rejects when the running items have ended.
   */
  onError?: "continue" | "stop" | "drain" | undefined;
  /** Called after each item, whether it was fulfilled or rejected. */
  onProgress?: ((progress: { done: number; total: number }) => void) | undefined;
}

/** How many calls have a callback on the stack. */
let syncDepth = 0;

/** Calls `call` for each of `cells` and overwrites the cell with the result, so no second array is needed. */
export function runItems(
  cells: unknown[],
  { concurrency, signal, onError = "continue", onProgress }: MapOptions,
  call: (item: unknown, index: number, source: unknown) => unknown,
  settled: boolean,
  source?: unknown,
): Promise<unknown[]> {
  return new Promise((resolve, reject) => {
    if (!["continue", "stop", "drain"].includes(onError)) {
      throw invalidArgument("onError", '"continue", "stop" or "drain"', onError);
    }
    if (onProgress) checkFunction("onProgress", onProgress);
    if (signal?.aborted) throw signal.reason;

    let total = 0;
    // Holes are not items.
    if (onProgress) cells.forEach(() => total++);
    let next = 0;
    let end = cells.length;
    let lanes = 0;
    let done = 0;
    let failure: [reason: unknown] | undefined;
    const lease = typeof concurrency === "number" ? undefined : concurrency["~lease"](() => end - next);

    function skipHoles(): void {
      while (next < end && cells[next] === undefined && !(next in cells)) {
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
      if (next < end) return;
      lease?.withdraw();
      if (lanes && !(failure && mayRejectEarly)) return;
      lease?.close();
      signal?.removeEventListener("abort", abort);
      if (failure) reject(failure[0]);
      else resolve(cells);
    }

    function abort(): void {
      failure = [signal?.reason];
      end = 0;
      conclude(true);
    }

    /** Runs one item after another on one slot. Reusing two handlers is faster than `await` in a loop. */
    function runLane(slot?: Lease): void {
      let index: number;

      function start(): void {
        index = next++;
        skipHoles();
        try {
          Promise.resolve(call(cells[index], index, source)).then(onValue, onReason);
        } catch (thrown) {
          halt(thrown);
          return endLane();
        }
        // A borrowed slot goes back to the caller with the outcome, so that has to wait until one is free.
        if (next >= end) conclude(!slot?.borrowed && onError !== "drain");
      }

      function onValue(value: unknown): void {
        record(settled ? { status: "fulfilled", value } : value);
      }

      function onReason(reason: unknown): void {
        if (!settled) failure = failure ?? [reason];
        if (failure && onError !== "continue") end = 0;
        record({ status: "rejected", reason });
      }

      function record(result: unknown): void {
        cells[index] = result;
        try {
          onProgress?.({ done: ++done, total });
        } catch (thrown) {
          halt(thrown);
        }
        if (next < end && (!slot || slot.renew())) start();
        else endLane();
      }

      function endLane(): void {
        lanes--;
        conclude(onError !== "drain");
        slot?.release();
      }

      lanes++;
      syncDepth++;
      try {
        start();
      } finally {
        syncDepth--;
      }
    }

    /** Waiting here, in the caller's async context, keeps that context whoever frees the slot. */
    async function openLanes(): Promise<void> {
      try {
        while (next < end && (lease || lanes < (concurrency as number))) {
          const turn = lease?.take();
          if (turn) await turn;
          else runLane(lease);
        }
      } catch (cleared) {
        call = () => Promise.reject(cleared);
        if (next < end) runLane();
      }
    }

    signal?.addEventListener("abort", abort);
    skipHoles();
    conclude(false);
    // A recursive fan-out takes more stack for each level than `map` did, so a very deep one goes on in a new tick.
    void (syncDepth < 200 ? openLanes() : Promise.resolve().then(openLanes));
  });
}
