import { AsyncLocalStorage } from "node:async_hooks";
import { gzipSync } from "node:zlib";
import { bundleMapLimit } from "./bundle.js";
import { limiters } from "./contenders.js";
import { measure } from "./measure.js";

const atMost = (label, value, target) => ({ label, value, target: `<= ${target}`, met: value <= target });
const atLeast = (label, value, target) => ({ label, value, target: `>= ${target}`, met: value >= target });
const cost = (ours, other) => ours.nanosecondsEach / other.nanosecondsEach;
const speedUp = (ours, other, target) => atLeast(`${ours.name}: speed over ${other.name}`, cost(other, ours), target);

/** Quadratic time would show as a ratio of 10 here. The rest of the allowance is for the garbage collector. */
const linear = (small, large) =>
  atMost(
    `${large.name}: cost of an item at ${large.size.toLocaleString("en")} over ${small.size.toLocaleString("en")}`,
    cost(large, small),
    3,
  );

/** Whether a task that had to wait still sees its own caller's store. */
async function keepsAsyncContext(createLimit) {
  const storage = new AsyncLocalStorage();
  const limit = createLimit(1);
  const callers = [0, 1, 2];
  const seen = await Promise.all(callers.map((caller) => storage.run(caller, limit, async () => storage.getStore())));
  storage.disable();
  return callers.every((caller) => seen[caller] === caller);
}

async function standIn(ours, ...originals) {
  const small = await measure(
    [ours, ...originals].map((name) => [name, 1000]),
    { rounds: 21 },
  );
  const large = await measure(
    [
      [ours, 100_000],
      [ours, 1_000_000],
    ],
    { rounds: 3 },
  );
  return {
    runs: [...small, ...large],
    checks: [...small.slice(1).map((original) => speedUp(small[0], original, 1)), linear(...large)],
  };
}

/** Each group gives the `runs` that it measured and the `checks` of their ratios against the targets. */
export const groups = {
  async map() {
    const entries = ["mapLimit", "p-map", "Promise.all", "async", "Bluebird"].map((name) => [name, 500_000]);
    const runs = await measure(entries, { rounds: 31 });
    const [ours, pMap, ...others] = runs;
    return { runs, checks: [speedUp(ours, pMap, 4), ...others.map((other) => speedUp(ours, other, 1))] };
  },

  /** These differ by less than one round does from the next, so they need many more rounds. */
  async loop() {
    const entries = ["mapLimit", "worker loop", "neo-async"].map((name) => [name, 500_000]);
    const runs = await measure(entries, { rounds: 301 });
    const [ours, loop, neoAsync] = runs;
    return {
      runs,
      checks: [
        atMost("mapLimit: cost over worker loop", cost(ours, loop), 1.15),
        atMost("mapLimit: cost over neo-async", cost(ours, neoAsync), 1.1),
      ],
    };
  },

  async limiter() {
    const runs = await measure(
      Object.keys(limiters).map((name) => [name, 100_000]),
      { rounds: 31 },
    );
    const [ours, ...others] = runs;
    const alike = [];
    for (const run of runs) {
      if (await keepsAsyncContext(await limiters[run.name]())) alike.push(run);
      else run.note = "loses the caller's async context";
    }
    return {
      runs,
      checks: [
        atLeast("createLimiter: keeps the caller's async context", Number(alike.includes(ours)), 1),
        ...others.map((other) => speedUp(ours, other, other.name === "p-limit" ? 2.5 : 1)),
      ],
    };
  },

  "promise-limit": () => standIn("headgate/promise-limit", "promise-limit"),
  "promise-limit-map": () => standIn("headgate/promise-limit map", "promise-limit map"),
  directly: () => standIn("headgate/directly", "directly"),
  queue: () => standIn("headgate/queue", "queue 7", "queue 6"),
  "async-limiter": () => standIn("headgate/async-limiter", "async-limiter"),

  async "huge-map"() {
    const runs = await measure(
      [
        ["mapLimit", 1_000_000],
        ["mapLimit", 10_000_000],
      ],
      { rounds: 3 },
    );
    // A snapshot and a result are two pointers of 8 bytes.
    const memory = atMost("mapLimit: bytes an item", runs[1].addedBytes / runs[1].size, 16);
    return { runs, checks: [linear(...runs), memory] };
  },

  async stream() {
    const runs = await measure([["streamLimit", 10_000_000]], { rounds: 1 });
    const growth = (Math.max(...runs[0].liveBytes) - runs[0].liveBytes[0]) / 9_000_000;
    // Holding on to as little as one pointer for each item would show as 8.
    return { runs, checks: [atMost("streamLimit: growth of the live heap, in bytes an item", growth, 0.1)] };
  },

  async zlib() {
    const entries = [
      ["zlib, mapLimit", 30_000],
      ["zlib, unlimited", 30_000],
    ];
    const runs = await measure(entries, { rounds: 1, clock: "wall", repeatSmall: false });
    const saving = runs[1].peakBytes / runs[0].peakBytes;
    return { runs, checks: [speedUp(...runs, 2.5), atLeast("zlib: memory of unlimited over mapLimit", saving, 20)] };
  },

  async bundle() {
    const { length } = gzipSync(await bundleMapLimit("headgate"));
    return { runs: [], checks: [atMost("mapLimit alone: bytes, minified and gzipped", length, 1500)] };
  },
};
