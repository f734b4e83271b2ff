import { getHeapStatistics } from "node:v8";

/** V8's flags for the checker. Only on Node 20: later versions have a cheaper compiler in between, and refuse a flag that they lack. */
export function flagsForShortRun(): string[] {
  if (!process.versions.v8.startsWith("11.3.")) return [];
  const heapMegabytes = getHeapStatistics().heap_size_limit / 2 ** 20;
  return [
    // Most of what reaches the old generation at first is trees that are kept, so collecting it frees little.
    `--initial-old-space-size=${Math.min(192, Math.ceil(heapMegabytes / 10))}`,
    // It optimises so early that, in a run of a few seconds, a fifth of the CPU time goes on compiling which never pays.
    "--interrupt-budget=1500000",
    // A tree that is not kept is garbage once its file is done, but the heap may grow fourfold before that is collected.
    "--heap-growing-percent=50",
  ];
}
