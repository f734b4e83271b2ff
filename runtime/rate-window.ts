import { Fifo } from "./fifo.js";
import { host } from "./host.js";
import { invalidArgument } from "./limit.js";

/** At most `count` starts in any span of `perMs` milliseconds. */
export interface Rate {
  count: number;
  perMs: number;
}

export interface RateWindow {
  /** Milliseconds until another start is allowed, or 0. */
  delay(): number;
  record(): void;
}

export function createRateWindow(rate: Rate): RateWindow {
  if (!rate || typeof rate !== "object") throw invalidArgument("rate", "{ count, perMs }", rate);
  const { count, perMs } = rate;
  if (!Number.isInteger(count) || count < 1) throw invalidArgument("rate.count", "a positive integer", count);
  if (!Number.isFinite(perMs) || perMs <= 0) throw invalidArgument("rate.perMs", "a positive, finite number", perMs);
  const expiries = new Fifo<number>();
  const now = (): number => (host.performance ?? Date).now();
  let unstamped = 0;

  function stamp(): void {
    for (const expiry = now() + perMs; unstamped; unstamped--) expiries.push(expiry);
  }

  return {
    delay() {
      const time = now();
      while ((expiries.first ?? Infinity) <= time) expiries.shift();
      return expiries.length + unstamped < count ? 0 : (expiries.first ?? time + perMs) - time;
    },
    record() {
      // The time is taken after the task's synchronous part, so that the rate holds by the task's own clock too.
      if (!unstamped++) void Promise.resolve().then(stamp);
    },
  };
}
