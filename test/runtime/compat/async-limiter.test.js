import assert from "node:assert/strict";
import original from "async-limiter";
import fc from "fast-check";
import Limiter from "../../../runtime/compat/async-limiter.js";
import { captureProcessEvents, createGauge, flush, range } from "../scheduling.js";
import { compareTraces } from "./scenario.js";

const job = fc.record({ delay: fc.option(fc.nat(6), { freq: 3 }), pushesMore: fc.nat(5).map((n) => n === 0) });
const scenario = fc.record({
  options: fc.option(fc.record({ concurrency: fc.nat(4) }), { nil: undefined }),
  withNew: fc.boolean(),
  steps: fc.array(
    fc.record({
      kind: fc.constantFrom("push", "push", "unshift", "splice", "onDone", "concurrency"),
      jobs: fc.array(job, { maxLength: 4 }),
      numbers: fc.tuple(fc.integer({ min: -3, max: 4 }), fc.nat(3)),
      pause: fc.option(fc.nat(4), { freq: 2 }),
    }),
    { maxLength: 14 },
  ),
});

const finished = (limiter) => new Promise((resolve) => limiter.onDone(resolve));

describe("headgate/async-limiter", () => {
  it("leaves the same trace as async-limiter", () =>
    compareTraces(Limiter, original, scenario, async ({ subject: Subject, input, log, clock }) => {
      const limiter = input.withNew ? new Subject(input.options) : Subject(input.options);
      log(limiter instanceof Subject, limiter.concurrency);
      let count = 0;
      function toJob({ delay, pushesMore }) {
        const id = count++;
        return Object.assign(
          (done) => {
            log("start", id, limiter.length, limiter.pending);
            if (pushesMore) limiter.push(toJob({ delay }));
            if (delay === null) done();
            else setTimeout(done, delay);
            log("returned", id);
          },
          { id },
        );
      }
      for (const [index, { kind, jobs, numbers, pause }] of input.steps.entries()) {
        if (kind === "onDone") limiter.onDone(() => log("done", index, limiter.length));
        else if (kind === "concurrency") limiter.concurrency = numbers[1] + 1;
        else if (kind === "splice") log(limiter.splice(...numbers, ...jobs.map(toJob)).map(({ id }) => id));
        else log(limiter[kind](...jobs.map(toJob)));
        log(
          limiter.length,
          limiter.jobs.map(({ id }) => id),
        );
        if (pause !== null) await clock.advance(pause);
      }
    }));

  it("runs a long queue of jobs that call back at once, in order", async () => {
    const limiter = new Limiter({ concurrency: 1 });
    const order = [];
    for (const item of range(50_000)) limiter.unshift((done) => done(order.push(item)));
    await finished(limiter);
    assert.deepEqual(order, range(50_000).reverse());
  });

  const JOBS = {
    "returns a promise": (work) => () => work(),
    "is async but calls back later": (work) => async (done) => void work().then(done),
    "calls back twice": (work) => (done) => void work().then(done).then(done),
  };
  for (const [kind, toJob] of Object.entries(JOBS)) {
    it(`keeps its cap with a job that ${kind}`, async () => {
      const [limiter, gauge] = [Limiter({ concurrency: 2 }), createGauge()];
      limiter.push(...range(9).map(() => toJob(() => gauge.during(flush))));
      await finished(limiter);
      assert.deepEqual([gauge.peak, gauge.now, limiter.length], [2, 0, 0]);
    });
  }

  const fail = () => assert.fail("fault");
  const FAULTS = { uncaughtException: fail, unhandledRejection: async () => fail() };
  for (const [event, faulty] of Object.entries(FAULTS)) {
    it(`lets a job's ${event} surface, and keeps the slot`, async () => {
      const limiter = new Limiter({ concurrency: 1 });
      const errors = await captureProcessEvents(event, () => {
        limiter.push(
          faulty,
          (done) => done(),
          faulty,
          (done) => setImmediate(done),
        );
        return finished(limiter);
      });
      assert.deepEqual([errors.map(({ message }) => message), limiter.length], [["fault", "fault"], 0]);
    });
  }

  it("can be extended", () => {
    class Special extends Limiter {}
    const limiter = new Special({ concurrency: 3 });
    assert.deepEqual([limiter instanceof Special, limiter instanceof Limiter, limiter.concurrency], [true, true, 3]);
  });
});
