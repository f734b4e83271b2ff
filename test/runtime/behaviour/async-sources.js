import assert from "node:assert/strict";
import { Readable } from "node:stream";
import {
  createGauge,
  deferred,
  flush,
  manualTasks,
  range,
  ticks,
  watch,
  withoutUnhandledRejections,
} from "../scheduling.js";

function countedSource(length, failAt) {
  const source = {
    pulled: 0,
    closed: false,
    async *[Symbol.asyncIterator]() {
      try {
        while (source.pulled < length) {
          if (source.pulled === failAt) throw "source";
          yield source.pulled++;
        }
      } finally {
        await flush();
        source.closed = true;
      }
    },
  };
  return source;
}

/** As in MongoDB's driver, `map` changes the cursor itself. */
function cursorOver(items) {
  let transform = (item) => item;
  return {
    map(fn) {
      transform = fn;
      return this;
    },
    async *[Symbol.asyncIterator]() {
      for (const item of items) yield transform(item);
    },
  };
}

const SOURCES = {
  "an async generator": async function* (items) {
    yield* items;
  },
  "a Node stream": (items) => Readable.from(items),
  "a web stream": (items) => Readable.toWeb(Readable.from(items)),
  "a cursor": cursorOver,
};

export function describeAsyncSources(runtime) {
  describe("an async source", () => {
    for (const [kind, create] of Object.entries(SOURCES)) {
      it(`may be ${kind}`, async () => {
        for (const limit of runtime.limitsOf(3)) {
          const gauge = createGauge();
          const fn = (item, index) =>
            gauge.during(() =>
              flush()
                .then(() => ticks(9 - item))
                .then(() => [item, index]),
            );
          const results = await runtime.mapLimit(create(range(9)), limit, fn);
          assert.deepEqual([results, gauge.peak], [range(9).map((item) => [item, item]), 3]);
          assert.deepEqual(await runtime.mapLimit(create([]), limit, assert.fail), []);
        }
      });
    }

    it("is read only as slots free", async () => {
      const [source, tasks] = [countedSource(4), manualTasks()];
      const result = watch(runtime.mapSettledLimit(source, 2, tasks.fn));
      await flush();
      assert.equal(source.pulled, 2);
      await tasks.reject(1, "no");
      assert.equal(source.pulled, 3);
      for (const item of [0, 2, 3]) await tasks.resolve(item);
      await flush();
      assert.deepEqual(
        result.value.map(({ value, reason }) => value ?? reason),
        [0, "no", 2, 3],
      );
    });

    it("is read to its end after a rejection, by default", async () => {
      const source = countedSource(9);
      await assert.rejects(
        runtime.mapLimit(source, 2, async (item) => assert.notEqual(item, 1)),
        { actual: 1 },
      );
      assert.equal(source.pulled, 9);
    });

    it("is closed before the caller hears of a stop, a throw or an abort", () =>
      withoutUnhandledRejections(async () => {
        const controller = new AbortController();
        for (const [options, fail] of [
          [{ onError: "stop" }, () => Promise.reject(new Error("ended"))],
          [{ onError: "drain" }, () => Promise.reject(new Error("ended"))],
          [{}, () => assert.fail("ended")],
          [{ signal: controller.signal }, () => controller.abort(new Error("ended"))],
        ]) {
          const source = countedSource(Infinity);
          const call = runtime.mapLimit(source, { concurrency: 2, ...options }, (item) =>
            item === 5 ? fail() : flush(),
          );
          await assert.rejects(call, /ended/);
          assert.ok(source.closed && source.pulled <= 7);
        }
      }));

    it("rejects with the source's error, unless an item failed first", async () => {
      const reasonOf = (map, fn) => map(countedSource(9, 5), 2, fn).then(assert.fail, (reason) => reason);
      assert.equal(await reasonOf(runtime.mapLimit, flush), "source");
      assert.equal(await reasonOf(runtime.mapSettledLimit, flush), "source");
      assert.equal(await reasonOf(runtime.mapLimit, (item) => item === 1 && Promise.reject("item")), "item");
    });

    it("does not wait for a silent source on abort, and starts nothing that it gives later", async () => {
      const [controller, pull] = [new AbortController(), deferred()];
      const silent = { [Symbol.asyncIterator]: () => ({ next: () => pull.promise, return: () => pull.promise }) };
      const started = [];
      const result = watch(
        runtime.mapLimit(silent, { concurrency: 2, signal: controller.signal }, (item) => started.push(item)),
      );
      controller.abort("reason");
      await flush();
      assert.deepEqual(result, { status: "rejected", reason: "reason" });
      pull.resolve({ value: "late" });
      await flush();
      assert.deepEqual(started, []);
    });

    it("reports progress against the items read so far", async () => {
      const seen = [];
      await runtime.mapLimit(
        countedSource(2),
        { concurrency: 1, onProgress: (progress) => seen.push(progress) },
        flush,
      );
      assert.deepEqual(seen, [
        { done: 1, total: 1 },
        { done: 2, total: 2 },
      ]);
    });
  });
}
