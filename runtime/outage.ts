// A stretch in which a server refuses every task, and what follows when `backoff` gives up on it.
import type { Clock } from "./clock.js";

/** Fewer tasks than this may just be dead. */
const LEAST_TASKS = 4;
/** A server that has answered before may be waiting for a rate limit's window to end, which is often a minute long. */
const RATE_WINDOW_MS = 65_000;
const LEAST_PATIENCE_MS = 120_000;
/** Work that follows within this time of a limiter falling idle is more of the same job. */
const SAME_JOB_MS = 100;

export function createOutage(clock: Clock) {
  let since: number | undefined;
  let refusedTasks = 0;
  let hasServed = false;
  let hasGivenUp = false;
  let quietSince: number | undefined;

  const duration = (): number => clock.now() - (since ?? Infinity);

  function end(): void {
    since = undefined;
    refusedTasks = 0;
    hasGivenUp = false;
  }

  return {
    /** As in gRPC's retry throttling, each task then gets one try and no more, until one succeeds. */
    giveUp: (): void => void (hasGivenUp = true),
    hasGivenUp: (): boolean => hasGivenUp,
    /** Whether a task that has used all its tries shows that the server is down. */
    isLikely: (): boolean => refusedTasks >= LEAST_TASKS && (!hasServed || duration() >= RATE_WINDOW_MS),
    /** Many tasks take their tries in turn, so it can be hours until one has used them all. `span` is one's worth. */
    hasOutlasted: (span: number): boolean => duration() >= Math.max(span, LEAST_PATIENCE_MS),

    onSuccess(): void {
      hasServed = true;
      end();
    },

    onRefused(isFirstTry: boolean): void {
      since ??= clock.now();
      if (isFirstTry) refusedTasks++;
    },

    /** The limiter is idle or paused, so it learns nothing of the server. */
    onQuiet(): void {
      if (since !== undefined) quietSince ??= clock.now();
    },

    onStart(): void {
      if (quietSince !== undefined && clock.now() - quietSince > SAME_JOB_MS) end();
      quietSince = undefined;
    },
  };
}
