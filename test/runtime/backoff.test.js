import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { Readable } from "node:stream";
import fc from "fast-check";
import { createLimiter, mapLimit, mapSettledLimit, streamLimit } from "../../runtime/index.js";
import { withFakeClock } from "./fake-clock.js";
import { createGauge, forAll, range, watch } from "./scheduling.js";

const failure = (fields) => Object.assign(new Error("refused"), fields);
const busy = (retryAfter) => ({ status: 429, headers: retryAfter === undefined ? {} : { "Retry-After": retryAfter } });

/** Runs a task that has each of `outcomes` in turn. A function among them is called. */
function tryEach(outcomes, backoff = true) {
  return withFakeClock(async (clock) => {
    const starts = [];
    const task = () => {
      const outcome = outcomes[starts.push(clock.now) - 1];
      return typeof outcome === "function" ? outcome() : outcome;
    };
    const limit = createLimiter({ concurrency: 4, backoff });
    const result = watch(limit(task));
    await clock.advance();
    assert.deepEqual([limit.active, limit.queue], [0, 0]);
    return { ...result, starts };
  });
}

const rejecting = (reason) => () => Promise.reject(reason);

describe("what backoff takes for a refusal", () => {
  const REFUSALS = {
    EMFILE: rejecting(failure({ code: "EMFILE" })),
    "ENFILE, thrown at once": () => {
      throw failure({ code: "ENFILE" });
    },
    "fetch's wrapped EMFILE": rejecting(
      new TypeError("", { cause: new AggregateError([failure({ code: "EMFILE" })]) }),
    ),
    "an error's status": rejecting(failure({ status: 503 })),
    "an error's statusCode": rejecting(failure({ statusCode: 429 })),
    "an error's response": rejecting(failure({ response: { status: 429 } })),
    "an error of the AWS SDK": rejecting(failure({ $metadata: { httpStatusCode: 503 } })),
    "a returned Response": new Response("", { status: 429 }),
    "a response copied into a plain object": { statusCode: 503, headers: {}, body: "busy" },
    "AWS's throttling in version 2": rejecting(failure({ code: "Throttling", statusCode: 400 })),
  };
  for (const [name, refusal] of Object.entries(REFUSALS)) {
    it(name, async () => assert.equal((await tryEach([refusal, "through"])).value, "through"));
  }

  it("nothing else", async () => {
    const cycle = failure({});
    cycle.cause = cycle;
    const errors = [failure({ code: "ENOENT" }), failure({ status: 500 }), cycle, undefined, 429].map(rejecting);
    for (const outcome of [...errors, null, 429, { status: 200 }, { code: "EMFILE" }, { response: { status: 429 } }]) {
      assert.equal((await tryEach([outcome])).starts.length, 1);
    }
    assert.equal((await tryEach([busy()], false)).starts.length, 1);
  });

  it("no returned data that merely has such a status", async () => {
    class Delivery {
      status = 503;
      headers = {};
    }
    const rows = [{ id: 1, status: 503 }, { status: 429 }, { id: 1, statusCode: 503, headers: {}, body: "" }];
    for (const row of [...rows, new Delivery(), { url: "/a", status: 429, headers: { "retry-after": "1" } }]) {
      const { value, starts } = await tryEach([row]);
      assert.deepEqual([value, starts.length], [row, 1]);
    }
  });

  it("also what `when` names, which may trip over a result", async () => {
    const when = (error) => error.message.includes("pool");
    const outcomes = [rejecting(new Error("pool timed out")), busy(), { message: "pool is full" }, { rows: [] }];
    assert.deepEqual((await tryEach(outcomes, { when })).value, { rows: [] });
  });
});

