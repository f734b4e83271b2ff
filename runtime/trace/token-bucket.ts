// Taken now, because a test's fake clock may replace it.
const { hrtime } = process;

function now(): number {
  const [seconds, nanoseconds] = hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}

/** Keeps the probe cheap in a program that makes long calls all the time. It starts full. */
export class TokenBucket {
  readonly #msPerToken: number;
  readonly #msToFill: number;
  #fullAt = 0;

  constructor({ size, perSecond }: { size: number; perSecond: number }) {
    this.#msPerToken = 1000 / perSecond;
    this.#msToFill = size * this.#msPerToken;
  }

  /** Zero while there are tokens. */
  get msUntilToken(): number {
    return Math.max(0, this.#fullAt - this.#msToFill - now());
  }

  /** A debt lasts a second at most, so that one costly step does not blind the probe for long. */
  take(tokens: number): void {
    const time = now();
    this.#fullAt = Math.min(Math.max(this.#fullAt, time) + tokens * this.#msPerToken, time + this.#msToFill + 1000);
  }
}
