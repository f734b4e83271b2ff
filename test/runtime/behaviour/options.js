import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { captureProcessEvents, flush, manualTasks, range, watch, withoutUnhandledRejections } from "../scheduling.js";

export function describeOptions(runtime) {
  describe("bad arguments", () => {
    const cases = [
      [0, "0"],
      [-1, "-1"],
      [NaN, "NaN"],
      [1.5, "1.5"],
      ["8", '"8"'],
      [8n, "8n"],
      [null, "null"],
    ];
    for (const [limit, shown] of [...cases, [undefined, "undefined"], [() => {}, "function"]]) {
      it(`name a limit of ${shown} and the accepted range`, async () => {
        const message = new RegExp(`positive integer or Infinity.*, got ${shown}$`);
        await assert.rejects(runtime.mapLimit([1], limit, assert.fail), { message });
        await assert.rejects(runtime.mapSettledLimit([], { concurrency: limit }, assert.fail), { message });
        assert.throws(() => runtime.createBudget(limit), { message });
      });
    }

    it("name the option or the callback", async () => {
      const call = (options, fn = assert.fail) => runtime.mapLimit([1], { concurrency: 1, ...options }, fn);
      await assert.rejects(call({ onError: "skip" }), /onError to be "continue", "stop" or "drain", got "skip"/);
      await assert.rejects(call({ onProgress: true }), /onProgress to be a function, got true/);
      await assert.rejects(call({ signal: new AbortController() }), /signal to be an AbortSignal, got object/);
      await assert.rejects(call({}, null), /fn to be a function, got null/);
    });
  });

  describe("onError", () => {
    it('"stop" starts nothing more and rejects at once', () =>
      withoutUnhandledRejections(async () => {
        const tasks = manualTasks();
        const result = watch(runtime.mapLimit(range(5), { concurrency: 2, onError: "stop" }, tasks.fn));
        await tasks.reject(1, "first");
        assert.deepEqual(result, { status: "rejected", reason: "first" });
        await tasks.reject(0, "second");
        assert.deepEqual(tasks.started, [0, 1]);
      }));

    it('"drain" starts nothing more and rejects when the running items have ended', async () => {
      const tasks = manualTasks();
      const result = watch(runtime.mapLimit(range(5), { concurrency: 3, onError: "drain" }, tasks.fn));
      await tasks.reject(1, "first");
      await tasks.reject(2, "second");
      assert.equal(result.status, "pending");
      await tasks.resolve(0);
      assert.deepEqual([tasks.started, result], [range(3), { status: "rejected", reason: "first" }]);
    });

    it('"drain" also waits after a throw', async () => {
      const tasks = manualTasks();
      const fn = (item) => (item ? assert.fail("thrown") : tasks.fn(item));
      const result = watch(runtime.mapSettledLimit(range(5), { concurrency: 3, onError: "drain" }, fn));
      await flush();
      assert.equal(result.status, "pending");
      await tasks.resolve(0);
      assert.equal(result.reason.message, "thrown");
    });

    it("does not stop mapSettledLimit at a rejection", async () => {
      const options = { concurrency: 1, onError: "stop" };
      const results = await runtime.mapSettledLimit([1, 2], options, (item) => Promise.reject(item));
      assert.deepEqual(
        results.map(({ reason }) => reason),
        [1, 2],
      );
    });
  });

  describe("signal", () => {
    it("starts nothing if it is already aborted", async () => {
      const options = { concurrency: 2, signal: AbortSignal.abort(new Error("early")) };
      await assert.rejects(runtime.mapLimit([1], options, assert.fail), /early/);
      await assert.rejects(runtime.mapLimit([], options, assert.fail), /early/);
    });

    for (const name of ["mapLimit", "mapSettledLimit"]) {
      it(`makes ${name} start nothing more and reject at once`, () =>
        withoutUnhandledRejections(async () => {
          const tasks = manualTasks();
          const controller = new AbortController();
          const result = watch(runtime[name](range(5), { concurrency: 2, signal: controller.signal }, tasks.fn));
          controller.abort("reason");
          await flush();
          assert.deepEqual(result, { status: "rejected", reason: "reason" });
          await tasks.reject(0, "late");
          assert.deepEqual([tasks.started, getEventListeners(controller.signal, "abort")], [[0, 1], []]);
        }));
    }

    it("does not hide a failure that is being held", async () => {
      for (const onError of ["continue", "drain"]) {
        const tasks = manualTasks();
        const controller = new AbortController();
        const options = { concurrency: 2, onError, signal: controller.signal };
        const result = watch(runtime.mapLimit(range(9), options, tasks.fn));
        await tasks.reject(1, "failure");
        assert.equal(result.status, "pending");
        controller.abort("timeout");
        await flush();
        assert.deepEqual(result, { status: "rejected", reason: "failure" });
      }
    });

    it("may be aborted by a callback", async () => {
      const controller = new AbortController();
      const started = [];
      const fn = (item) => started.push(item) && item === 1 && controller.abort();
      await assert.rejects(runtime.mapLimit(range(5), { concurrency: 4, signal: controller.signal }, fn));
      assert.deepEqual(started, [0, 1]);
    });

    it("keeps no listener after any outcome", async () => {
      const { signal } = new AbortController();
      for (const items of [[], range(3)]) {
        for (const fn of [() => 1, () => Promise.reject(1), () => assert.fail()]) {
          await runtime.mapLimit(items, { concurrency: 2, signal }, fn).catch(() => {});
          assert.deepEqual(getEventListeners(signal, "abort"), []);
        }
      }
    });
  });

  describe("an option that only a limiter takes", () => {
    it("is warned of once, with the way to use it", async () => {
      const warnings = await captureProcessEvents("warning", async () => {
        for (const more of [
          { rate: undefined, backoff: false },
          { rate: { count: 1, perMs: 1e6 } },
          { backoff: true },
        ]) {
          for (const round of range(2)) await runtime.mapLimit([round, round], { concurrency: 2, ...more }, String);
        }
      });
      assert.deepEqual(
        warnings.map(({ name, code, message }) => [name, code, message]),
        ["rate", "backoff"].map((option) => [
          "HeadgateWarning",
          "HEADGATE_IGNORED_OPTION",
          `Headgate ignores \`${option}\` here. Pass createLimiter({ concurrency, ${option} }) as the limit.`,
        ]),
      );
    });
  });

  describe("onProgress", () => {
    it("is called after each item, failed ones too, and does not count holes", async () => {
      const seen = [];
      const items = Object.assign(range(3), { length: 5 });
      const fn = async (item) => assert.notEqual(item, 1);
      await runtime.mapSettledLimit(items, { concurrency: 2, onProgress: (progress) => seen.push(progress) }, fn);
      assert.deepEqual(
        seen,
        [1, 2, 3].map((done) => ({ done, total: 3 })),
      );
    });

    it("ends the call if it throws", () =>
      withoutUnhandledRejections(async () => {
        const started = [];
        const options = { concurrency: 1, onProgress: () => assert.fail("broken bar") };
        await assert.rejects(
          runtime.mapLimit(range(3), options, (item) => started.push(item)),
          /broken bar/,
        );
        assert.deepEqual(started, [0]);
      }));
  });
}
