import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { PassThrough } from "node:stream";
import fc from "fast-check";
import { createLimiter, mapLimit, mapSettledLimit, streamLimit } from "../../runtime/index.js";
import { captureProcessEvents, flush, forAll, manualTasks, range, ticks, watch } from "./scheduling.js";

describe("createLimiter", () => {
  it("runs tasks first in first out, and counts them", async () => {
    const limit = createLimiter(2);
    const tasks = manualTasks();
    const results = range(4).map((item) => watch(limit(() => tasks.fn(item))));
    assert.deepEqual([tasks.started, limit.active, limit.queue, limit.concurrency], [[0, 1], 2, 2, 2]);
    await tasks.reject(1, "no");
    assert.deepEqual([tasks.started, limit.active, limit.queue], [[0, 1, 2], 2, 1]);
    await tasks.resolve(0, "yes");
    assert.deepEqual([results[0].value, results[1].reason, results[2].status], ["yes", "no", "pending"]);
  });

  it("names a bad argument", async () => {
    assert.throws(() => createLimiter(0), /positive integer or Infinity, got 0/);
    assert.throws(() => createLimiter({ concurrency: "8" }), /got "8"/);
    assert.throws(() => createLimiter({ concurrency: 1, rate: { count: 0, perMs: 1 } }), /rate.count .* got 0/);
    assert.throws(() => createLimiter({ concurrency: 1, rate: { count: 1 } }), /rate.perMs .* got undefined/);
    assert.throws(() => createLimiter({ concurrency: 1, rate: null }), /rate to be .* got null/);
    const limit = createLimiter(3);
    assert.throws(() => (limit.concurrency = 1.5), /got 1.5/);
    assert.equal(limit.concurrency, 3);
    await assert.rejects(limit(Promise.resolve()), /task to be a function, got object/);
  });

  it("does not silence a rejection that the caller ignores", async () => {
    const limit = createLimiter(1);
    const ignore = () => range(3).forEach((item) => limit(() => Promise.reject(item)));
    assert.deepEqual((await captureProcessEvents("unhandledRejection", ignore)).sort(), range(3));
  });

  it("runs each task in its own caller's async context", async () => {
    const storage = new AsyncLocalStorage();
    const limit = createLimiter(3);
    const read = async (item) => [storage.getStore(), await ticks(item % 7)][0];
    const call = (id) => (id % 25 ? limit(() => read(id)) : limit.map([1, 2], read));
    const calls = range(60).map((id) => storage.run(id, call, id));
    assert.deepEqual(
      await Promise.all(calls),
      range(60).map((id) => (id % 25 ? id : [id, id])),
    );
    storage.disable();
  });

  it("leaves the function that awaits a task, or a map, in an error's async stack", async () => {
    const limit = createLimiter(1);
    const fail = async () => assert.fail(await flush());
    for (const call of [() => limit(fail), () => limit(fail, { weight: 1 }), () => limit.map(range(3), fail)]) {
      const routeHandler = async () => void (await call());
      for (const handled of [routeHandler(), routeHandler()]) await assert.rejects(handled, { stack: /routeHandler/ });
    }
  });

  it("takes no key of a `forEach` for a task's options", async () => {
    const [limit, ran] = [createLimiter(1), []];
    new Map([{ weight: "heavy" }, { signal: "red" }, "a"].map((key) => [key, () => ran.push(key)])).forEach(limit);
    await limit.onIdle();
    assert.equal(ran.length, 3);
  });

  it("does not let a slow source hold up the line", async () => {
    const limit = createLimiter(2);
    const source = new PassThrough({ objectMode: true });
    const mapped = limit.map(source, (item) => item);
    source.write("first");
    await flush();
    assert.deepEqual([await limit(() => "task"), limit.queue], ["task", 0]);
    source.end("last");
    assert.deepEqual(await mapped, ["first", "last"]);
  });

  it("survives a long queue of tasks that throw", async () => {
    const limit = createLimiter(1);
    const fail = () => {
      throw "thrown";
    };
    const results = await Promise.allSettled(range(30_000).map(() => limit(fail)));
    assert.ok(results.every(({ reason }) => reason === "thrown"));
  });

  it("follows a change of concurrency, a pause and a resume", async () => {
    const limit = createLimiter(1);
    const tasks = manualTasks();
    limit.map(range(9), tasks.fn);
    limit.concurrency = 3;
    await flush();
    assert.deepEqual([tasks.started, limit.queue], [range(3), 6]);
    limit.concurrency = 2;
    await tasks.resolve(0);
    limit.pause();
    await tasks.resolve(1);
    assert.deepEqual(tasks.started, range(3));
    limit.resume();
    await flush();
    assert.deepEqual(tasks.started, range(4));
  });

  it("rejects what `clear` drops, lets the rest finish, and works on afterwards", async () => {
    const limit = createLimiter(1);
    const tasks = manualTasks();
    const settled = watch(mapSettledLimit(range(3), limit, tasks.fn));
    const ownMap = watch(mapSettledLimit({ map: (fn) => [fn()] }, limit, assert.fail));
    const dropped = [limit(assert.fail), mapLimit([1], limit, assert.fail)].map(watch);
    limit.clear();
    assert.deepEqual([limit.active, limit.queue], [1, 0]);
    await tasks.resolve(0);
    assert.deepEqual(
      dropped.map(({ reason }) => reason.name),
      ["AbortError", "AbortError"],
    );
    assert.deepEqual(
      settled.value.map(({ status }) => status),
      ["fulfilled", "rejected", "rejected"],
    );
    assert.equal(ownMap.value[0].reason.name, "AbortError");
    assert.equal(await limit(() => "after"), "after");
  });

  it("is idle only when nothing runs or waits, and after the tasks' own handlers", async () => {
    const limit = createLimiter(1);
    await limit.onIdle();
    for (const delay of [0, 5]) {
      const seen = [];
      limit.pause();
      for (const item of range(3)) limit(() => (delay ? ticks(delay) : 0)).then(() => seen.push(item));
      const idle = limit.onIdle().then(() => [...seen]);
      await flush();
      limit.resume();
      assert.deepEqual(await idle, range(3));
    }
  });

  const work = fc.record({ delay: fc.nat(10), fault: fc.constantFrom(undefined, undefined, "reject", "throw") });
  const action = fc.oneof(
    { weight: 3, arbitrary: fc.record({ kind: fc.constant("tasks"), works: fc.array(work, { maxLength: 20 }) }) },
    fc.record({ kind: fc.constantFrom("map", "settled", "stop", "stream"), works: fc.array(work, { maxLength: 8 }) }),
    fc.record({ kind: fc.constant("concurrency"), value: fc.integer({ min: 1, max: 6 }) }),
    { weight: 2, arbitrary: fc.record({ kind: fc.constantFrom("pause", "resume", "resume", "clear", "abort") }) },
  );
  const steps = fc.array(fc.record({ action, wait: fc.nat(12), insideTask: fc.boolean() }), { maxLength: 25 });

  it("keeps its cap and its order, and loses no slot or promise, under faults at random moments", () =>
    forAll(steps, async (script) => {
      const limit = createLimiter(3);
      const [results, starts, faults, hooks] = [[], [], [], []];
      let [running, paused, calls, clearedUpTo, controller] = [0, false, 0, -1, new AbortController()];

      function perform({ delay, fault }, order) {
        if (paused || running >= limit.concurrency || order <= clearedUpTo) faults.push({ paused, running, order });
        if (order !== undefined) starts.push(order);
        hooks.shift()?.();
        if (fault === "throw") throw new Error("thrown");
        running++;
        return ticks(delay)
          .finally(() => running--)
          .then(() => assert.notEqual(fault, "reject"));
      }
      const options = (more) => ({ concurrency: limit, signal: controller.signal, ...more });
      const mapWith =
        (map, more) =>
        ({ works }, order) => [map(works, options(more), (one) => perform(one, order))];
      const drain = async (stream) => {
        while (!(await stream.next()).done);
      };
      const actions = {
        tasks: ({ works }) =>
          works.map((one) => limit(perform.bind(null, one, calls++), one.delay % 3 ? 0 : controller)),
        map: mapWith(mapLimit),
        settled: mapWith(mapSettledLimit),
        stop: mapWith(mapLimit, { onError: "stop" }),
        stream: ({ works }) => [drain(streamLimit(works, options(), (one) => perform(one)))],
        concurrency: ({ value }) => void (limit.concurrency = value),
        pause: () => ((paused = true), limit.pause()),
        resume: () => ((paused = false), limit.resume()),
        clear: (_, order) => ((clearedUpTo = order), limit.clear()),
        abort: () => void (controller.abort(), (controller = new AbortController())),
      };

      for (const { action: step, wait, insideTask } of script) {
        const act = () => results.push(...(actions[step.kind](step, calls++) ?? []).map(watch));
        if (insideTask) hooks.push(act);
        else act();
        await ticks(wait);
      }
      hooks.length = 0;
      actions.resume();
      results.push(watch(limit.onIdle()));
      await flush();

      assert.deepEqual(faults, []);
      assert.deepEqual(
        starts,
        starts.toSorted((a, b) => a - b),
      );
      assert.deepEqual(
        results.filter(({ status }) => status === "pending"),
        [],
      );
      assert.deepEqual([limit.active, limit.queue], [0, 0]);
    }));
});
