import assert from "node:assert/strict";
import fc from "fast-check";
import original from "promise-limit";
import promiseLimit from "../../../runtime/compat/promise-limit.js";
import { flush, range, ticks } from "../scheduling.js";
import { compareTraces, logOutcome } from "./scenario.js";

const work = fc.record({
  wait: fc.constantFrom("timer", "ticks"),
  delay: fc.nat(5),
  outcome: fc.constantFrom("resolve", "resolve", "resolve", "reject"),
});
const scenario = fc.record({
  concurrency: fc.constantFrom(undefined, 0, 1, 2, 3, "2", 1.5, Infinity),
  steps: fc.array(
    fc.record({
      kind: fc.constantFrom("calls", "calls", "map", "nested", "throw"),
      works: fc.array(work, { maxLength: 6 }),
      pause: fc.option(fc.nat(4)),
    }),
  ),
});

describe("headgate/promise-limit", () => {
  it("leaves the same trace as promise-limit", () =>
    compareTraces(promiseLimit, original, scenario, async ({ subject, input, log, clock }) => {
      const limit = subject(input.concurrency);
      let count = 0;
      async function perform({ wait, delay, outcome }, ...rest) {
        const id = count++;
        log("start", id, limit.queue, rest);
        await (wait === "timer" ? clock.sleep(delay) : ticks(delay));
        if (outcome === "reject") throw id;
        return id;
      }
      const call = (task) => logOutcome(log, "call", (async () => limit(task))());
      for (const { kind, works, pause } of input.steps) {
        if (kind === "map") logOutcome(log, "map", limit.map(works, perform));
        else if (kind === "throw") call(() => JSON.parse("{"));
        else if (kind === "calls") for (const one of works) call(() => perform(one));
        else for (const one of works) call(() => (call(() => perform(one)), perform(one)));
        log("queue", limit.queue);
        if (pause !== null) await clock.advance(pause);
      }
    }));

  it("survives a long queue of tasks that throw", async () => {
    const limit = promiseLimit(1);
    const fail = () => {
      throw "thrown";
    };
    const results = await Promise.allSettled([limit(flush), ...range(30_000).map(() => limit(fail))]);
    assert.equal(results.filter(({ reason }) => reason === "thrown").length, 30_000);
    assert.equal(await limit(async () => "after"), "after");
  });

  it("maps with a callback that returns a plain value, and stops at one that throws", async () => {
    const { map } = promiseLimit(1);
    assert.deepEqual(await map([1, 2], (item) => item * 2), [2, 4]);
    const started = [];
    await assert.rejects(map(range(4), (item) => assert.notEqual(started.push(item), 2)));
    await flush();
    assert.deepEqual(started, [0, 1]);
  });

  it("refuses a limit at which nothing would ever run", () => {
    assert.throws(() => promiseLimit(-1), /positive number, or 0 for no limit, got -1/);
  });
});
