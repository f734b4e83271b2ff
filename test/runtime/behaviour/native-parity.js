import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import fc from "fast-check";
import { createGauge, flush, forAll, manualTasks, range, ticks, watch } from "../scheduling.js";

const HOLE = Symbol("hole");

const plan = (...kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    delay: fc.nat(8),
    value: fc.constantFrom(undefined, null, 0, "", false, NaN, 1, "text", [1]),
  });
const GOOD = ["value", "promise", "thenable"];
const scenario = (...kinds) =>
  fc.record({
    plans: fc.array(fc.oneof({ weight: 6, arbitrary: plan(...kinds) }, fc.constant(HOLE)), { maxLength: 24 }),
    limit: fc.oneof(fc.integer({ min: 1, max: 8 }), fc.constantFrom(24, Infinity)),
    receiver: fc.constantFrom(Array, class Rows extends Array {}),
  });

function perform({ kind, delay, value }, onRejection) {
  if (kind === "value") return value;
  if (kind === "throw") throw value;
  const promise = ticks(delay).then(() => {
    if (kind !== "reject") return value;
    onRejection(value);
    throw value;
  });
  return kind === "thenable" ? { then: (...handlers) => void promise.then(...handlers) } : promise;
}

/** What a caller of `fanOut` can see, timing aside. */
async function observe({ plans, receiver }, fanOut) {
  const items = receiver.from(plans);
  for (const [index, item] of plans.entries()) if (item === HOLE) delete items[index];
  const calls = [];
  const rejections = [];
  const gauge = createGauge();
  function callback(item, index, array) {
    calls.push([this, item, index, array === items, arguments.length]);
    const result = perform(item, (reason) => rejections.push(reason));
    // Also keeps the native form quiet where a throw abandons a promise that then rejects.
    if (result instanceof Promise) gauge.during(() => result).catch(() => {});
    return result;
  }
  const [outcome] = await Promise.allSettled([(async () => fanOut(items, callback))()]);
  const callsWhenHeard = calls.length;
  await flush();
  return { outcome, calls, callsWhenHeard, rejections, peak: gauge.peak };
}

