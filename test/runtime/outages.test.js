import assert from "node:assert/strict";
import { createLimiter, mapLimit, mapSettledLimit, streamLimit } from "../../runtime/index.js";
import { withFakeClock } from "./fake-clock.js";
import { range, watch } from "./scheduling.js";

const MINUTE = 60_000;
const unavailable = (retryAfter) => ({ status: 503, headers: retryAfter ? { "retry-after": retryAfter } : {} });
const mapAll = (items, limit, request) => limit.map(items, request);

/** Sends `count` requests of 100 ms each. `refusalFor(item, time)` gives a refusal, which takes `latency`, or nothing. */
function simulate({ count, refusalFor, latency = 100, seed, run = mapAll, options }) {
  return withFakeClock(
    async (clock) => {
      let requests = 0;
      async function request(item) {
        requests++;
        const refusal = refusalFor(item, clock.now);
        await clock.sleep(refusal ? latency : 100);
        return refusal || "ok";
      }
      const limit = createLimiter({ concurrency: 16, backoff: true, ...options });
      const result = watch(run(range(count), limit, request));
      await clock.advance();
      assert.deepEqual([result.status, limit.active, limit.queue], ["fulfilled", 0, 0]);
      return { replies: result.value, requests, time: clock.now };
    },
    { seed },
  );
}

describe("backoff with a few dead items", () => {
  const HEALTHY_MS = 6300;
  // Nine tries, and the longest that the eight waits between them can be.
  for (const [retryAfter, ownMs] of [
    [undefined, 900 + 20_700],
    [2, 900 + 16_000],
  ]) {
    for (const every of [100, 20]) {
      it(`adds one item's retries to the run, with ${100 / every}% dead and Retry-After ${retryAfter}`, async () => {
        for (const seed of range(4)) {
          const dead = new Map();
          const isDead = (item) => dead.get(item) ?? dead.set(item, Math.random() < 1 / every).get(item);
          const refusalFor = (item) => isDead(item) && unavailable(retryAfter);
          const { replies, time } = await simulate({ count: 1000, refusalFor, seed, latency: seed % 2 ? 5 : 100 });
          assert.ok(replies.every((reply, item) => (reply !== "ok") === isDead(item)));
          // The retries take slots, too: 8 tries of 100 ms for each dead item, shared among 16.
          assert.ok(time <= HEALTHY_MS + ownMs + (1000 / every) * 50, `${time} ms with seed ${seed}`);
        }
      });
    }
  }

  it("does not give up on the healthy items behind a run of dead ones", async () => {
    for (const [concurrency, deadItems, retryAfter] of [
      [16, 50],
      [1, 2, 60],
    ]) {
      const refusalFor = (item) => item < deadItems && unavailable(retryAfter);
      const { replies } = await simulate({ count: 300, refusalFor, options: { concurrency } });
      assert.equal(replies.filter((reply) => reply === "ok").length, 300 - deadItems);
    }
  });
});

describe("backoff against a server that is down", () => {
  const WAYS = {
    map: mapAll,
    tasks: (items, limit, request) => Promise.all(items.map((item) => limit(() => request(item)))),
    "tasks with options": (items, limit, request) =>
      Promise.all(items.map((item) => limit(() => request(item), { weight: 1 }))),
    "an async source": (items, limit, request) => mapLimit(streamLimit(items, 1, Number), limit, request),
    "tasks that arrive 16 at a time": (items, limit, request) =>
      mapLimit(items, 16, (item) => limit(() => request(item))),
  };
  for (const [name, run] of Object.entries(WAYS)) {
    it(`fails 1,000 items within five minutes, as ${name}`, async () => {
      const { replies, time, requests } = await simulate({ count: 1000, refusalFor: () => unavailable(), run });
      assert.deepEqual(replies, Array(1000).fill(unavailable()));
      assert.ok(time < 5 * MINUTE && requests < 1500, `${requests} requests in ${time} ms`);
    });
  }

  it("takes no longer with any width, a rate, slow refusals or a healthy start", async () => {
    for (const scenario of [
      { options: { concurrency: 1 } },
      { options: { concurrency: Infinity } },
      { options: { rate: { count: 1, perMs: 1000 } } },
      { latency: 5000 },
      { refusalFor: (item, time) => time > 1000 && unavailable() },
    ]) {
      const { replies, time } = await simulate({ count: 1000, refusalFor: () => unavailable(), ...scenario });
      assert.ok(replies.at(-1).status === 503 && time < 5 * MINUTE, `${time} ms`);
    }
  });

  it("fails 100 items in the time of one item's tries, with Retry-After: 60", async () => {
    const { time, requests } = await simulate({ count: 100, refusalFor: () => unavailable(60) });
    assert.ok(time >= 8 * MINUTE && time < 9 * MINUTE && requests < 40, `${requests} requests in ${time} ms`);
  });

  it("gives up as soon as one of several items has used its tries", async () => {
    const options = { concurrency: 4, backoff: { retries: 1 } };
    const { time, requests } = await simulate({ count: 1000, refusalFor: () => unavailable(), options });
    assert.ok(time < 5000 && requests < 20, `${requests} requests in ${time} ms`);
  });

  it("outlasts an outage of half a minute", async () => {
    const { replies } = await simulate({ count: 300, refusalFor: (item, time) => time < 30_000 && unavailable() });
    assert.deepEqual(replies, Array(300).fill("ok"));
  });

  it("hands on the last error, or a response that each caller can read", () =>
    withFakeClock(async (clock) => {
      const create = () => createLimiter({ concurrency: 16, backoff: true });
      const error = Object.assign(new Error("down"), { status: 503 });
      const thrown = watch(mapSettledLimit(range(500), create(), () => Promise.reject(error)));
      const returned = watch(mapLimit(range(500), create(), () => new Response("down", { status: 503 })));
      await clock.advance();
      assert.ok(thrown.value.every(({ reason }) => reason === error));
      const read = await Promise.all(returned.value.map(async (reply) => `${reply.status} ${await reply.text()}`));
      assert.deepEqual([...new Set(read)].sort(), ["503 ", "503 down"]);
    }));

  it("works again once the server does, at full width and with retries", async () => {
    for (const [pause, refusedItem] of [
      [0, 50],
      [1000, 0],
    ]) {
      await withFakeClock(async (clock) => {
        const limit = createLimiter({ concurrency: 16, backoff: true });
        limit.map(range(500), () => unavailable(60));
        await clock.advance();
        await clock.advance(pause);
        const [begun, seen] = [clock.now, new Set()];
        const request = (item) =>
          item === refusedItem && !seen.has(item) && seen.add(item) ? unavailable() : clock.sleep(100).then(() => "ok");
        const later = watch(limit.map(range(160), request));
        await clock.advance();
        assert.deepEqual(later.value, Array(160).fill("ok"));
        assert.ok(clock.now - begun < 2000, `${clock.now - begun} ms`);
      });
    }
  });
});
