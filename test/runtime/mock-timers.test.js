import assert from "node:assert/strict";
import { mock } from "node:test";
import { createLimiter } from "../../runtime/index.js";
import { withFakeClock } from "./fake-clock.js";
import { flush, range } from "./scheduling.js";

/** A limiter of 2 starts a minute, and the tasks that it has started. */
function createMeter() {
  const limit = createLimiter({ concurrency: 9, rate: { count: 2, perMs: 60_000 } });
  const meter = { limit, started: 0, add: (count) => range(count).forEach(() => limit(() => meter.started++)) };
  return meter;
}

async function tick(span) {
  await flush();
  mock.timers.tick(span);
  await flush();
}

describe("a rate under node:test's mock timers", () => {
  afterEach(() => mock.timers.reset());

  for (const apis of [["setTimeout"], ["setTimeout", "Date"]]) {
    it(`follows a mock of ${apis.join(" and ")} to the millisecond`, async () => {
      const meter = createMeter();
      mock.timers.enable({ apis });
      meter.add(8);
      for (const started of [2, 4, 6]) {
        await tick(59_999);
        assert.equal(meter.started, started);
        await tick(1);
        assert.equal(meter.started, started + 2);
      }
    });

    it(`goes on when the mock of ${apis.join(" and ")} is removed, though a task was left waiting`, async () => {
      mock.timers.enable({ apis, now: 4e12 });
      const meter = createMeter();
      meter.add(5);
      await tick(60_000);
      mock.timers.reset();
      meter.add(1);
      await flush();
      assert.equal(meter.started, 6);
    });
  }

  it("counts the time that a mocked Date passes while nothing waits", async () => {
    mock.timers.enable({ apis: ["setTimeout", "Date"] });
    const meter = createMeter();
    meter.add(1);
    await tick(40_000);
    meter.add(3);
    await tick(20_000);
    assert.equal(meter.started, 3);
    await tick(40_000);
    await tick(60_000);
    meter.add(2);
    assert.equal(meter.started, 6);
  });

  it("is not hurried by a Date that jumps beside real timers", async () => {
    const meter = createMeter();
    meter.add(2);
    await flush();
    mock.timers.enable({ apis: ["Date"], now: Date.now() + 3_600_000 });
    const third = meter.limit(assert.fail);
    await flush();
    meter.limit.clear();
    await assert.rejects(third, { name: "AbortError" });
  });
});

describe("a rate after a fake `performance` is removed", () => {
  it("does not wait for the time that the fake had reached", async () => {
    const meter = createMeter();
    await withFakeClock(async (clock) => {
      await clock.advance(1e9);
      meter.add(2);
      await flush();
    });
    meter.add(2);
    assert.equal(meter.started, 4);
  });
});
