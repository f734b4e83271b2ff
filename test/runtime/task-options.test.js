import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import fc from "fast-check";
import { createLimiter } from "../../runtime/index.js";
import { withFakeClock } from "./fake-clock.js";
import { flush, forAll, manualTasks, range, watch } from "./scheduling.js";

describe("a task's weight", () => {
  const RATE = { count: 10, perMs: 100 };

  it("counts against the rate, and a light task does not pass a heavy one", () =>
    withFakeClock(async (clock) => {
      const limit = createLimiter({ concurrency: 9, rate: RATE });
      const starts = [6, 4, 0, 3, 10, undefined].map((weight) => limit(() => clock.now, { weight }));
      const result = watch(Promise.all([...starts, limit(() => clock.now)]));
      await clock.advance();
      assert.deepEqual(result.value, [0, 0, 0, 100, 200, 300, 300]);
    }));

  const tasks = fc.array(fc.record({ weight: fc.nat(40).map((n) => n / 4), wait: fc.nat(60) }), { maxLength: 20 });

  it("never adds up to more than `count` in any window", () =>
    forAll(tasks, (script) =>
      withFakeClock(async (clock) => {
        const limit = createLimiter({ concurrency: 2, rate: RATE });
        const starts = [];
        for (const { weight, wait } of script) {
          limit(() => starts.push({ weight, time: clock.now }), { weight });
          await clock.advance(wait);
        }
        await clock.advance();
        assert.equal(starts.length, script.length);
        for (const first of starts) {
          const within = starts.filter(({ time }) => time >= first.time && time < first.time + RATE.perMs);
          assert.ok(within.reduce((sum, { weight }) => sum + weight, 0) <= RATE.count);
        }
      }),
    ));

  it("is rejected at once if it could never fit, or is no weight", async () => {
    const limit = createLimiter({ concurrency: 1, rate: RATE });
    limit.pause();
    const message = "A task with a weight of 11 can never start: rate.count is 10";
    await assert.rejects(limit(assert.fail, { weight: 11 }), { name: "RangeError", message });
    for (const weight of [-1, NaN, Infinity, "2", null]) {
      await assert.rejects(limit(assert.fail, { weight }), /weight to be a finite number of 0 or more, got/);
    }
    assert.equal(limit.queue, 0);
  });

  it("means nothing without a rate, and is not the index that `map` passes", async () => {
    assert.equal(await createLimiter(1)(() => "ran", { weight: 1e9 }), "ran");
    const limit = createLimiter({ concurrency: 2, rate: { count: 30, perMs: 1e6 } });
    assert.deepEqual(
      await Promise.all(
        range(30)
          .map((item) => () => item)
          .map(limit),
      ),
      range(30),
    );
  });
});

describe("a task's signal", () => {
  it("takes a waiting task out of the line, and leaves a running one alone", async () => {
    const [limit, tasks, controller] = [createLimiter(1), manualTasks(), new AbortController()];
    const results = range(4).map((item) => watch(limit(() => tasks.fn(item), item < 3 ? controller : undefined)));
    assert.deepEqual([tasks.started, limit.queue], [[0], 3]);
    controller.abort("reason");
    assert.equal(limit.queue, 1);
    await tasks.resolve(0);
    assert.deepEqual(tasks.started, [0, 3]);
    assert.deepEqual(
      results.map(({ value, reason }) => value ?? reason),
      [0, "reason", "reason", undefined],
    );
  });

  it("rejects at once if it is already aborted, or is no signal", async () => {
    const limit = createLimiter(1);
    await assert.rejects(limit(assert.fail, { signal: AbortSignal.abort(new Error("early")) }), /early/);
    await assert.rejects(limit(assert.fail, { signal: new AbortController() }), /signal to be an AbortSignal/);
    assert.deepEqual([limit.active, limit.queue], [0, 0]);
  });

  it("has one listener however many tasks wait, and none afterwards", async () => {
    const [limit, { signal }] = [createLimiter(1), new AbortController()];
    for (const end of [() => {}, () => limit.clear()]) {
      const results = range(50).map(() => limit(flush, { signal }));
      assert.equal(getEventListeners(signal, "abort").length, 1);
      end();
      await Promise.allSettled(results);
      assert.deepEqual([getEventListeners(signal, "abort"), limit.queue], [[], 0]);
    }
  });

  it("lets lighter tasks start when a heavy one leaves, and leaves no timer", () =>
    withFakeClock(async (clock) => {
      const limit = createLimiter({ concurrency: 9, rate: { count: 10, perMs: 100 } });
      const controller = new AbortController();
      const results = [{ weight: 5 }, { weight: 10, signal: controller.signal }, { weight: 5 }].map((options) =>
        watch(limit(() => clock.now, options)),
      );
      await clock.advance(10);
      controller.abort();
      await flush();
      assert.deepEqual([results[1].status, results[2].value, clock.timers.size], ["rejected", 10, 0]);
    }));
});
