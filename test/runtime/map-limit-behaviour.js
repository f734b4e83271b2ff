import { describeAsyncSources } from "./behaviour/async-sources.js";
import { describeBudget } from "./behaviour/budget.js";
import { describeNativeParity } from "./behaviour/native-parity.js";
import { describeOptions } from "./behaviour/options.js";
import { describeReceivers } from "./behaviour/receivers.js";
import { describeStalls } from "./behaviour/stalls.js";

/**
 * The whole behaviour of `mapLimit`, `mapSettledLimit` and `createBudget`, for the runtime and for each copy of it.
 * `getRuntime` gives an object with those three, or a promise of one. The small inline helper is `numbersOnly`.
 */
export function describeMapLimit(name, getRuntime, { numbersOnly = false } = {}) {
  describe(name, () => {
    const runtime = {
      limitsOf: (size) => (numbersOnly ? [size] : [size, { concurrency: size }, runtime.createBudget(size)]),
    };
    before(async () => {
      const { mapLimit, mapSettledLimit, createBudget } = await getRuntime();
      Object.assign(runtime, { mapLimit, mapSettledLimit, createBudget });
      // Each place is warned of once in a process, whichever copy it calls.
      delete process[Symbol.for("headgate.net")];
    });
    describeNativeParity(runtime);
    describeReceivers(runtime);
    describeStalls(runtime);
    if (numbersOnly) return;
    describeOptions(runtime);
    describeAsyncSources(runtime);
    describeBudget(runtime);
  });
}
