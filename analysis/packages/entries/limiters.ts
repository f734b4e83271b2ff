// Limiters, and functions that map under a limit.
import { words, type PackageEntry } from "../entry.js";

const WITH_CALLBACK = { callback: 1, options: 2 };

export const LIMITERS: PackageEntry[] = [
  {
    names: ["headgate"],
    limits: ["createLimiter", "createLimiter.*", "Limiter", "Limiter.*"],
    limitsOneCall: words("^map*Limit ^streamLimit createBudget"),
  },
  { names: ["headgate/directly", "directly"], limitsOneCall: ["*"] },
  // All that these export limits work, so one entry says it of them all.
  {
    names: words(`p-limit p-queue p-ratelimit p-throttle promise-limit promise-queue throat bottleneck limiter fastq
      async-limiter async-mutex async-sema await-semaphore redis-semaphore @henrygd/queue @shopify/semaphore piscina
      tinypool headgate/promise-limit headgate/queue headgate/async-limiter`),
    limits: ["*"],
  },
  {
    names: ["async", "neo-async"],
    limits: words("queue queue.* priorityQueue priorityQueue.*"),
    limitsOneCall: ["^*Limit", "^*Series"],
  },
  {
    names: ["p-map"],
    limitsOneCall: ["^*"],
    concurrentMaps: [{ calls: ["^default", "^pMapIterable"], ...WITH_CALLBACK }],
  },
  {
    names: words("p-filter p-every p-one p-locate p-props p-times"),
    concurrentMaps: [{ calls: ["^default", "^pFilterIterable"], ...WITH_CALLBACK }],
  },
  { names: ["p-all", "p-settle"], concurrentMaps: [{ calls: ["^default"], options: 1 }] },
];
