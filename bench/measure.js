import { fork } from "node:child_process";

const ITEMS_PER_ROUND = 100_000;

function nextMessage(child, name) {
  return new Promise((resolve, reject) => {
    const onExit = (code, signal) => reject(new Error(`${name} ended with ${signal ?? `exit code ${code}`}`));
    child.once("exit", onExit).once("message", (message) => {
      child.off("exit", onExit);
      resolve(message);
    });
  });
}

/**
 * Gives each `[contender, size]` a process, and lets them take turns, so that a busy moment of the machine does not
 * fall on one of them. The time is that of the median round. The memory is that of the first.
 */
export async function measure(entries, { rounds, clock = "cpu", repeatSmall = true }) {
  const runs = [];
  try {
    for (const [name, size] of entries) {
      const repeats = repeatSmall ? Math.ceil(ITEMS_PER_ROUND / size) : 1;
      const file = new URL("./contender-process.js", import.meta.url);
      const child = fork(file, [name, size, repeats], { execArgv: ["--expose-gc"] });
      runs.push({ name, size, child, samples: [] });
      await nextMessage(child, name);
    }
    for (let round = 0; round < rounds; round++) {
      for (const { name, child, samples } of runs) {
        child.send("run");
        samples.push(await nextMessage(child, name));
      }
    }
  } finally {
    for (const { child } of runs) child.kill();
  }
  return runs.map(({ name, size, samples }) => {
    const times = samples.map(({ milliseconds }) => milliseconds[clock]).sort((a, b) => a - b);
    return { ...samples[0], name, size, nanosecondsEach: (times[times.length >> 1] * 1e6) / size };
  });
}
