// The control law of `backoff`: how wide a limiter runs, and how long it rests, after tasks are turned away.
import type { Clock } from "./clock.js";
import { checkFunction, invalidArgument } from "./limit.js";
import type { Refusal } from "./refusal.js";

export interface BackoffOptions {
  /** Names more refusals. It is asked about each error, and each object that a task returns. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in a promise's `catch`
  when?: ((outcome: any) => unknown) | undefined;
  /** How many times a task may run again. The default is 8. */
  retries?: number | undefined;
}

export interface Load {
  readonly concurrency: number;
  readonly active: number;
}

const DEFAULT_RETRIES = 8;
const FIRST_WAIT_MS = 300;
const WAIT_GROWTH = 1.5;
/** Less than the growth, so that each wait is longer than the one before. */
const JITTER = 0.4;
const LONGEST_WAIT_MS = 60_000;
const LOCAL_REST_MS = 10;
/** After a rest, tasks start this far apart until one gets through, so that a door still shut costs one try. */
const PROBE_GAP_MS = 50;
/** Halving a width that is not in use changes nothing, so a wide limiter halves what it has in flight, or this. */
const LEAST_IN_FLIGHT = 16;
const LEAST_WIDENING = 0.1;

export type Backoff = ReturnType<typeof createBackoff>;

export function createBackoff(options: true | BackoffOptions, clock: Clock, load: Load) {
  if (options !== true && typeof options !== "object") {
    throw invalidArgument("backoff", "true, false or { when, retries }", options);
  }
  const { when, retries = DEFAULT_RETRIES } = options === true ? {} : options;
  if (when !== undefined) checkFunction("backoff.when", when);
  if (retries !== Infinity && !(Number.isInteger(retries) && retries >= 0)) {
    throw invalidArgument("backoff.retries", "an integer of 0 or more, or Infinity", retries);
  }
  let width = Infinity;
  /** Counts the bursts. Only a task that started after the last one says anything about the present width. */
  let round = 0;
  let restUntil = 0;
  let probeGap = 0;
  let nextProbe = 0;

  function rest(span: number): void {
    restUntil = Math.max(restUntil, clock.after(span));
    probeGap = Math.min(span, PROBE_GAP_MS);
  }

  return {
    when,
    retries,
    /** How many tasks may run. */
    width: (): number => Math.floor(width),
    round: (): number => round,
    /** Milliseconds until a task may start, or 0. */
    delay: (): number => Math.max(0, Math.max(restUntil, nextProbe) - clock.now()),

    onStart(): void {
      if (probeGap) nextProbe = clock.after(probeGap);
    },

    /** The task was not turned away. A narrow limiter gains one slot for every two times that it fills. */
    onAdmitted(startedIn: number, succeeded: boolean): void {
      if (startedIn !== round) return;
      probeGap = nextProbe = 0;
      if (succeeded) width += Math.max(0.5 / width, LEAST_WIDENING);
      if (width >= load.concurrency) width = Infinity;
    },

    /** Gives the milliseconds that the task itself waits. `retried` counts its earlier refusals. */
    onRefused(startedIn: number, retried: number, { retryAfter, isLocal }: Refusal): number {
      const jittered = FIRST_WAIT_MS * (1 + JITTER * Math.random());
      const growing = jittered * WAIT_GROWTH ** retried;
      if (startedIn === round) {
        round++;
        width = Math.max(1, Math.min(width, load.concurrency, Math.max(load.active, LEAST_IN_FLIGHT)) / 2);
        if (retryAfter === undefined && retried < retries) rest(isLocal ? LOCAL_REST_MS : jittered);
      }
      if (retryAfter === undefined) return Math.min(growing, LONGEST_WAIT_MS);
      // A server that rounds its wait down to 0 must not use up the tries in an instant.
      const wait = Math.min(Math.max(retryAfter, growing / 16), LONGEST_WAIT_MS);
      rest(wait);
      return wait;
    },
  };
}
