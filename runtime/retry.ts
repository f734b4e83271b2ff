import type { Backoff } from "./backoff.js";
import type { Gate, Task, Turn } from "./gate.js";
import { discardBody, refusalIn } from "./refusal.js";

/** Gives the slot up, and resolves when it holds one again. */
function comeBack(gate: Gate, turn: Turn): Promise<unknown> {
  const back = gate.waitForTurn(turn);
  // Whoever started the task releases a slot however it ends.
  back.catch(() => gate.active++);
  gate.release();
  return back;
}

/** Runs `task` on a slot that the caller holds, and again for as long as it is turned away and has tries left. */
export function withRetries(task: Task, turn: Turn, gate: Gate, backoff: Backoff): unknown {
  let round = backoff.round();

  async function follow(first: unknown): Promise<unknown> {
    for (let retried = 0; ; retried++) {
      let outcome: unknown;
      let threw = false;
      try {
        outcome = await (retried ? task() : first);
      } catch (error) {
        outcome = error;
        threw = true;
      }
      const refusal = refusalIn(outcome, threw, backoff.when);
      const wait = refusal ? backoff.onRefused(round, retried, refusal) : 0;
      if (!refusal) backoff.onAdmitted(round, !threw);
      if (!refusal || retried >= backoff.retries) {
        if (threw) throw outcome;
        return outcome;
      }
      discardBody(outcome, threw);
      await comeBack(gate, { ...turn, after: wait });
      round = backoff.round();
    }
  }

  try {
    return follow(task());
  } catch (thrown) {
    // Any other throw stays synchronous, since to `mapLimit` it means more than a rejection does.
    if (!refusalIn(thrown, true, backoff.when)) throw thrown;
    return follow(Promise.reject(thrown));
  }
}
