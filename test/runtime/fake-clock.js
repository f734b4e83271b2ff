import { flush } from "./scheduling.js";

/**
 * Runs `work` with `setTimeout`, `Date.now` and `performance.now` on a clock that moves only when it is told to.
 * `Math.random` follows `seed` meanwhile.
 */
export async function withFakeClock(work, { seed = 1 } = {}) {
  const { random } = Math;
  const { now } = Date;
  let state = (seed + 1) * 7919;
  Math.random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const real = { setTimeout, clearTimeout };
  const timers = new Set();
  const clock = {
    now: 0,
    timers,
    sleep: (delay) => new Promise((resolve) => setTimeout(resolve, delay)),
    /** Fires the timers that fall due, each in a turn of its own. With no argument, until there are none. */
    async advance(span = Infinity) {
      const end = clock.now + span;
      for (await flush(); timers.size > 0; await flush()) {
        const timer = [...timers].reduce((first, other) => (other.due < first.due ? other : first));
        if (timer.due > end) break;
        timers.delete(timer);
        clock.now = timer.due;
        timer.callback();
      }
      if (span < Infinity) clock.now = end;
    },
  };
  let count = 0;
  globalThis.setTimeout = (callback, delay = 0) => {
    const id = ++count;
    const timer = { callback, due: clock.now + delay, toString: () => String(id) };
    timers.add(timer);
    return timer;
  };
  globalThis.clearTimeout = (timer) => timers.delete(timer);
  performance.now = () => clock.now;
  const epoch = now();
  Date.now = () => epoch + clock.now;
  try {
    return await work(clock);
  } finally {
    Object.assign(globalThis, real);
    delete performance.now;
    Date.now = now;
    Math.random = random;
  }
}
