import { describeBudget } from "./behaviour/budget.js";
import { describeNativeParity } from "./behaviour/native-parity.js";
import { describeOptions } from "./behaviour/options.js";
import { describeReceivers } from "./behaviour/receivers.js";

/**
 * The whole behaviour of `mapLimit`, `mapSettledLimit` and `createBudget`, for the runtime and for each copy of it.
 * `getRuntime` gives an object with those three, or a promise of one.
 */
export function describeMapLimit(name, getRuntime) {
  describe(name, () => {
    const runtime = {};
    before(async () => {
      const { mapLimit, mapSettledLimit, createBudget } = await getRuntime();
      Object.assign(runtime, { mapLimit, mapSettledLimit, createBudget });
    });
    describeNativeParity(runtime);
    describeReceivers(runtime);
    describeOptions(runtime);
    describeBudget(runtime);
  });
}
