import assert from "node:assert/strict";
import fc from "fast-check";

/** Resolves once every promise reaction that is already possible has run. */
export const flush = () => new Promise((resolve) => setImmediate(resolve));

export async function ticks(count) {
  for (let tick = 0; tick < count; tick++) await undefined;
}

export const range = (length) => Array.from({ length }, (_, index) => index);

export function deferred() {
  const result = {};
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
}

/** A live view of a promise: `{ status: "pending" }`, and later what `Promise.allSettled` would give. */
export function watch(promise) {
  const view = { status: "pending" };
  promise.then(
    (value) => Object.assign(view, { status: "fulfilled", value }),
    (reason) => Object.assign(view, { status: "rejected", reason }),
  );
  return view;
}

/** A callback whose calls end only when the test says so. */
export function manualTasks() {
  const gates = new Map();
  const started = [];
  return {
    started,
    fn(item) {
      started.push(item);
      gates.set(item, deferred());
      return gates.get(item).promise;
    },
    resolve: (item, value = item) => (gates.get(item).resolve(value), flush()),
    reject: (item, reason) => (gates.get(item).reject(reason), flush()),
  };
}

/** Counts how many calls of `during` overlap. */
export function createGauge() {
  const gauge = {
    now: 0,
    peak: 0,
    async during(work) {
      gauge.peak = Math.max(gauge.peak, ++gauge.now);
      try {
        return await work();
      } finally {
        gauge.now--;
      }
    },
  };
  return gauge;
}

/** Runs `work` and gives the arguments of each `event` on `process`, which mocha is kept from hearing meanwhile. */
export async function captureProcessEvents(event, work) {
  const captured = [];
  const others = process.listeners(event);
  process.removeAllListeners(event).on(event, (reason) => captured.push(reason));
  try {
    await work();
    await flush();
  } finally {
    process.removeAllListeners(event);
    for (const listener of others) process.on(event, listener);
  }
  return captured;
}

export async function withoutUnhandledRejections(work) {
  assert.deepEqual(await captureProcessEvents("unhandledRejection", work), []);
}

/** A seeded property test that also fails on an unhandled rejection. `RUNS=20000` searches harder. */
export function forAll(arbitrary, check) {
  const property = fc.asyncProperty(arbitrary, (value) => withoutUnhandledRejections(() => check(value)));
  return fc.assert(property, { seed: 20_251, numRuns: Number(process.env.RUNS ?? 300) });
}

/** Tells the runtime, and nobody else, that the event loop has nothing left to do, and lets its wait pass at once. */
export async function drain() {
  await flush();
  const { setTimeout } = globalThis;
  globalThis.setTimeout = (callback) => setImmediate(callback);
  try {
    for (const listener of process.listeners("beforeExit")) if (listener.name === "onDrain") listener();
  } finally {
    globalThis.setTimeout = setTimeout;
  }
  await flush();
}
