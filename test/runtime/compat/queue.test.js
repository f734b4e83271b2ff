import assert from "node:assert/strict";
import { once } from "node:events";
import fc from "fast-check";
import Queue7 from "queue";
import Queue6 from "queue6";
import Queue, { QueueEvent } from "../../../runtime/compat/queue.js";
import { captureProcessEvents, flush, range } from "../scheduling.js";
import { compareTraces, logOutcome } from "./scenario.js";

const EVENTS = ["start", "success", "error", "timeout", "end"];
const LIST_STEPS = ["push", "push", "push", "unshift", "splice", "pop", "shift", "slice", "reverse", "find"];

const job = fc.record({
  style: fc.constantFrom("sync", "callback", "callback", "promise", "twice"),
  delay: fc.nat(8),
  fails: fc.nat(9).map((n) => n === 0),
  timeout: fc.constantFrom("queue's", "queue's", "queue's", null, 2),
});
const scenario = fc.record({
  options: fc.record(
    { concurrency: fc.integer({ min: 1, max: 4 }), timeout: fc.nat(6), autostart: fc.boolean(), results: fc.boolean() },
    { requiredKeys: [] },
  ),
  withNew: fc.boolean(),
  timeoutListener: fc.constantFrom("none", "next", "fail", "later", "ignore"),
  steps: fc.array(
    fc.record({
      kind: fc.constantFrom(...LIST_STEPS, "start", "start", "startWithCallback", "stop", "end", "concurrency"),
      jobs: fc.array(job, { maxLength: 4 }),
      numbers: fc.tuple(fc.integer({ min: -3, max: 3 }), fc.nat(4)),
      pause: fc.option(fc.nat(5), { freq: 2 }),
    }),
    { maxLength: 16, size: "max" },
  ),
});

const optionsOf = ({ options }) => ({ ...options, results: options.results ? [] : undefined });
const idOf = (value) => (typeof value === "function" ? (value.id ?? "next") : value);

function reactToTimeout(kind, next) {
  if (kind === "next") next();
  if (kind === "fail") next("timed out");
  if (kind === "later") setTimeout(next, 3);
}

/** `start(callback)` starts the queue in the way of its version. */
async function playSteps(queue, { input, log, clock }, start) {
  const made = [];
  function toJob({ style, delay, fails, timeout }) {
    const id = made.length;
    const outcome = fails ? [`error ${id}`] : [null, id, "more"];
    function run(done) {
      log("run", id, queue.length);
      if (style === "promise") return clock.sleep(delay).then(() => (fails ? Promise.reject(id) : id));
      if (style !== "callback") done(...outcome);
      if (style !== "sync") setTimeout(() => done(...outcome), delay);
      return log("returned", id);
    }
    made.push(Object.assign(run, { id }, timeout === "queue's" ? {} : { timeout }));
    return run;
  }
  const show = (result) => (result === queue ? "the queue" : [result].flat().map(idOf));
  const special = {
    splice: ({ numbers, jobs }) => queue.splice(...numbers, ...jobs.map(toJob)),
    slice: ({ numbers }) => queue.slice(...numbers),
    find: ({ numbers: [from, back] }) => [queue.indexOf(made.at(-back), from), queue.lastIndexOf(made.at(-back))],
    start: () => start(),
    startWithCallback: () => start((...args) => log("callback", ...args)),
    end: ({ numbers }) => queue.end(numbers[0] > 0 ? "ended" : undefined),
    concurrency: ({ numbers }) => (queue.concurrency = numbers[1] + 1),
  };
  for (const step of input.steps) {
    const result = special[step.kind] ? special[step.kind](step) : queue[step.kind](...step.jobs.map(toJob));
    log(step.kind, show(result), queue.length, queue.running, queue.results, queue.jobs.map(idOf));
    if (step.pause !== null) await clock.advance(step.pause);
  }
}

