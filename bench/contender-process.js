// One contender in a process of its own. Each message from the parent asks for one round.
import { contenders } from "./contenders.js";

const [name, size, repeats] = process.argv.slice(2);
const run = await contenders[name](Number(size));
const memoryBefore = process.memoryUsage.rss();

process.on("message", async () => {
  const [wallStart, cpuStart] = [performance.now(), process.cpuUsage()];
  let ownFigures;
  for (let repeat = 0; repeat < repeats; repeat++) ownFigures = await run();
  const { user, system } = process.cpuUsage(cpuStart);
  const milliseconds = { wall: (performance.now() - wallStart) / repeats, cpu: (user + system) / 1000 / repeats };
  const peakBytes = process.resourceUsage().maxRSS * 1024;
  process.send({ ...ownFigures, milliseconds, peakBytes, addedBytes: peakBytes - memoryBefore });
});
process.send("ready");
