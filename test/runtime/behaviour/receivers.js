import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { createGauge, flush, manualTasks, range, watch, withoutUnhandledRejections } from "../scheduling.js";

const ITEMS = ["a", "b", "c", "d", "e"];

const RECEIVERS = {
  "passes (index, element) and a `this`, and returns a wrapper, as cheerio does": () => ({
    map: (fn) => new Set(ITEMS.map((item, index) => fn.call({ item }, index, item))),
  }),
  "is a Map that passes (value, key)": () =>
    Object.assign(new Map(ITEMS.map((item) => [`key ${item}`, item])), {
      map(fn) {
        return [...this].map(([key, value]) => fn(value, key));
      },
    }),
  "is lazy": () => ({
    *map(fn) {
      for (const item of ITEMS) yield fn(item);
    },
  }),
  "calls in one order and returns in another": () => ({ map: (fn) => ITEMS.map((item) => fn(item)).reverse() }),
  "adds values and chains on the results": () => ({
    map: (fn) => ["first", ...ITEMS.map((item) => fn(item).then((value) => ({ value })))],
  }),
  "is an Array subclass that overrides `map`": () =>
    class extends Array {
      map(fn) {
        return [...this].map((item, index) => fn(index, item));
      }
    }.from(ITEMS),
  "is a proxy that wraps its items, as Vue's arrays do": () =>
    new Proxy([...ITEMS], {
      get: (list, key) => (key === "map" ? (fn) => list.map((item) => fn({ item })) : list[key]),
    }),
  "is a page of results, which can also be read to its end asynchronously": () => ({
    map: (fn) => ITEMS.map((item) => fn(item)),
    [Symbol.asyncIterator]: assert.fail,
  }),
  "is an array from another realm": () => runInNewContext("[null, , undefined, 'd', 'e']"),
};

export function describeReceivers(runtime) {
  describe("a receiver", () => {
    for (const [kind, create] of Object.entries(RECEIVERS)) {
      it(`that ${kind} gives the native calls and results`, async () => {
        const observe = async (fanOut) => {
          const gauge = createGauge();
          const calls = [];
          const results = await fanOut(create(), function (...args) {
            calls.push([this?.item, ...args.slice(0, 2)]);
            return gauge.during(() => flush().then(() => args.slice(0, 2)));
          });
          return [{ calls, results }, gauge.peak];
        };
        const [all] = await observe((items, fn) => Promise.all(items.map(fn)));
        assert.deepEqual(await observe((items, fn) => runtime.mapLimit(items, 2, fn)), [all, 2]);
        const [settled] = await observe((items, fn) => Promise.allSettled(items.map(fn)));
        assert.deepEqual(await observe((items, fn) => runtime.mapSettledLimit(items, 2, fn)), [settled, 2]);
      });
    }

    it("with its own `map` starts at once, holds a rejection and swallows later ones", () =>
      withoutUnhandledRejections(async () => {
        const tasks = manualTasks();
        const result = watch(runtime.mapLimit({ map: (fn) => range(4).map(fn) }, 2, tasks.fn));
        assert.deepEqual(tasks.started, [0, 1]);
        await tasks.reject(0, "first");
        assert.equal(result.status, "pending");
        await tasks.reject(1, "second");
        assert.deepEqual(result, { status: "rejected", reason: "first" });
        await tasks.reject(2, "third");
      }));

    it("whose `map` calls back later does not hang", async () => {
      const late = { map: (fn) => range(3).map((item) => flush().then(() => fn(item))) };
      assert.deepEqual(await runtime.mapLimit(late, 2, (item) => item * 2), [0, 2, 4]);
    });

    it("may be any iterable without a `map`, read at the call", async () => {
      const set = new Set([null, undefined, 3]);
      const result = runtime.mapLimit(set, 1, async (item, index, array) => [item, index, array[2]]);
      set.clear();
      assert.deepEqual(await result, [
        [null, 0, 3],
        [undefined, 1, 3],
        [3, 2, 3],
      ]);
      assert.deepEqual(await runtime.mapLimit("a😀", 1, (letter) => letter), ["a", "😀"]);
      assert.deepEqual(await runtime.mapLimit(new Map([[1, 2]]), 1, ([key, value]) => key + value), [3]);
    });

    it("may be a typed array, whose results are awaited and not coerced", async () => {
      assert.deepEqual(await runtime.mapLimit(Uint8Array.of(1, 200), 1, async (byte) => byte * 2), [2, 400]);
    });

    it("that is none of these is rejected by name", async () => {
      for (const [items, shown] of [
        [null, "null"],
        [undefined, "undefined"],
        [5, "5"],
        [{ length: 1 }, "object"],
      ]) {
        const message = `Expected items to be an array or an iterable, got ${shown}`;
        await assert.rejects(
          runtime.mapLimit(items, 1, () => {}),
          { name: "TypeError", message },
        );
      }
    });
  });
}
