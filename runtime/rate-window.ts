import type { Clock } from "./clock.js";
import { Fifo } from "./fifo.js";
import { invalidArgument } from "./limit.js";

/** The tasks that start in any span of `perMs` milliseconds weigh at most `count`. A task weighs 1 by default. */
export interface Rate {
  count: number;
  perMs: number;
}

export interface RateWindow {
  readonly count: number;
  /** 0 if a task of this weight may start, or else the milliseconds until that may change. */
  delay(weight: number): number;
  record(weight: number): void;
}

export function createRateWindow(rate: Rate, clock: Clock): RateWindow {
  if (!rate || typeof rate !== "object") throw invalidArgument("rate", "{ count, perMs }", rate);
  const { count, perMs } = rate;
  if (!Number.isInteger(count) || count < 1) throw invalidArgument("rate.count", "a positive integer", count);
  if (!Number.isFinite(perMs) || perMs <= 0) throw invalidArgument("rate.perMs", "a positive, finite number", perMs);
  const starts = new Fifo<{ expiry: number; weight: number }>();
  let stamped = 0;
  let unstamped = 0;

  function stamp(): void {
    starts.push({ expiry: clock.after(perMs), weight: unstamped });
    stamped += unstamped;
    unstamped = 0;
  }

  return {
    count,
    delay(weight) {
      const time = clock.now();
      while (starts.first && starts.first.expiry <= time) stamped -= starts.shift()?.weight ?? 0;
      // Fractional weights leave a rounding error behind, which must not keep out a task of the full weight.
      if (!starts.first) stamped = 0;
      if (stamped + unstamped + weight <= count) return 0;
      return starts.first ? starts.first.expiry - time : perMs;
    },
    record(weight) {
      // The time is taken after the task's synchronous part, so that the rate holds by the task's own clock too.
      if (weight && !unstamped) void Promise.resolve().then(stamp);
      unstamped += weight;
    },
  };
}
