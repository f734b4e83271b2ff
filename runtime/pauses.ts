// Tasks that wait in a paused limiter are not stalled: a wider call would only put more of them into its line.

/** Every copy of the runtime shares the count. */
const PAUSED_TASKS = Symbol.for("headgate.pausedTasks");

const counts = globalThis as { [key: symbol]: number | undefined };

export function addPausedTasks(change: number): void {
  counts[PAUSED_TASKS] = (counts[PAUSED_TASKS] ?? 0) + change;
}

/** Gives a test of whether more tasks wait in paused limiters than do now. */
export function watchPauses(): () => boolean {
  const before = counts[PAUSED_TASKS] ?? 0;
  return () => (counts[PAUSED_TASKS] ?? 0) > before;
}