describe("a task under backoff", () => {
  it("waits as Retry-After says, in seconds or until a date, up to a minute", async () => {
    const waitFor = async (refusal) => (await tryEach([refusal, "through"])).starts[1];
    assert.equal(await waitFor(busy("2")), 2000);
    assert.equal(await waitFor(new Response("", { status: 503, headers: { "retry-after": "7" } })), 7000);
    assert.equal(await waitFor(rejecting(failure({ response: busy(0.5) }))), 500);
    assert.equal(await waitFor(busy("86400")), 60_000);
    const untilDate = await waitFor(() => busy(new Date(Date.now() + 30_000).toUTCString()));
    assert.ok(untilDate > 28_000 && untilDate <= 30_000, `${untilDate}`);
    for (const soon of ["0", new Date(0).toUTCString()]) assert.ok((await waitFor(busy(soon))) < 25);
    for (const nonsense of ["-5", "soon", ""]) assert.ok((await waitFor(busy(nonsense))) >= 250);
  });

  it("reads the wait from the headers of OpenAI, AWS and GitHub", async () => {
    const waitFor = async (status, headers) =>
      (await tryEach([() => ({ status, headers: headers() }), "through"])).starts[1];
    const spent = (reset) => ({ "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset });
    assert.equal(await waitFor(429, () => ({ "retry-after-ms": "1250", "retry-after": "2" })), 1250);
    assert.equal(await waitFor(503, () => ({ "x-amz-retry-after": "900" })), 900);
    assert.equal(await waitFor(403, () => ({ "retry-after": "5" })), 5000);
    assert.equal(await waitFor(429, () => spent(12)), 12_000);
    const untilReset = await waitFor(403, () => spent(Math.floor(Date.now() / 1000) + 30));
    assert.ok(untilReset > 30_000 && untilReset <= 31_000, `${untilReset}`);
    assert.equal(await waitFor(403, () => ({ ...spent(12), "x-ratelimit-remaining": "7" })), undefined);
    assert.equal(await waitFor(200, () => spent(12)), undefined);
  });

  it("otherwise waits longer each time, and gets the last outcome as it was", async () => {
    const refusals = range(20).map(() => new Response("slow down", { status: 429 }));
    const { value, starts } = await tryEach(refusals);
    const waits = starts.slice(1).map((start, index) => start - starts[index]);
    assert.ok(waits.length === 8 && waits.every((wait, index) => wait > (waits[index - 1] ?? 0)), `${waits}`);
    assert.equal(value, refusals[8]);
    assert.deepEqual(
      refusals.slice(0, 9).map(({ bodyUsed }) => bodyUsed),
      [...Array(8).fill(true), false],
    );
    const errors = range(9).map(() => failure({ status: 429 }));
    for (const retries of [0, 2])
      assert.equal((await tryEach(errors.map(rejecting), { retries })).reason, errors[retries]);
  });

  it("destroys a dropped body that is a Node stream", async () => {
    const [body, message] = [Readable.from("a"), Object.assign(Readable.from("a"), { statusCode: 503, headers: {} })];
    await tryEach([{ ...busy(), body }, message, "through"]);
    assert.deepEqual([body.destroyed, message.destroyed], [true, true]);
  });

  it("runs again through every way to use a limiter, in its caller's async context", () =>
    withFakeClock(async (clock) => {
      const storage = new AsyncLocalStorage();
      const limit = createLimiter({ concurrency: 2, backoff: true });
      const ways = {
        tasks: (fn) => Promise.all(range(3).map((item) => limit(() => fn(item), { weight: 2 }))),
        map: (fn) => limit.map(range(3), fn),
        "own map": (fn) => mapLimit({ map: (call) => range(3).map(call) }, limit, fn),
        source: (fn) => mapLimit(streamLimit(range(3), 1, Number), limit, fn),
        async stream(fn) {
          const results = [];
          for await (const result of streamLimit(range(3), limit, fn)) results.push(result);
          return results;
        },
      };
      const results = Object.entries(ways).map(([name, run]) => {
        const seen = new Set();
        const fn = async (item) => (seen.has(item) ? `${storage.getStore()} ${item}` : (seen.add(item), busy()));
        return watch(storage.run(name, run, fn));
      });
      await clock.advance();
      storage.disable();
      assert.deepEqual(
        results.map(({ value }) => value),
        Object.keys(ways).map((name) => range(3).map((item) => `${name} ${item}`)),
      );
    }));

  it("counts as waiting between tries, and does not run again after an abort, a `clear` or its call's end", async () => {
    const ends = [
      (limit, task, controller) => [limit(task, controller), () => controller.abort()],
      (limit, task) => [limit(task), () => limit.clear()],
      (limit, task, controller) => [
        mapLimit([0], { concurrency: limit, signal: controller.signal }, task),
        () => controller.abort(),
      ],
    ];
    for (const begin of ends) {
      await withFakeClock(async (clock) => {
        const limit = createLimiter({ concurrency: 1, backoff: true });
        let tries = 0;
        const [call, end] = begin(limit, () => busy(++tries), new AbortController());
        const [result, idle] = [watch(call), watch(limit.onIdle())];
        await clock.advance(10);
        assert.deepEqual([limit.active, limit.queue, idle.status], [0, 1, "pending"]);
        end();
        await clock.advance(0);
        assert.deepEqual([result.reason.name, idle.status, clock.timers.size], ["AbortError", "fulfilled", 0]);
        assert.deepEqual([limit.active, limit.queue, tries], [0, 0, 1]);
      });
    }
  });

  it("names a bad option", () => {
    const create = (backoff) => () => createLimiter({ concurrency: 1, backoff });
    assert.throws(create("yes"), /backoff to be true, false or \{ when, retries \}, got "yes"/);
    assert.throws(create({ when: 429 }), /backoff.when to be a function, got 429/);
    assert.throws(create({ retries: -1 }), /backoff.retries to be an integer of 0 or more, or Infinity, got -1/);
  });

  const step = fc.record({
    kind: fc.constantFrom("tasks", "tasks", "map", "map", "clear", "abort", "pause", "resume", "resize"),
    works: fc.array(fc.record({ refusals: fc.nat(4), duration: fc.nat(90), asks: fc.boolean() }), { maxLength: 6 }),
    wait: fc.nat(600),
  });

  it("never passes the cap or the rate, and loses no slot, promise or timer, under faults", () =>
    forAll(fc.array(step, { maxLength: 8 }), (steps) =>
      withFakeClock(async (clock) => {
        const limit = createLimiter({ concurrency: 3, rate: { count: 4, perMs: 100 }, backoff: { retries: 3 } });
        const [gauge, results, starts] = [createGauge(), [], []];
        let [controller, overruns] = [new AbortController(), 0];
        async function perform(work) {
          if (gauge.now >= limit.concurrency || clock.now - starts.at(-4) < 100) overruns++;
          starts.push(clock.now);
          await gauge.during(() => clock.sleep(work.duration));
          if (work.refusals-- > 0) throw failure(busy(work.asks ? 1 : undefined));
        }
        for (const { kind, works, wait } of structuredClone(steps)) {
          const { signal } = controller;
          if (kind === "tasks")
            results.push(...works.map((work) => watch(limit(() => perform(work), work.asks && { signal }))));
          else if (kind === "map")
            results.push(
              watch((wait % 2 ? mapLimit : mapSettledLimit)(works, { concurrency: limit, signal }, perform)),
            );
          else if (kind === "resize") limit.concurrency = works.length + 1;
          else if (kind === "abort") controller = (controller.abort(), new AbortController());
          else limit[kind]();
          await clock.advance(wait);
        }
        limit.resume();
        await clock.advance();
        assert.deepEqual(
          results.filter(({ status }) => status === "pending"),
          [],
        );
        assert.deepEqual([overruns, limit.active, limit.queue], [0, 0, 0]);
      }),
    ));
});
