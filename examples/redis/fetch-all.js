// Fetches URLs under one cap that is shared by every process that uses the same Redis server.
// Usage: node examples/redis/fetch-all.js REDIS_URL URL...
import { mapLimit } from "headgate";
import Redis from "ioredis";
import { Semaphore } from "redis-semaphore";

const ACROSS_PROCESSES = 4;
// This also bounds how many tasks of one process poll Redis for a slot.
const IN_THIS_PROCESS = 3;

const [redisUrl, ...urls] = process.argv.slice(2);
if (urls.length === 0) {
  console.error("Usage: node examples/redis/fetch-all.js REDIS_URL URL...");
  process.exit(2);
}
const redis = new Redis(redisUrl);

async function withSharedSlot(task) {
  // A slot is renewed while its holder lives, and expires after `lockTimeout` if the process dies.
  const slot = new Semaphore(redis, "fetch-all", ACROSS_PROCESSES, { lockTimeout: 10_000, acquireTimeout: 60_000 });
  await slot.acquire();
  try {
    return await task();
  } finally {
    await slot.release();
  }
}

async function download(url) {
  const response = await fetch(url);
  return `${response.status} ${url} ${(await response.arrayBuffer()).byteLength} bytes`;
}

try {
  // "drain" lets running tasks give their slots back before the connection closes.
  const options = { concurrency: IN_THIS_PROCESS, onError: "drain" };
  const lines = await mapLimit(urls, options, (url) => withSharedSlot(() => download(url)));
  console.log(lines.join("\n"));
} finally {
  redis.disconnect();
}
