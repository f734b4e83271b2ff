import assert from "node:assert/strict";
import fc from "fast-check";
import { createLimiter, mapLimit } from "../../runtime/index.js";
import { withFakeClock } from "./fake-clock.js";
import { forAll, range, watch } from "./scheduling.js";

function assertRate(starts, { count, perMs }) {
  for (let index = count; index < starts.length; index++) {
    assert.ok(starts[index] - starts[index - count] >= perMs, `too many starts: ${starts}`);
  }
}

describe("a limiter's rate", () => {
  it("starts each task as soon as the sliding window allows", () =>
    withFakeClock(async (clock) => {
      const limit = createLimiter({ concurrency: Infinity, rate: { count: 2, perMs: 100 } });
      const first = limit(() => clock.now);
      await clock.advance(90);
      const rest = watch(Promise.all([first, limit(() => clock.now), limit.map(range(3), () => clock.now)]));
      await clock.advance();
      assert.deepEqual(rest.value, [0, 90, [100, 190, 200]]);
    }));

  const step = fc.record({
    kind: fc.constantFrom("tasks", "tasks", "map", "clear", "abort", "pause", "resume", "widen"),
    size: fc.nat(6),
    duration: fc.nat(30),
    wait: fc.nat(40),
  });
  const script = fc.record({
    rate: fc.record({ count: fc.integer({ min: 1, max: 4 }), perMs: fc.integer({ min: 1, max: 50 }) }),
    steps: fc.array(step, { maxLength: 12 }),
  });

  it("holds in every window under faults, and leaves no timer when nothing waits", () =>
    forAll(script, ({ rate, steps }) =>
      withFakeClock(async (clock) => {
        const limit = createLimiter({ concurrency: 2, rate });
        const [starts, results] = [[], []];
        let controller = new AbortController();
        for (const { kind, size, duration, wait } of steps) {
          const task = () => starts.push(clock.now) && clock.sleep(duration);
          if (kind === "tasks") results.push(...range(size).map(() => watch(limit(task))));
          else if (kind === "widen") limit.concurrency = size + 1;
          else if (kind === "abort") controller = (controller.abort(), new AbortController());
          else if (kind !== "map") limit[kind]();
          else results.push(watch(mapLimit(range(size), { concurrency: limit, signal: controller.signal }, task)));
          await clock.advance(wait);
          if (limit.queue === 0) assert.equal(clock.timers.size, limit.active);
        }
        limit.resume();
        await clock.advance();
        assertRate(starts, rate);
        assert.deepEqual(
          results.filter(({ status }) => status === "pending"),
          [],
        );
      }),
    ));

  it("holds by the real clock, whose timers can fire early", async () => {
    const rate = { count: 3, perMs: 4 };
    const limit = createLimiter({ concurrency: 5, rate });
    assertRate(await Promise.all(range(60).map(() => limit(() => performance.now()))), rate);
  });

  it("waits out a window that is longer than a timer can be", () =>
    withFakeClock(async (clock) => {
      const limit = createLimiter({ concurrency: 1, rate: { count: 1, perMs: 2 ** 32 } });
      const result = watch(limit.map(range(2), () => clock.now));
      await clock.advance(0);
      assert.deepEqual(
        [...clock.timers].map(({ due }) => due),
        [2 ** 31 - 1],
      );
      await clock.advance();
      assert.deepEqual(result.value, [0, 2 ** 32]);
    }));
});
