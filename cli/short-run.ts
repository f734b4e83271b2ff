import { setFlagsFromString } from "node:v8";

/** Only on Node 20: later versions have a cheaper compiler in between, and complain of a flag that they lack. */
export function tuneForShortRun(): void {
  if (!process.versions.v8.startsWith("11.3.")) return;
  // It optimises so early that, in a run of a few seconds, a fifth of the CPU time goes on compiling which never pays.
  setFlagsFromString("--interrupt-budget=1500000");
  // A tree is garbage once its file is done, but the heap may grow fourfold before that is collected.
  setFlagsFromString("--heap-growing-percent=50");
}
