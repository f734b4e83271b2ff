// One contender in a process of its own. Each message from the parent asks for one round.
import { contenders } from "./contenders.js";

const [name, size, repeats] = process.argv.slice(2);
const run = await contenders[name](Number(size));
const memoryBefore = process.memoryUsage.rss();

process.on("message", async () => {
  globalThis.gc();
  const start = performance.now();
  for (let repeat = 0; repeat < repeats; repeat++) await run();
  const milliseconds = (performance.now() - start) / repeats;
  const peakBytes = process.resourceUsage().maxRSS * 1024;
  process.send({ milliseconds, peakBytes, addedBytes: peakBytes - memoryBefore });
});
process.send("ready");
