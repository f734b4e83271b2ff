import { checkConcurrency, type Lease, type SharedLimit } from "./limit.js";

/** One bound for a whole recursive or nested fan-out. Pass it as the `limit` at every level. */
export type Budget = SharedLimit;

/** One call's part in a pool of tokens. */
interface Share {
  /** Its running items, and the tokens that it has been offered. */
  held: number;
  offer(): void;
}

/** On workerd the items that a failed request leaves running never end. This long after it, they are written off. */
const WRITE_OFF_MS = 1000;

function createPool(concurrency: number) {
  let tokens = concurrency - 1;
  let running = 0;
  /** Whether the call that found the pool idle is still going. Under it, the bound must hold whatever has failed. */
  let isLed = false;
  let stragglers = 0;
  let stragglersSince = 0;
  const waiting = new Set<Share>();

  /** The waiting call that holds least, and of those the one that has waited longest. */
  function neediest(): Share | undefined {
    let best: Share | undefined;
    for (const share of waiting) {
      if (!best || share.held < best.held) best = share;
      // Only a call that holds a token is passed over, so the search is short however many wait.
      if (best.held <= 1) break;
    }
    return best;
  }

  function offerTokens(): void {
    while (tokens > 0 && waiting.size) neediest()?.offer();
  }

  function lease(): Lease {
    const borrowed = running > 0;
    let callerSlots = 1;
    let offered = 0;
    let resume: (() => void) | undefined;
    const share = { held: 0, offer };
    if (!borrowed) isLed = true;

    function claim(): void {
      if (share.held++ >= callerSlots) tokens--;
    }

    function offer(): void {
      claim();
      waiting.delete(share);
      waiting.add(share);
      resume?.();
      // A call that does not take the offer when it wakes was abandoned by its host, and must not keep the token.
      if (!offered++) void Promise.resolve().then(() => offered && withdraw());
    }

    function giveBack(count: number): void {
      tokens += Math.min(count, Math.max(0, share.held - callerSlots));
      share.held -= count;
    }

    function withdraw(): void {
      waiting.delete(share);
      giveBack(offered);
      offered = 0;
      resume?.();
      offerTokens();
    }

    return {
      borrowed,
      take() {
        if (offered) offered--;
        else if (share.held < callerSlots || tokens > 0) claim();
        else {
          waiting.add(share);
          return new Promise<void>((resolve) => (resume = resolve));
        }
        running++;
        return undefined;
      },
      renew: () => share.held <= callerSlots || (neediest() ?? share).held >= share.held,
      release() {
        running--;
        if (!callerSlots) stragglers--;
        giveBack(1);
        if (share.held < callerSlots) resume?.();
        offerTokens();
      },
      withdraw,
      close() {
        if (!callerSlots) return;
        // The caller takes its slot back, so an item that outlives the call is charged a token, on credit if need be.
        if (share.held) tokens--;
        if (share.held && !stragglers) stragglersSince = Date.now();
        stragglers += share.held;
        callerSlots = 0;
        if (!borrowed) isLed = false;
      },
    };
  }

  return { lease, isStuck: () => !isLed && stragglers > 0 && Date.now() - stragglersSince >= WRITE_OFF_MS };
}

/**
 * Each call may always run one item, on its caller's slot, and needs one of `concurrency - 1` tokens for each further
 * one, so a budget cannot deadlock. At most `concurrency` leaves run, and one more for each call beside another.
 */
export function createBudget(concurrency: number): Budget {
  let pool = createPool(checkConcurrency(concurrency));
  return {
    concurrency,
    "~lease"() {
      if (pool.isStuck()) pool = createPool(concurrency);
      return pool.lease();
    },
  };
}
