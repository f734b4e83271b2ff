// Limiters, and functions that map under a limit.
import { words, type PackageEntry } from "../entry.js";

const WITH_CALLBACK = { callback: 1, options: 2 };

// What a task returns is no limiter, so no pattern here matches `user.save` after `user = await limit(getUser)`.
export const LIMITERS: PackageEntry[] = [
  {
    names: ["headgate"],
    limits: words("createLimiter createLimiter.map Limiter Limiter.map"),
    limitsOneCall: words("^mapLimit ^mapSettledLimit ^streamLimit createBudget"),
  },
  { names: ["headgate/directly", "directly"], limitsOneCall: ["default", "run"] },
  // Limiters that are functions.
  {
    names: words("p-limit promise-limit headgate/promise-limit throat p-throttle p-ratelimit"),
    limits: words("default map limitFunction pRateLimit LimitFunction Limit ThrottledFunction"),
  },
  // Limiters that are objects.
  {
    names: words(`p-queue promise-queue @henrygd/queue fastq bottleneck limiter async-limiter async-mutex async-sema
      await-semaphore redis-semaphore @shopify/semaphore piscina tinypool headgate/queue headgate/async-limiter`),
    limits: words("* !add*.* !all.* !push.* !schedule.* !wrap.* !run*.* !use.*"),
  },
  {
    names: ["async", "neo-async"],
    limits: words("queue queue.push* queue.unshift* priorityQueue priorityQueue.push* QueueObject QueueObject.push*"),
    limitsOneCall: ["^*Limit", "^*Series"],
  },
  {
    names: words("p-map p-filter p-every p-one p-locate p-props p-times"),
    limitsOneCall: ["^*"],
    concurrentMaps: [{ calls: words("^default ^pMapIterable ^pMapSettled ^pFilterIterable"), ...WITH_CALLBACK }],
  },
  { names: ["p-all", "p-settle"], limitsOneCall: ["^default"], concurrentMaps: [{ calls: ["^default"], options: 1 }] },
];
