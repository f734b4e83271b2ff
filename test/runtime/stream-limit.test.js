import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { getEventListeners } from "node:events";
import { Readable } from "node:stream";
import fc from "fast-check";
import { createBudget, createLimiter, streamLimit } from "../../runtime/index.js";
import { withFakeClock } from "./fake-clock.js";
import { createGauge, flush, forAll, manualTasks, range, ticks, watch } from "./scheduling.js";

async function collect(stream, results = []) {
  for await (const value of stream) results.push(value);
  return results;
}

/** Counts from 0 and records how it is used. It is async if `delay` is a number. */
function countingSource({ length = Infinity, delay, failsAt } = {}) {
  const source = { pulled: 0, closes: 0, ended: false };
  function step() {
    source.ended = source.pulled === length || source.pulled === failsAt;
    if (source.pulled === failsAt) throw "source";
    return source.ended ? { done: true } : { done: false, value: source.pulled++ };
  }
  const iterator = {
    next: delay === undefined ? step : () => ticks(delay).then(step),
    return: () => ({ done: true, value: source.closes++ }),
  };
  return Object.assign(source, { [delay === undefined ? Symbol.iterator : Symbol.asyncIterator]: () => iterator });
}

describe("streamLimit", () => {
  it("does not let an abort hide a failure that waits behind a slower item", async () => {
    const [tasks, controller] = [manualTasks(), new AbortController()];
    const first = watch(streamLimit(range(9), { concurrency: 2, signal: controller.signal }, tasks.fn).next());
    await flush();
    await tasks.reject(1, "failure");
    controller.abort("timeout");
    await flush();
    assert.deepEqual(first, { status: "rejected", reason: "failure" });
  });

  it("pulls nothing until asked, and then stays `limit` items ahead of a slow consumer", async () => {
    const source = countingSource();
    const stream = streamLimit(source, 3, async (item, index) => item + index);
    await flush();
    assert.equal(source.pulled, 0);
    assert.deepEqual(
      [await stream.next(), await stream.next()].map(({ value }) => value),
      [0, 2],
    );
    await flush();
    assert.equal(source.pulled, 5);
  });

  for (const [ordered, expected] of [
    [undefined, [0, 1, 2]],
    [false, [2, 0, 1]],
  ]) {
    it(`yields ${expected} when \`ordered\` is ${ordered}`, async () => {
      const tasks = manualTasks();
      const results = collect(streamLimit(range(3), { concurrency: 3, ordered }, tasks.fn));
      await flush();
      for (const item of [2, 0, 1]) await tasks.resolve(item);
      assert.deepEqual(await results, expected);
    });
  }

  it("starts nothing after an error, and yields what came before it first", async () => {
    const [source, tasks, seen] = [countingSource(), manualTasks(), []];
    const result = watch(collect(streamLimit(source, 3, tasks.fn), seen));
    await flush();
    await tasks.reject(1, undefined);
    await tasks.resolve(0);
    assert.deepEqual([seen, tasks.started, source.closes], [[0], range(3), 1]);
    assert.deepEqual(result, { status: "rejected", reason: undefined });
  });

  it("answers overlapping calls of `next` in order", async () => {
    const stream = streamLimit([1, 2], 1, (item) => item);
    const steps = await Promise.all(range(4).map(() => stream.next()));
    assert.deepEqual(
      steps.map(({ value, done }) => done || value),
      [1, 2, true, true],
    );
  });

  it("has closed the source when a loop is left, also in the middle of a pull", () =>
    withFakeClock(async (clock) => {
      let closed = false;
      async function* slowSource() {
        try {
          for (;;) yield await clock.sleep(20);
        } finally {
          closed = await clock.sleep(20).then(() => true);
        }
      }
      const stream = streamLimit(slowSource(), 2, () => 1);
      const closedAtExit = watch(
        stream
          .next()
          .then(() => stream.return())
          .then(() => closed),
      );
      await clock.advance(60);
      assert.deepEqual([closedAtExit.value, clock.timers.size], [true, 0]);
    }));

  it("yields results, and can be left, while the source is stalled", () =>
    withFakeClock(async (clock) => {
      async function* stalling() {
        yield "first";
        await new Promise(() => {});
      }
      const stream = streamLimit(stalling(), 2, (item) => item);
      assert.equal((await stream.next()).value, "first");
      const [waiting, leaving] = [watch(stream.next()), watch(stream.return())];
      const failing = watch(collect(streamLimit(stalling(), 2, (item) => Promise.reject(item))));
      await clock.advance();
      assert.deepEqual([waiting.value.done, leaving.value.done, failing.reason], [true, true, "first"]);
    }));

  it("rejects at once on abort, whatever the source is doing", () =>
    withFakeClock(async (clock) => {
      const controller = new AbortController();
      const never = () => new Promise(() => {});
      const source = { [Symbol.asyncIterator]: () => ({ next: never, return: never }) };
      const result = watch(collect(streamLimit(source, { concurrency: 2, signal: controller.signal }, assert.fail)));
      await clock.advance(0);
      controller.abort("reason");
      await clock.advance(0);
      assert.deepEqual([result.reason, clock.timers.size], ["reason", 0]);
    }));

  it("closes a source that it never pulled from", async () => {
    const [left, aborted] = [countingSource(), countingSource()];
    await streamLimit(left, 1, assert.fail).return();
    await assert.rejects(collect(streamLimit(aborted, { concurrency: 1, signal: AbortSignal.abort() }, assert.fail)));
    assert.deepEqual([left.closes, left.pulled, aborted.closes, aborted.pulled], [1, 0, 1, 0]);
  });

  it("reports an error from closing, unless there is an earlier one", async () => {
    const source = { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }), return: () => assert.fail("closing") }) };
    await assert.rejects(streamLimit(source, 1, () => 1).return(), /closing/);
    await assert.rejects(collect(streamLimit(source, 1, () => assert.fail("earlier"))), /earlier/);
  });

  it("reads from and feeds Node's streams", async () => {
    const input = Readable.from(range(1000));
    const output = await Readable.from(streamLimit(input, 4, async (item) => item * 2))
      .take(3)
      .toArray();
    await flush();
    assert.deepEqual([output, input.destroyed], [[0, 2, 4], true]);
  });

  it("runs `fn` in its caller's async context", async () => {
    const storage = new AsyncLocalStorage();
    const stream = storage.run("caller", () => streamLimit(range(3), createLimiter(1), () => storage.getStore()));
    assert.deepEqual(await storage.run("consumer", () => collect(stream)), Array(3).fill("caller"));
    storage.disable();
  });

  it("throws at once for a bad argument", () => {
    assert.throws(() => streamLimit([], 0, () => {}), /positive integer or Infinity.*got 0/);
    assert.throws(() => streamLimit(null, 1, () => {}), /source to be an iterable or an async iterable, got null/);
    assert.throws(() => streamLimit([], 1), /fn to be a function, got undefined/);
  });

  const sometime = fc.option(fc.nat(20), { nil: undefined, freq: 2 });
  const scenario = fc.record({
    source: fc.record({ length: fc.nat(20), delay: fc.option(fc.nat(5), { nil: undefined }), failsAt: sometime }),
    delays: fc.array(fc.nat(15), { minLength: 1 }),
    size: fc.integer({ min: 1, max: 5 }),
    kind: fc.constantFrom(Number, createLimiter, createBudget),
    ordered: fc.boolean(),
    consumerDelay: fc.nat(15),
    rejectsAt: sometime,
    breaksAt: sometime,
    abortsAt: sometime,
  });

  it("keeps its bounds and closes the source once, on every way out", () =>
    forAll(scenario, async (input) => {
      const { delays, size, ordered, rejectsAt, breaksAt, abortsAt } = input;
      const [source, gauge, controller] = [countingSource(input.source), createGauge(), new AbortController()];
      const concurrency = input.kind(size);
      const seen = [];
      let ahead = 0;
      const stream = streamLimit(source, { concurrency, ordered, signal: controller.signal }, (item) => {
        ahead = Math.max(ahead, source.pulled - seen.length);
        if (item === abortsAt) controller.abort("abort");
        const work = () => ticks(delays[item % delays.length]);
        return gauge.during(work).then(() => (item === rejectsAt ? Promise.reject("item") : item));
      });
      const result = watch(
        (async () => {
          for await (const value of stream) {
            if (seen.push(value) === breaksAt) break;
            await ticks(input.consumerDelay);
          }
        })(),
      );
      await flush();

      const fault = Math.min(input.source.failsAt ?? Infinity, rejectsAt ?? Infinity, abortsAt ?? Infinity);
      if (result.status !== "fulfilled") assert.ok(["source", "item", "abort"].includes(result.reason));
      else if (seen.length !== breaksAt)
        assert.deepEqual(
          seen.toSorted((a, b) => a - b),
          range(input.source.length),
        );
      if (ordered) assert.deepEqual(seen, range(seen.length));
      if (ordered && result.reason && result.reason !== "abort") assert.equal(seen.length, fault);
      assert.ok(gauge.peak <= size && ahead <= size + 1);
      assert.ok(source.closes === 1 || (source.closes === 0 && source.ended));
      assert.deepEqual(getEventListeners(controller.signal, "abort"), []);

      const probe = manualTasks();
      const probing = streamLimit(range(9), concurrency, probe.fn);
      probing.next();
      await flush();
      await probing.return();
      assert.equal(probe.started.length, size, "a slot was lost");
    }));
});
