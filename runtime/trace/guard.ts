// No fault of the probe may reach the program.
import { writeSync } from "node:fs";

/** Child processes inherit it, so that a whole tree of them warns once. */
const WARNED_VARIABLE = "HEADGATE_TRACE_WARNED";

let hasFailed = false;

/** Not by `process.emitWarning`, which the program may listen to. */
export function warnOnce(message: string): void {
  try {
    if (process.env[WARNED_VARIABLE]) return;
    process.env[WARNED_VARIABLE] = "1";
    writeSync(2, `headgate/trace: ${message.replace(/\p{Cc}/gu, " ")}\n`);
  } catch {
    // There is no one left to tell.
  }
}

/** The first exception in any guarded step turns them all off. */
export function guarded<Args extends unknown[]>(step: (...args: Args) => void): (...args: Args) => void {
  return (...args) => {
    if (hasFailed) return;
    try {
      step(...args);
    } catch (error) {
      hasFailed = true;
      warnOnce(`The trace has stopped, and the program goes on: ${(error as Error | undefined)?.message}`);
    }
  };
}

export function unlessFailing<Value>(ask: () => Value): Value | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}