describe("headgate/queue", () => {
  it("leaves the same trace as queue 6", () =>
    compareTraces(Queue, Queue6, scenario, (context) => {
      const { subject: Subject, input, log } = context;
      const queue = input.withNew ? new Subject(optionsOf(input)) : Subject(optionsOf(input));
      for (const name of EVENTS.filter((event) => event !== "timeout" || input.timeoutListener !== "none")) {
        queue.on(name, (...args) => log("on", name, args.map(idOf)));
      }
      if (input.timeoutListener !== "none") queue.on("timeout", (next) => reactToTimeout(input.timeoutListener, next));
      queue.once("success", () => log("once"));
      // With two callbacks waiting, the original ends twice at one error.
      let waiting = false;
      queue.on("end", () => (waiting = false));
      return playSteps(queue, context, (callback) => {
        const first = callback && !waiting;
        waiting ||= first;
        queue.start(first ? callback : undefined);
      });
    }));

  it("leaves the same trace as queue 7", () =>
    compareTraces(Queue, Queue7, scenario, (context) => {
      const { subject: Subject, input, log } = context;
      const queue = new Subject(optionsOf(input));
      for (const name of EVENTS) {
        queue.addEventListener(name, ({ type, detail, target }) => {
          log(
            type,
            target === queue,
            Object.entries(detail).map(([key, value]) => [key, idOf(value)]),
          );
        });
      }
      queue.addEventListener("timeout", ({ detail }) => reactToTimeout(input.timeoutListener, detail.next));
      queue.addEventListener("success", { handleEvent: () => log("once") }, { once: true });
      return playSteps(queue, context, (callback) => {
        if (queue.running) return;
        const promise = queue.start(callback);
        if (promise) logOutcome(log, "start", promise);
      });
    }));

  it("runs a long queue of jobs that call back at once, in order", async () => {
    for (const concurrency of [1, Infinity]) {
      const queue = new Queue({ concurrency, results: [] });
      for (const item of range(30_000)) queue.push((done) => done(null, item));
      assert.deepEqual((await queue.start()).flat(), range(30_000));
    }
  });

  it("treats a throw as the job's error, and keeps the slot", () => {
    const queue = Queue({ concurrency: 1, results: [] });
    const errors = [];
    queue.on("error", (error) => errors.push(error.message));
    queue.push(
      () => assert.fail("thrown"),
      (done) => done(null, "after"),
    );
    queue.start();
    assert.deepEqual([errors, queue.results, queue.length], [["thrown"], [null, ["after"]], 0]);
  });

  it("goes on after a listener throws, and lets that error through", () => {
    const queue = Queue({ concurrency: 1, results: [] });
    let finishFirst;
    queue.once("success", () => assert.fail("listener"));
    queue.push(
      (done) => void (finishFirst = done),
      (done) => done(null, 2),
    );
    queue.start();
    assert.throws(() => finishFirst(null, 1), /listener/);
    assert.deepEqual(queue.results, [[1], [2]]);
  });

  it("rejects an awaited start at an error, also when an `on` listener hears it", async () => {
    const failures = [() => Promise.reject("error"), (done) => done("error"), (done) => setImmediate(done, "error")];
    for (const failing of failures) {
      const queue = new Queue({ concurrency: 1 }).on("error", () => {});
      queue.push(failing, flush);
      await assert.rejects(
        async () => await queue.start(),
        (reason) => reason === "error",
      );
      assert.equal(queue.length, 0);
    }
  });

  it("surfaces an error that nobody hears", async () => {
    const fail = (done) => done("unheard");
    assert.throws(() => Queue({ autostart: true }).push(fail), /unheard/);
    const queue = new Queue();
    queue.push(fail);
    assert.deepEqual(await captureProcessEvents("unhandledRejection", () => void queue.start()), ["unheard"]);
  });

  it("may be started while it runs, and gives a job's promise to timeout listeners", async () => {
    const queue = new Queue({ autostart: true, timeout: 1 });
    const promise = new Promise(() => {});
    const seen = [];
    queue.addEventListener("timeout", (event) => seen.push(event instanceof QueueEvent, event.detail.job.promise));
    queue.push(() => promise);
    await Promise.all([queue.start(), queue.start(), once(queue, "end")]);
    assert.ok(seen[0] && seen[1] === promise);
  });

  it("keeps listeners as an EventEmitter does", () => {
    const traces = [Queue, Queue6].map((Subject) => {
      const queue = Subject().setMaxListeners(50);
      const trace = [];
      const [a, b, c] = ["a", "b", "c"].map(
        (name) =>
          function (...args) {
            trace.push([name, this === queue, ...args]);
          },
      );
      queue.on("x", a).once("x", b).addListener("x", a).prependListener("x", c).prependOnceListener("y", a);
      trace.push(
        queue.listeners("x").map((listener) => [a, b, c].indexOf(listener)),
        queue.eventNames(),
      );
      trace.push(queue.emit("x", 1, 2), queue.off("x", a).emit("x"), queue.removeListener("y", a).emit("y"));
      trace.push(queue.listenerCount("x"), queue.removeAllListeners("x").listenerCount("x"));
      return trace;
    });
    assert.deepEqual(traces[0], traces[1]);
  });

  it("is its own default export, and an EventTarget", () => {
    assert.deepEqual([Queue.default, Queue.QueueEvent], [Queue, QueueEvent]);
    assert.ok(Queue() instanceof Queue && new Queue() instanceof EventTarget);
  });
});
