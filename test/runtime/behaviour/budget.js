import assert from "node:assert/strict";
import fc from "fast-check";
import { withFakeClock } from "../fake-clock.js";
import { createGauge, deferred, flush, forAll, manualTasks, range, ticks, watch } from "../scheduling.js";

function forest(faults) {
  const { tree } = fc.letrec((tie) => ({
    leaf: fc.record({ delay: fc.nat(12), fault: fc.constantFrom(undefined, undefined, undefined, ...faults) }),
    branch: fc.record({
      children: fc.array(tie("tree"), { maxLength: 5 }),
      delay: fc.nat(3),
      onError: fc.constantFrom("continue", "continue", "stop", "drain"),
      catches: fc.boolean(),
    }),
    tree: fc.oneof({ maxDepth: 4, depthSize: "xlarge" }, tie("leaf"), { weight: 2, arbitrary: tie("branch") }),
  }));
  return fc.record({ roots: fc.array(tree, { minLength: 1, maxLength: 4 }), size: fc.integer({ min: 1, max: 6 }) });
}

export function describeBudget(runtime) {
  function createWalker(budget, gauge) {
    return function walk({ children, delay, fault, onError, catches }, parent) {
      if (fault === "throw") throw new Error("thrown");
      if (fault === "abort") parent?.abort();
      if (!children) return gauge.during(() => ticks(delay).then(() => assert.notEqual(fault, "reject")));
      const controller = new AbortController();
      const options = { concurrency: budget, onError, signal: controller.signal };
      const descend = () => runtime.mapLimit(children, options, (child) => walk(child, controller));
      const result = delay ? ticks(delay).then(descend) : descend();
      return catches ? result.catch(() => {}) : result;
    };
  }

  async function assertWhole(budget, size) {
    let started = 0;
    const call = runtime.mapLimit(range(size + 3), budget, async () => started++);
    assert.equal(started, size, "tokens were lost or gained");
    await call;
  }

  describe("a budget", () => {
    it("bounds the leaves of a tree, and is used in full", async () => {
      const budget = runtime.createBudget(5);
      const gauge = createGauge();
      const count = async (depth) =>
        depth ? (await runtime.mapLimit(range(3), budget, () => count(depth - 1))).flat() : gauge.during(flush);
      assert.deepEqual([(await count(5)).length, gauge.peak], [3 ** 5, 5]);
    });

    it("keeps its bound under one outermost call when items reject and throw", () =>
      forAll(forest(["reject", "throw"]), async ({ roots, size }) => {
        const budget = runtime.createBudget(size);
        const gauge = createGauge();
        const walk = createWalker(budget, gauge);
        const result = watch(runtime.mapLimit(roots, budget, (root) => walk(root)));
        await flush();
        assert.notEqual(result.status, "pending");
        assert.ok(gauge.peak <= size, `${gauge.peak} leaves ran at once`);
        await assertWhole(budget, size);
      }));

    it("neither deadlocks nor leaks when unrelated calls share it and fail or abort", () =>
      forAll(forest(["reject", "throw", "abort"]), async ({ roots, size }) => {
        const budget = runtime.createBudget(size);
        const walk = createWalker(budget, createGauge());
        const results = roots.map((root, index) => watch(ticks(index * 3).then(() => walk(root))));
        await flush();
        assert.deepEqual(
          results.filter(({ status }) => status === "pending"),
          [],
        );
        await assertWhole(budget, size);
      }));

    it("hands a freed token to a waiting call, whichever of a call's items ends first", async () => {
      for (const ending of ["a0", "a1"]) {
        const budget = runtime.createBudget(2);
        const tasks = manualTasks();
        for (const items of [
          ["a0", "a1"],
          ["b0", "b1", "b2"],
        ])
          runtime.mapLimit(items, budget, tasks.fn);
        assert.deepEqual(tasks.started, ["a0", "a1", "b0"]);
        await tasks.resolve(ending);
        assert.deepEqual(tasks.started, ["a0", "a1", "b0", "b1"]);
        await tasks.resolve("b0");
      }
    });

    it("passes a token on when the call that it woke no longer needs it", async () => {
      const budget = runtime.createBudget(2);
      const tasks = manualTasks();
      for (const name of "abc") runtime.mapLimit([`${name}0`, `${name}1`], budget, tasks.fn);
      await Promise.all([tasks.resolve("a0"), tasks.resolve("b0")]);
      assert.deepEqual(tasks.started.slice(4), ["b1", "c1"]);
    });

    it("shares freed slots evenly with a call that comes later, however long each call's items take", async () => {
      for (const [slow, quick] of [
        [10, 10],
        [100, 7],
        [7, 100],
      ]) {
        await withFakeClock(async (clock) => {
          const budget = runtime.createBudget(15);
          const [first, second] = [createGauge(), createGauge()];
          const call = (gauge, duration) =>
            runtime.mapLimit(range(Math.ceil(6000 / duration)), budget, () =>
              gauge.during(() => clock.sleep(duration)),
            );
          call(first, slow);
          await clock.advance(1);
          call(second, quick);
          await clock.advance(250);
          assert.deepEqual([first.now, second.now], [8, 8]);
          await clock.advance();
        });
      }
    });

    it("shares them also when a call's items all end in one tick", async () => {
      const budget = runtime.createBudget(15);
      const [together, later] = [deferred(), deferred()];
      const gauge = createGauge();
      const calls = [
        runtime.mapLimit(range(99), budget, (item) => (item < 15 ? together : later).promise),
        runtime.mapLimit(range(99), budget, () => gauge.during(() => later.promise)),
      ];
      together.resolve();
      await flush();
      assert.equal(gauge.now, 8);
      later.resolve();
      await Promise.all(calls);
    });

    it("gives every one of many waiting calls a turn at the tokens", async () => {
      const budget = runtime.createBudget(3);
      const gauges = range(10).map(createGauge);
      await Promise.all(gauges.map((gauge) => runtime.mapLimit(range(40), budget, () => gauge.during(flush))));
      assert.deepEqual(
        gauges.filter(({ peak }) => peak < 2),
        [],
      );
    });

    it("runs one more leaf for each call beside another", async () => {
      const budget = runtime.createBudget(4);
      const gauge = createGauge();
      const leaves = () => runtime.mapLimit(range(9), budget, () => gauge.during(flush));
      await runtime.mapLimit([0], budget, () => Promise.all([leaves(), leaves(), leaves()]));
      assert.equal(gauge.peak, 6);
    });

    it("loses no token to a waiting call that its host has abandoned", async () => {
      const budget = runtime.createBudget(4);
      const first = runtime.mapLimit(range(20), budget, flush);
      const abandoned = budget["~lease"](() => 9);
      while (!abandoned.take());
      await first;
      await assertWhole(budget, 4);
    });

    describe("whose failed call left items that never end", () => {
      const failAndHang = (budget) =>
        runtime.mapLimit(range(4), budget, (item) => (item ? deferred().promise : Promise.reject())).catch(() => {});
      const { now } = Date;
      const skip = (span) => (Date.now = () => now() + span);
      afterEach(() => (Date.now = now));

      it("is whole again a second later", async () => {
        const budget = runtime.createBudget(4);
        await failAndHang(budget);
        await assertWhole(budget, 1);
        skip(1000);
        await assertWhole(budget, 4);
      });

      it("keeps counting them while the outermost call goes on", async () => {
        const budget = runtime.createBudget(4);
        await runtime.mapLimit([0], budget, async () => {
          await failAndHang(budget);
          skip(60_000);
          await assertWhole(budget, 1);
        });
      });
    });

    it("lets an outermost call reject as soon as its last item has started", async () => {
      const tasks = manualTasks();
      const result = watch(runtime.mapLimit(range(3), runtime.createBudget(2), tasks.fn));
      await tasks.reject(0, "first");
      assert.deepEqual(result, { status: "rejected", reason: "first" });
    });

    it("works at a size of 1, at any depth, and at Infinity", async () => {
      const budget = runtime.createBudget(1);
      const descend = async (depth) => depth && (await runtime.mapLimit([depth - 1], budget, descend))[0] + 1;
      assert.equal(await descend(20_000), 20_000);
      const tasks = manualTasks();
      runtime.mapLimit(range(50), runtime.createBudget(Infinity), tasks.fn);
      assert.equal(tasks.started.length, 50);
    });
  });
}
