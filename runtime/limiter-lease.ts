import type { Gate, Task } from "./gate.js";
import { host } from "./host.js";
import type { AbortSignalLike, Lease } from "./limit.js";
import { deliverCopy, type Outcome } from "./outcome.js";
import { withRetries } from "./retry.js";
import { sleep, wake, type Place } from "./waiting-line.js";

/** One `mapLimit` or `streamLimit` call's hold on a limiter. All that is left of the call waits in a single place. */
export function createLease(gate: Gate, countWaiting: () => number): Lease {
  const { line, backoff, waitingCalls } = gate;
  let place: Place<Task> | undefined;
  // No item tries again once the caller has heard the outcome.
  const closing = backoff && new host.AbortController();
  const turn = { weight: 1, signal: closing?.signal as AbortSignalLike | undefined };
  /** A copy of the first release does not ask for `retrying`, so its items cannot be failed without running. */
  let isRetrying = false;
  /** The items that were waiting when the backoff gave up. They get its last outcome in place of a try. */
  let failing: { count: number; outcome: Outcome } | undefined;

  function take(): Promise<unknown> | undefined {
    if (place?.dismissal) {
      if (!place.dismissal.gaveUp) return Promise.reject(place.dismissal.value);
      if (isRetrying) failing = { count: countWaiting(), outcome: place.dismissal };
      place = undefined;
    }
    if (failing?.count) return void gate.active++;
    if (!place) waitingCalls.set((place = line.join()), countWaiting);
    if (gate.mayStart(place)) return void gate.occupy(1);
    const woken = sleep(place);
    gate.advance();
    return woken;
  }

  function withdraw(): void {
    if (!place) return;
    waitingCalls.delete(place);
    line.leave(place);
    wake(place);
    place = undefined;
    gate.advance();
  }

  function runItem(task: Task): unknown {
    if (!failing?.count) return withRetries(task, turn, gate, backoff!);
    failing.count--;
    return Promise.resolve(failing.outcome).then(deliverCopy);
  }

  const retrying: Lease["retrying"] = (call) => {
    isRetrying = true;
    return (...args) => runItem(() => call(...args));
  };

  return {
    borrowed: false,
    take,
    renew: () => place !== undefined && gate.renew(place),
    release: () => gate.release(),
    withdraw,
    close: () => closing?.abort(),
    retrying: backoff && retrying,
  };
}
