import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { captureProcessEvents, deferred, drain, flush, range, watch } from "../scheduling.js";

/** A callback for which every item waits until item `opener` has started. */
export function waitingFor(opener) {
  const opened = deferred();
  const started = [];
  const fn = (item) => {
    started.push(item);
    if (item === opener) opened.resolve();
    return opened.promise.then(() => item);
  };
  return { started, fn };
}

export function describeStalls(runtime) {
  describe("a stall", () => {
    it("is released by doubling, with one warning that names the call", async () => {
      const warnings = await captureProcessEvents("warning", async () => {
        for (const limit of runtime.limitsOf(4)) {
          const { started, fn } = waitingFor(9);
          const stalledHere = () => runtime.mapLimit(range(50), limit, fn);
          const result = watch(stalledHere());
          await drain();
          assert.deepEqual([started.length, result.status], [8, "pending"]);
          await drain();
          assert.deepEqual(result, { status: "fulfilled", value: range(50) });
        }
      });
      assert.deepEqual(
        warnings.map(({ name, code }) => [name, code]),
        [["HeadgateWarning", "HEADGATE_STALL"]],
      );
      assert.match(
        warnings[0].message,
        /^Headgate released a stall: .* The call is at stalledHere \(.*stalls\.js:\d+:\d+\)$/,
      );
    });

    it("starts the released items in their caller's async context", () =>
      captureProcessEvents("warning", async () => {
        const storage = new AsyncLocalStorage();
        const { fn } = waitingFor(1);
        const read = async (item) => [storage.getStore(), await fn(item)][0];
        const result = watch(storage.run("caller", () => runtime.mapLimit(range(2), 1, read)));
        await drain();
        storage.disable();
        assert.deepEqual(result.value, ["caller", "caller"]);
      }));

    it("is listened for once, and only while items wait", async () => {
      const listeners = () => process.listenerCount("beforeExit");
      const before = listeners();
      const gate = deferred();
      const calls = [runtime.mapLimit(range(2), 2, () => gate.promise)];
      assert.equal(listeners(), before);
      for (const limit of range(20).flatMap(() => runtime.limitsOf(2))) {
        calls.push(runtime.mapLimit(range(5), limit, (item) => gate.promise.then(() => assert.notEqual(item, 3))));
        calls.push(runtime.mapLimit(range(5), limit, (item) => (item === 3 ? assert.fail() : flush())));
      }
      assert.equal(listeners(), before + 1);
      gate.resolve();
      await Promise.allSettled(calls);
      assert.equal(listeners(), before);
    });
  });
}
