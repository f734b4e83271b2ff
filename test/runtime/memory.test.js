import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { inlineHelperText } from "../../rewrite/shipped/inline-helper.js";
import { createBudget, createLimiter, mapLimit, streamLimit } from "../../runtime/index.js";
import { deferred, flush, range } from "./scheduling.js";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");
const never = () => new Promise(() => {});

/** How many of the objects outlive the collector. It takes one run to find a lost task, and another to free its call. */
async function survivors(references) {
  for (let run = 0; run < 20; run++) {
    await sleep(1);
    gc();
    if (!references.some((reference) => reference.deref())) break;
  }
  return references.filter((reference) => reference.deref()).length;
}

/** Calls `use` 50 times with an object of its own, and gives weak references to them. */
const lend = (use) =>
  range(50).map(() => {
    const payload = {};
    use(payload);
    return new WeakRef(payload);
  });

describe("an abandoned call whose tasks never end", () => {
  const small = inlineHelperText({ name: "limiter", typed: false, jsdoc: false, size: "small" });
  const helper = new Function(`${small}\nreturn limiter();`)();
  const CALLS = {
    "a number": (items) => mapLimit(items, 2, never),
    "a budget": (items) => mapLimit(items, createBudget(2), never),
    "a limiter": (items) => mapLimit(items, createLimiter(2), never),
    "a call inside it": (items) => mapLimit(items, 2, () => mapLimit(items, 2, never)),
    "an async source": (items) => mapLimit(streamLimit(items, 1, Object), 2, never),
    "a stream": (items) => streamLimit(items, 2, (item, index) => index || never()).next(),
    "the small inline helper": (items) => helper.mapLimit(items, 2, never),
  };
  for (const [name, call] of Object.entries(CALLS)) {
    it(`is collected, with ${name}`, async () => {
      assert.equal(await survivors(lend((payload) => call(Array(9).fill(payload)))), 0);
    });
  }
});

describe("a signal", () => {
  it("has one listener for any number of calls, which all hear it", async () => {
    const controller = new AbortController();
    const options = { concurrency: 1, signal: controller.signal };
    const calls = range(20).flatMap(() => [mapLimit([1, 2], options, never), streamLimit([1], options, never).next()]);
    assert.equal(getEventListeners(controller.signal, "abort").length, 1);
    controller.abort("stop");
    assert.deepEqual(await Promise.allSettled(calls), Array(40).fill({ status: "rejected", reason: "stop" }));
    assert.equal(getEventListeners(controller.signal, "abort").length, 0);
  });

  it("holds no call that has ended", async () => {
    const { signal } = new AbortController();
    const references = lend((payload) => mapLimit([payload], { concurrency: 1, signal }, Object));
    assert.equal(await survivors(references), 0);
    assert.equal(signal.aborted, false);
  });
});

describe("a limiter whose first waiting task is blocked", () => {
  it("holds nothing of the tasks and calls that were aborted behind it", async () => {
    const [limit, blocker] = [createLimiter(1), deferred()];
    const blocked = [limit(() => blocker.promise), limit(() => "next")];
    async function heapAfterAborting(count) {
      const controller = new AbortController();
      const { signal } = controller;
      const wait = (index) =>
        index % 2 ? limit(never, { signal }) : mapLimit([1], { concurrency: limit, signal }, never);
      range(count).forEach((index) => wait(index).catch(() => {}));
      controller.abort("stop");
      await flush();
      gc();
      return process.memoryUsage().heapUsed;
    }
    const before = await heapAfterAborting(30_000);
    const bytesEach = ((await heapAfterAborting(30_000)) - before) / 30_000;
    // A place in the line takes over 100.
    assert.ok(bytesEach < 30, `${bytesEach} bytes for each`);
    blocker.resolve();
    assert.deepEqual(await Promise.all(blocked), [undefined, "next"]);
  });
});
