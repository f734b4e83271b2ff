// The control law of `backoff`: how wide a limiter runs, and how long it rests, after tasks are turned away.
import { createBlame, type Tries } from "./blame.js";
import type { Clock } from "./clock.js";
import { checkFunction, invalidArgument } from "./limit.js";
import { createOutage } from "./outage.js";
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

/** After a refusal the task waits this many milliseconds, or it fails: alone, or with all that wait. */
export type Verdict = number | "fail" | "give up";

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

function readOptions(options: true | BackoffOptions) {
  if (options !== true && typeof options !== "object") {
    throw invalidArgument("backoff", "true, false or { when, retries }", options);
  }
  const { when, retries = DEFAULT_RETRIES } = options === true ? {} : options;
  if (when !== undefined) checkFunction("backoff.when", when);
  if (retries !== Infinity && !(Number.isInteger(retries) && retries >= 0)) {
    throw invalidArgument("backoff.retries", "an integer of 0 or more, or Infinity", retries);
  }
  return { when, retries };
}

/** The milliseconds that a task waits after a refusal. `retried` counts its earlier ones. */
function waitAfter(retried: number, retryAfter: number | undefined, jitter: number): number {
  const growing = FIRST_WAIT_MS * (1 + jitter) * WAIT_GROWTH ** retried;
  // A server that rounds its wait down to 0 must not use up the tries in an instant.
  return Math.min(retryAfter === undefined ? growing : Math.max(retryAfter, growing / 16), LONGEST_WAIT_MS);
}

export function createBackoff(options: true | BackoffOptions, clock: Clock, load: Load) {
  const { when, retries } = readOptions(options);
  const blame = createBlame();
  const outage = createOutage(clock);
  let width = Infinity;
  /** Counts the bursts. Only a task that started after the last one says anything about the present width. */
  let round = 0;
  let restUntil = 0;
  let probeGap = 0;
  let nextProbe = 0;
  let prefersUntried = false;

  function rest(span: number): void {
    restUntil = Math.max(restUntil, clock.after(span));
    probeGap = Math.min(span, PROBE_GAP_MS);
  }

  function slowDown(tries: Tries, { retryAfter, isLocal }: Refusal, jitter: number): void {
    // The tasks that are being retried may all be dead. Only another one can show that.
    prefersUntried ||= tries.retried > 1 && !blame.othersSucceeded(tries);
    if (retryAfter !== undefined) rest(waitAfter(tries.retried, retryAfter, jitter));
    if (tries.round !== round) return;
    round++;
    width = Math.max(1, Math.min(width, load.concurrency, Math.max(load.active, LEAST_IN_FLIGHT)) / 2);
    if (retryAfter !== undefined || tries.retried >= retries) return;
    rest(isLocal ? LOCAL_REST_MS : waitAfter(0, undefined, jitter));
  }

  function giveUp(): Verdict {
    outage.giveUp();
    round++;
    width = Infinity;
    restUntil = probeGap = nextProbe = 0;
    return "give up";
  }

  return {
    when,
    /** How many tasks may run. */
    width: (): number => Math.max(1, Math.floor(Math.min(width, load.concurrency - blame.doubt()))),
    round: (): number => round,
    /** Milliseconds until a task may start, or 0. */
    delay: (): number => Math.max(0, Math.max(restUntil, nextProbe) - clock.now()),
    /** Whether a task that has had no try goes ahead of those that wait for another. */
    prefersUntried: (): boolean => prefersUntried,
    begin: (): Tries => blame.begin(round),
    onQuiet: outage.onQuiet,

    onStart(): void {
      prefersUntried = false;
      outage.onStart();
      if (probeGap) nextProbe = clock.after(probeGap);
    },

    /** The task was not turned away. A narrow limiter gains one slot for every two times that it fills. */
    onAdmitted(tries: Tries, succeeded: boolean): void {
      blame.onAdmitted(tries, round, succeeded);
      if (succeeded) outage.onSuccess();
      if (tries.round !== round) return;
      probeGap = nextProbe = 0;
      if (succeeded) width += Math.max(0.5 / width, LEAST_WIDENING);
      if (width >= load.concurrency) width = Infinity;
    },

    onRefused(tries: Tries, refusal: Refusal): Verdict {
      if (outage.hasGivenUp()) return "fail";
      const jitter = JITTER * Math.random();
      const { retried } = tries;
      if (blame.isOnServer(tries, round, load.active === 1)) {
        slowDown(tries, refusal, jitter);
        outage.onRefused(!retried);
        if (outage.hasOutlasted(retries * waitAfter(retries - 1, refusal.retryAfter, JITTER))) return giveUp();
      }
      if (retried < retries) return waitAfter(retried, refusal.retryAfter, jitter);
      return retried && !blame.othersSucceeded(tries) && outage.isLikely() ? giveUp() : "fail";
    },
  };
}
