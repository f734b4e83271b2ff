import assert from "node:assert/strict";
import original from "directly";
import fc from "fast-check";
import directly from "../../../runtime/compat/directly.js";
import { createGauge, flush, manualTasks, range, watch } from "../scheduling.js";
import { compareTraces, logOutcome } from "./scenario.js";

const work = fc.record({ delay: fc.nat(9), fails: fc.nat(7).map((n) => n === 0) });
const common = { concurrency: fc.integer({ min: 1, max: 5 }), terminateAt: fc.option(fc.nat(25), { freq: 2 }) };
const listScenario = fc.record({ ...common, list: fc.array(work, { maxLength: 12 }), withNew: fc.boolean() });
const queueScenario = fc.record({ ...common, bursts: fc.array(fc.array(work), { minLength: 1, maxLength: 4 }) });

function toTasks(list, { log, clock }, prefix = "") {
  return list.map(({ delay, fails }, index) => () => {
    log("start", prefix + index);
    return clock.sleep(delay).then(() => (fails ? Promise.reject(prefix + index) : prefix + index));
  });
}

describe("headgate/directly", () => {
  it("leaves the same trace as directly over a list", () =>
    compareTraces(directly, original, listScenario, (context) => {
      const {
        subject: Subject,
        input: { concurrency, list, withNew, terminateAt },
        log,
      } = context;
      let started = 0;
      const tasks = toTasks(list, context).map((task) => () => (started++, task()));
      if (!withNew) return logOutcome(log, "run", Subject(concurrency, tasks));
      const runner = new Subject(concurrency, tasks);
      log("constructed");
      logOutcome(log, "run", runner.run());
      // The original can be terminated only while tasks wait.
      if (terminateAt !== null) setTimeout(() => started < list.length && runner.terminate(), terminateAt);
    }));

  it("leaves the same trace as directly over an endless queue", () =>
    compareTraces(directly, original, queueScenario, async (context) => {
      const {
        subject,
        input: { concurrency, bursts, terminateAt },
        log,
        clock,
      } = context;
      // The original misses an error that follows its last start, so each burst ends with tasks that cannot fail.
      const padding = range(concurrency * 2).map(() => ({ delay: 10, fails: false }));
      const [first, ...later] = bursts.map((burst, index) => toTasks([...burst, ...padding], context, `${index}:`));
      const queue = new subject.Queue(first);
      let errors = 0;
      let terminated = false;
      const follow = (promise) =>
        promise.then(
          () => log("terminated"),
          ({ error, nextError, terminate }) => {
            log("error", error);
            follow(nextError);
            if (errors++ === terminateAt) setTimeout(() => ((terminated = true), terminate()));
          },
        );
      follow(subject(concurrency, queue));
      for (const tasks of later) {
        await clock.advance();
        if (!terminated) queue.push(...tasks);
        log("length", queue.length);
      }
    }));

  it("throws the original's TypeError for a list of promises", () => {
    const messages = [directly, original].map((subject) => {
      try {
        return subject(2, [Promise.resolve()]);
      } catch (error) {
        return String(error);
      }
    });
    assert.deepEqual(messages, Array(2).fill(messages[1].match(/^TypeError: .+/)[0]));
  });

  it("keeps every slot when tasks end together, and leaves the list as it was", async () => {
    const tasks = manualTasks();
    const list = range(9).map((item) => () => tasks.fn(item));
    directly(3, list);
    await Promise.all(range(3).map((item) => tasks.resolve(item)));
    assert.deepEqual([tasks.started, list.length], [range(6), 9]);
  });

  it("keeps its cap when work is pushed mid-run, and starts nothing once terminated", async () => {
    const gauge = createGauge();
    const queue = new directly.Queue();
    let ran = 0;
    const task = () => gauge.during(() => flush().then(() => ++ran < 20 && queue.push(task, task)));
    queue.push(task);
    const runner = new directly(2, queue);
    const outcome = watch(runner.run());
    while (queue.length > 0 || gauge.now > 0) await flush();
    runner.terminate();
    queue.push(task);
    await flush();
    assert.deepEqual([ran, gauge.peak, outcome.status], [39, 2, "fulfilled"]);
  });

  it("treats a throw as a rejection, and reports each of many errors", async () => {
    await assert.rejects(directly(1, [() => 1, () => assert.fail("thrown"), assert.fail]), /thrown/);
    const throwing = range(20_000).map((item) => () => {
      throw item;
    });
    let next = directly(2, new directly.Queue(throwing));
    for (const item of range(20_000)) {
      const report = await next.catch((reason) => reason);
      assert.equal(report.error, item);
      next = report.nextError;
    }
  });

  it("names a bad argument", async () => {
    assert.throws(() => directly(0, [flush]), /concurrency to be a positive number, got 0/);
    assert.throws(() => directly(1, flush), /an array of functions or a directly.Queue, got function/);
    assert.deepEqual(await directly(0, []), []);
  });
});
