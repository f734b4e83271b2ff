/** The share of the time that optional work may take, and how much of it may be saved up. */
const SHARE = 0.004;
const BURST_MS = 20;

// Taken now, because a test's fake clock may replace it.
const { hrtime } = process;

function now(): number {
  const [seconds, nanoseconds] = hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}

/** A token bucket of time, which keeps the probe cheap in a program that makes long calls all the time. */
export class Allowance {
  /** When all that was spent will have been earned. */
  #evenAt = 0;

  get isLeft(): boolean {
    return this.#evenAt - now() < BURST_MS / SHARE;
  }

  /** Gives the milliseconds that it takes to earn what the work cost. */
  spend(work: () => void): number {
    const start = now();
    work();
    const price = (now() - start) / SHARE;
    // One pause of the machine must not blind the probe for long.
    this.#evenAt = Math.min(Math.max(this.#evenAt, start) + price, start + BURST_MS / SHARE + Math.min(price, 250));
    return price;
  }
}
