import { setFlagsFromString } from "node:v8";

/**
 * Node 20 optimises a function so early that, in a run of a few seconds, a fifth of the CPU time goes on compiling code
 * which never earns it back. Later versions have a cheaper compiler in between, and would complain of the flag.
 */
export function tuneForShortRun(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=1500000");
}
