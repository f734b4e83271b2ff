// Each contender loads only what it needs and returns the function to time, which checks its own result.
import assert from "node:assert/strict";
import { promisify } from "node:util";

const CONCURRENCY = 16;
const double = async (item) => item * 2;
const range = (length) => Array.from({ length }, (_, index) => index);
const loadDefault = async (name) => (await import(name)).default;

async function workerLoop(items, limit, fn) {
  const results = new Array(items.length);
  let next = 0;
  async function work() {
    while (next < items.length) {
      const index = next++;
      results[index] = await fn(items[index], index);
    }
  }
  await Promise.all(Array.from({ length: limit }, work));
  return results;
}

/** Turns `load`, which gives a function from items to results, into a contender. */
const overItems = (load) => async (size) => {
  const run = await load();
  const items = range(size);
  return async () => {
    const results = await run(items);
    assert.deepEqual([results.length, results.at(-1)], [size, (size - 1) * 2]);
  };
};

const mapper = (load) =>
  overItems(async () => {
    const map = await load();
    return (items) => map(items, CONCURRENCY, double);
  });

/** Queues one task for each item on a new limiter, all in one go. */
const limiter = (load) =>
  overItems(async () => {
    const create = await load();
    return (items) => {
      const limit = create(CONCURRENCY);
      return Promise.all(items.map((item) => limit(() => double(item))));
    };
  });

const directly = (name) =>
  overItems(async () => {
    const run = await loadDefault(name);
    return (items) =>
      run(
        CONCURRENCY,
        items.map((item) => () => double(item)),
      );
  });

const promiseLimitMap = (name) =>
  overItems(async () => {
    const create = await loadDefault(name);
    return (items) => create(CONCURRENCY).map(items, double);
  });

const jobQueue = (name, finish) =>
  overItems(async () => {
    const Queue = await loadDefault(name);
    return (items) =>
      new Promise((resolve) => {
        const queue = new Queue({ concurrency: CONCURRENCY });
        const results = [];
        for (const item of items)
          queue.push((done) => void double(item).then((value) => (results.push(value), done())));
        queue[finish](() => resolve(results));
      });
  });

const deflater = (load) => async (size) => {
  const deflate = promisify((await import("node:zlib")).deflate);
  const map = await load();
  const payloads = Array(size).fill(Buffer.from(JSON.stringify({ some: "data" })));
  return async () => {
    const results = await map(payloads, (payload) => deflate(payload));
    assert.equal(results.filter(Buffer.isBuffer).length, size);
  };
};

/** Each loads a function from a concurrency to a limiter. */
export const limiters = {
  createLimiter: async () => (await import("headgate")).createLimiter,
  "p-limit": () => loadDefault("p-limit"),
  throat: () => loadDefault("throat"),
  fastq: async () => {
    const fastq = await loadDefault("fastq");
    return (concurrency) => fastq.promise((task) => task(), concurrency).push;
  },
  "@henrygd/queue": async () => {
    const { newQueue } = await import("@henrygd/queue");
    return (concurrency) => newQueue(concurrency).add;
  },
  "@henrygd/queue/async-storage": async () => {
    const { newQueue } = await import("@henrygd/queue/async-storage");
    return (concurrency) => newQueue(concurrency).add;
  },
};

export const contenders = {
  mapLimit: mapper(async () => (await import("headgate")).mapLimit),
  "worker loop": mapper(() => workerLoop),
  "Promise.all": mapper(() => (items, _, fn) => Promise.all(items.map(fn))),
  "p-map": mapper(async () => {
    const pMap = await loadDefault("p-map");
    return (items, concurrency, fn) => pMap(items, fn, { concurrency });
  }),
  async: mapper(async () => (await loadDefault("async")).mapLimit),
  Bluebird: mapper(async () => {
    const Bluebird = await loadDefault("bluebird");
    return (items, concurrency, fn) => Bluebird.map(items, fn, { concurrency });
  }),
  "neo-async": mapper(async () => {
    const mapLimit = promisify((await loadDefault("neo-async")).mapLimit);
    return (items, limit, fn) =>
      mapLimit(items, limit, (item, done) => fn(item).then((value) => done(null, value), done));
  }),

  ...Object.fromEntries(Object.entries(limiters).map(([name, load]) => [name, limiter(load)])),

  "headgate/promise-limit": limiter(() => loadDefault("headgate/promise-limit")),
  "promise-limit": limiter(() => loadDefault("promise-limit")),
  "headgate/promise-limit map": promiseLimitMap("headgate/promise-limit"),
  "promise-limit map": promiseLimitMap("promise-limit"),
  "headgate/directly": directly("headgate/directly"),
  directly: directly("directly"),
  "headgate/queue": jobQueue("headgate/queue", "start"),
  "queue 7": jobQueue("queue", "start"),
  "queue 6": jobQueue("queue6", "start"),
  "headgate/async-limiter": jobQueue("headgate/async-limiter", "onDone"),
  "async-limiter": jobQueue("async-limiter", "onDone"),

  streamLimit: async (size) => {
    const { streamLimit } = await import("headgate");
    function* count() {
      for (let item = 0; item < size; item++) yield item;
    }
    return async () => {
      let sum = 0;
      const liveBytes = [];
      for await (const value of streamLimit(count(), CONCURRENCY, double)) {
        sum += value;
        if ((value + 2) % (size / 5) > 0) continue;
        globalThis.gc();
        liveBytes.push(process.memoryUsage().heapUsed);
      }
      assert.equal(sum, size * (size - 1));
      return { liveBytes };
    };
  },

  "zlib, mapLimit": deflater(async () => {
    const { mapLimit } = await import("headgate");
    return (items, fn) => mapLimit(items, CONCURRENCY, fn);
  }),
  "zlib, unlimited": deflater(() => (items, fn) => Promise.all(items.map(fn))),
};
