import { checkConcurrency, type SharedLimit } from "./limit.js";

/** One bound for a whole recursive or nested fan-out. Pass it as the `limit` at every level. */
export type Budget = SharedLimit;

/**
 * Each call may always run one item, on its caller's slot, and needs a token for each further one. So a budget cannot
 * deadlock, and at most `concurrency` leaves run under one outermost call.
 */
export function createBudget(concurrency: number): Budget {
  let tokens = checkConcurrency(concurrency) - 1;
  let running = 0;
  const sleepers = new Set<() => void>();

  function offerToken(): void {
    if (tokens > 0) sleepers.values().next().value?.();
  }

  return {
    concurrency,
    "~lease"() {
      let held = 0;
      let callerSlots = 1;
      let resume: (() => void) | undefined;
      const wake = (): void => {
        sleepers.delete(wake);
        resume?.();
      };
      return {
        borrowed: running > 0,
        take() {
          if (held >= callerSlots) {
            if (tokens < 1) {
              sleepers.add(wake);
              return new Promise<void>((resolve) => (resume = resolve));
            }
            tokens--;
          }
          held++;
          running++;
          return undefined;
        },
        renew: () => true,
        release() {
          running--;
          if (--held < callerSlots) return wake();
          tokens++;
          offerToken();
        },
        withdraw() {
          wake();
          offerToken();
        },
        close() {
          // The caller takes its slot back, so an item that outlives the call is charged a token, on credit if need be.
          if (held) tokens -= callerSlots;
          callerSlots = 0;
        },
      };
    },
  };
}