export function describeNativeParity(runtime) {
  for (const [ours, native] of [
    ["mapLimit", "all"],
    ["mapSettledLimit", "allSettled"],
  ]) {
    describe(`${ours} against Promise.${native}`, () => {
      const compare = (kinds) =>
        forAll(scenario(...kinds), async (input) => {
          const expected = await observe(input, (items, fn) => Promise[native](items.map(fn)));
          const actual = await observe(input, (items, fn) => runtime[ours](items, input.limit, fn));
          assert.deepEqual(actual.calls, expected.calls);
          assert.equal(actual.callsWhenHeard, actual.calls.length);
          assert.ok(actual.peak <= input.limit);
          // Which rejection comes first is a matter of timing, unless all start at once or a throw overrules it.
          const raced =
            native === "all" &&
            actual.rejections.length > 0 &&
            input.limit < input.plans.length &&
            !input.plans.some(({ kind }) => kind === "throw");
          const firstRejection = { status: "rejected", reason: actual.rejections[0] };
          assert.deepEqual(actual.outcome, raced ? firstRejection : expected.outcome);
        });

      it("agrees on values, promises, thenables and holes", () => compare(GOOD));
      it("agrees when callbacks reject", () => compare([...GOOD, "reject"]));
      it("agrees when callbacks throw", () => compare([...GOOD, ...GOOD, "reject", "reject", "throw"]));
    });
  }

  describe("mapLimit's timing", () => {
    it("starts the first `limit` callbacks at once, and the rest in order as slots free", async () => {
      const tasks = manualTasks();
      const result = watch(runtime.mapLimit(range(4), 2, tasks.fn));
      assert.deepEqual(tasks.started, [0, 1]);
      await tasks.resolve(1);
      assert.deepEqual(tasks.started, [0, 1, 2]);
      for (const item of [2, 3, 0]) await tasks.resolve(item);
      assert.deepEqual(result, { status: "fulfilled", value: [0, 1, 2, 3] });
    });

    it("holds a rejection until the last item has started, and no longer", async () => {
      const tasks = manualTasks();
      const result = watch(runtime.mapLimit(range(4), 2, tasks.fn));
      await tasks.reject(0, "first");
      assert.equal(result.status, "pending");
      await tasks.reject(2, "second");
      assert.deepEqual([tasks.started, result], [range(4), { status: "rejected", reason: "first" }]);
    });

    it("does not hold a rejection when only holes are left", async () => {
      const tasks = manualTasks();
      const result = watch(runtime.mapLimit(Object.assign(range(3), { length: 9 }), 2, tasks.fn));
      await tasks.reject(0, "first");
      assert.equal(result.status, "rejected");
    });

    it("settles a small input in the same tick as Promise.all", async () => {
      for (const fn of [async () => 1, () => Promise.reject(1)]) {
        const order = [];
        const record = (promise, name) => promise.finally(() => order.push(name)).catch(() => {});
        record(Promise.all([1, 2].map(fn)), "before");
        record(runtime.mapLimit([1, 2], 2, fn), "ours");
        await record(Promise.all([1, 2].map(fn)), "after");
        assert.deepEqual(order, ["before", "ours", "after"]);
      }
    });

    it("works from a snapshot, and leaves the array as it was", async () => {
      const items = range(5);
      const result = runtime.mapLimit(items, 1, async (item) => item * 2);
      items.splice(0, 5, "x", "y", "z", "x", "y", "z");
      assert.deepEqual(await result, [0, 2, 4, 6, 8]);
      assert.equal(items.join(""), "xyzxyz");
    });

    it("passes a promise item unawaited, and calls a thenable's `then` once", async () => {
      const item = new Promise(() => {});
      let thenCalls = 0;
      const results = await runtime.mapLimit([item], 1, (got) => ({ then: (ok) => ok([got === item, ++thenCalls]) }));
      assert.deepEqual([results, thenCalls], [[[true, 1]], 1]);
    });

    it("leaves the function that awaits it in an error's async stack", async () => {
      class Rows extends Array {}
      const fails = [
        (item) => assert.notEqual(item, 30),
        async (item) => assert.notEqual(item, 30),
        (item) => flush().then(() => assert.notEqual(item, 30)),
        async (item) => assert.notEqual(item, await flush().then(() => 0)),
        async (item) => assert.notEqual(item, await flush().then(() => 39)),
      ];
      async function routeHandler(items, limit, fn) {
        await runtime.mapLimit(items, limit, fn);
      }
      for (const limit of runtime.limitsOf(4)) {
        for (const items of [range(40), Rows.from(range(40))]) {
          for (const fn of fails) await assert.rejects(routeHandler(items, limit, fn), { stack: /async routeHandler/ });
        }
      }
    });

    it("goes as deep as calls are nested synchronously", async () => {
      const descend = async (depth) => depth && (await runtime.mapLimit([depth - 1], 2, descend))[0] + 1;
      assert.equal(await descend(5000), 5000);
    });

    it("names a limit or a callback that is wrong", async () => {
      for (const [limit, shown] of [
        [0, "0"],
        [1.5, "1.5"],
        ["8", '"8"'],
        [undefined, "undefined"],
      ]) {
        const message = new RegExp(`positive integer or Infinity.*, got ${shown}$`);
        await assert.rejects(runtime.mapLimit([1], limit, assert.fail), { name: "TypeError", message });
      }
      await assert.rejects(runtime.mapLimit([1], 1, null), /fn to be a function, got null/);
    });

    it("runs each callback in its caller's async context", async () => {
      const storage = new AsyncLocalStorage();
      for (const limit of runtime.limitsOf(2)) {
        const read = async (item) => [storage.getStore(), await ticks(item)][0];
        const call = (name, length) => storage.run(name, () => runtime.mapLimit(range(length), limit, read));
        assert.deepEqual(await Promise.all([call("a", 3), call("b", 9)]), [Array(3).fill("a"), Array(9).fill("b")]);
      }
      storage.disable();
    });
  });
}
