import type { Backoff } from "./backoff.js";
import type { Gate, Task, Turn } from "./gate.js";
import { deliver, discardBody, type Outcome } from "./outcome.js";
import { refusalIn } from "./refusal.js";

const HAS_SLOT = Symbol();

/** Gives the slot up, and resolves with `HAS_SLOT` when it holds one again. Anything else is the task's outcome. */
async function comeBack(gate: Gate, turn: Turn): Promise<unknown> {
  let answer: unknown;
  try {
    const back = gate.waitForTurn(turn, () => HAS_SLOT);
    gate.release();
    return (answer = await back);
  } finally {
    // Whoever started the task releases a slot however it ends.
    if (answer !== HAS_SLOT) gate.active++;
  }
}

/** Runs `task` on a slot that the caller holds, and again for as long as it is turned away and has tries left. */
export function withRetries(task: Task, turn: Turn, gate: Gate, backoff: Backoff): unknown {
  const tries = backoff.begin();

  async function follow(first: unknown): Promise<unknown> {
    for (; ; tries.retried++) {
      let outcome: Outcome;
      try {
        outcome = { value: await (tries.retried ? task() : first), threw: false };
      } catch (error) {
        outcome = { value: error, threw: true };
      }
      const refusal = refusalIn(outcome, backoff.when);
      if (!refusal) backoff.onAdmitted(tries, !outcome.threw);
      const verdict = refusal && backoff.onRefused(tries, refusal);
      if (verdict === "give up") gate.dismissAll({ ...outcome, gaveUp: true });
      if (typeof verdict !== "number") return deliver(outcome);
      discardBody(outcome);
      const answer = await comeBack(gate, { ...turn, after: verdict });
      if (answer !== HAS_SLOT) return answer;
      tries.round = backoff.round();
    }
  }

  try {
    return follow(task());
  } catch (thrown) {
    // Any other throw stays synchronous, since to `mapLimit` it means more than a rejection does.
    if (!refusalIn({ value: thrown, threw: true }, backoff.when)) throw thrown;
    return follow(Promise.reject(thrown));
  }
}
