import assert from "node:assert/strict";
import { createLimiter } from "../../runtime/index.js";
import { withFakeClock } from "./fake-clock.js";
import { createGauge, range, watch } from "./scheduling.js";

/** Each gives, for a request at a time, the milliseconds until it would be let in: 0 lets it in. All allow 20 a second. */
const SERVERS = {
  "fixed windows"(phase) {
    const counts = new Map();
    return (time) => {
      const window = Math.floor((time + phase) / 1000);
      counts.set(window, (counts.get(window) ?? 0) + 1);
      return counts.get(window) <= 20 ? 0 : 1000 - ((time + phase) % 1000);
    };
  },
  "a sliding window"() {
    const times = [];
    return (time) => Math.max(0, (times.at(-20) ?? -Infinity) + 1000 - time) || (times.push(time), 0);
  },
  "a bucket of tokens"() {
    let full = 0;
    return (time) => Math.max(0, full - time - 950) || ((full = Math.max(full, time) + 50), 0);
  },
};

function simulate({ server, saysWhen, latency, seed }) {
  return withFakeClock(
    async (clock) => {
      const admit = SERVERS[server](Math.floor(Math.random() * 1000));
      let requests = 0;
      async function request() {
        requests++;
        await clock.sleep(latency * Math.random());
        const wait = admit(clock.now);
        await clock.sleep(latency * Math.random());
        return wait ? { status: 429, headers: saysWhen ? { "retry-after": Math.ceil(wait / 1000) } : {} } : "ok";
      }
      const result = watch(createLimiter({ concurrency: 16, backoff: true }).map(range(120), request));
      await clock.advance();
      return { failed: result.value.filter((reply) => reply !== "ok").length, requests, time: clock.now };
    },
    { seed },
  );
}

describe("the control law of backoff", () => {
  for (const server of Object.keys(SERVERS)) {
    for (const saysWhen of [true, false]) {
      it(`gets 120 tasks through ${server} in 9 s and 180 requests, ${saysWhen ? "with" : "without"} Retry-After`, async () => {
        const runs = [];
        for (const seed of range(12)) {
          runs.push({ seed, ...(await simulate({ server, saysWhen, seed, latency: [1, 10, 40, 100][seed % 4] })) });
        }
        assert.deepEqual(
          runs.filter(({ failed, requests, time }) => failed || requests > 180 || time > 9000),
          [],
        );
      });
    }
  }

  it("halves once for a burst, and widens again to `concurrency` and no further", () =>
    withFakeClock(async (clock) => {
      const gauge = createGauge();
      const limit = createLimiter({ concurrency: 16, backoff: true });
      const task = () =>
        gauge.during(() => clock.sleep(100).then(() => (clock.now > 100 ? "ok" : { status: 503, headers: {} })));
      limit.map(range(600), task);
      await clock.advance(100);
      gauge.peak = 0;
      await clock.advance(550);
      assert.deepEqual([gauge.peak, limit.concurrency], [8, 16]);
      await clock.advance();
      assert.equal(gauge.peak, 16);
    }));

  it("starts nothing while a Retry-After lasts, and then those that were turned away first", () =>
    withFakeClock(async (clock) => {
      const starts = [];
      const task = (item) => starts.push([item, clock.now]) === 1 && { status: 429, headers: { "retry-after": "3" } };
      createLimiter({ concurrency: 1, backoff: true }).map(range(3), task);
      await clock.advance();
      assert.deepEqual(starts, [
        [0, 0],
        [0, 3000],
        [1, 3000],
        [2, 3000],
      ]);
    }));

  it("settles below a hidden cap on open files, from any width", async () => {
    for (const concurrency of [512, Infinity]) {
      await withFakeClock(async (clock) => {
        const gauge = createGauge();
        let tries = 0;
        const read = async () => {
          tries++;
          if (gauge.now >= 40) throw Object.assign(new Error(), { code: "EMFILE" });
          await gauge.during(() => clock.sleep(5));
        };
        const result = watch(createLimiter({ concurrency, backoff: true }).map(range(1000), read));
        await clock.advance();
        assert.equal(result.status, "fulfilled");
        assert.ok(tries < 2200 && clock.now < 2000, `${tries} tries in ${clock.now} ms`);
      });
    }
  });
});
