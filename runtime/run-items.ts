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

    const total = onProgress ? cells.reduce((count: number) => count + 1, 0) : 0;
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

    function halt(reason: unknown): void {
      failure = [reason];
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
      halt(signal?.reason);
      conclude(true);
    }

    async function runLane(slot?: Lease): Promise<void> {
      lanes++;
      try {
        do {
          const index = next++;
          skipHoles();
          const pending = call(cells[index], index, source);
          // A borrowed slot goes back to the caller with the outcome, so that has to wait until one is free.
          if (next >= end) conclude(!slot?.borrowed && onError !== "drain");
          try {
            const value = await pending;
            cells[index] = settled ? { status: "fulfilled", value } : value;
          } catch (reason) {
            if (settled) cells[index] = { status: "rejected", reason };
            else failure = failure ?? [reason];
            if (failure && onError !== "continue") end = 0;
          }
          onProgress?.({ done: ++done, total });
        } while (next < end && (!slot || slot.renew()));
      } catch (thrown) {
        // A throw outranks a held rejection, as it would have come out of `map` before `Promise.all` was called.
        if (!failure || onError === "continue") halt(thrown);
      }
      lanes--;
      conclude(onError !== "drain");
      slot?.release();
    }

    /** Waiting here, in the caller's async context, keeps that context whoever frees the slot. */
    async function openLanes(slots: Lease): Promise<void> {
      try {
        while (next < end) {
          const turn = slots.take();
          if (turn) await turn;
          else void runLane(slots);
        }
      } catch (cleared) {
        call = () => Promise.reject(cleared);
        if (next < end) void runLane();
      }
    }

    signal?.addEventListener("abort", abort);
    skipHoles();
    conclude(false);
    if (lease) void openLanes(lease);
    else while (next < end && lanes < (concurrency as number)) void runLane();
  });
}
