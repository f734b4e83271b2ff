// Whether a refusal says something of the server, or only of its task, as when one URL is dead.

/** One task's tries so far. A round ends each time that the limiter narrows. */
export interface Tries {
  /** How many tasks started before this one. */
  readonly order: number;
  /** How many tries came before the present one. */
  retried: number;
  /** The round in which the present one started. */
  round: number;
  readonly firstRound: number;
  /** The limiter's count of successes when this task was first refused. */
  successes: number;
}

/** A refusal adds 1 to the pressure, and a task that gets through takes 1 off. From here on, the server is to blame. */
const OVERLOAD = 4;
/** A server that has served many earns credit, so that a few dead tasks that fall together do not slow the rest. */
const CREDIT = { successes: 32, most: 12 };
/** A server that is known to limit its load is given less benefit of the doubt: the pressure falls slowly, from higher. */
const UNDER_LOAD = { relief: 0.05, highest: 8 };
/** After this many further tries in a row have failed, load no longer explains the refusals. */
const FUTILE_RETRIES = 8;

export function createBlame() {
  let tasks = 0;
  let successes = 0;
  let pressure = 0;
  /** The task whose refusal the pressure began with. Only those that started after it can speak for the server. */
  let firstRefused = 0;
  let futileRetries = Infinity;

  const isUnderLoad = (): boolean => futileRetries < FUTILE_RETRIES;
  const othersSucceeded = (tries: Tries): boolean => tries.successes < successes;
  const credit = (): number => Math.min(Math.floor(successes / CREDIT.successes), CREDIT.most);

  return {
    othersSucceeded,
    /** How many slots stay empty until it is clear who is to blame. If it is the server, a task in one would be wasted. */
    doubt: (): number => (isUnderLoad() || pressure >= OVERLOAD ? 0 : Math.max(0, pressure)),
    begin: (round: number): Tries => ({ order: tasks++, retried: 0, round, firstRound: round, successes }),

    onAdmitted(tries: Tries, round: number, succeeded: boolean): void {
      // A task that started before the limiter last narrowed says nothing of the server as it is now.
      if (succeeded && tries.round === round) successes++;
      if (tries.retried) futileRetries = 0;
      // Slowing down has let a task through, so the server is at its limit.
      if (tries.retried && tries.firstRound < round) pressure = UNDER_LOAD.highest;
      if (isUnderLoad()) pressure = Math.max(0, pressure - UNDER_LOAD.relief);
      else if (pressure <= 0 || tries.order > firstRefused) pressure = Math.max(-credit(), pressure - 1);
    },

    /** Takes note of a refusal. `isAlone` says that no other task is running. */
    isOnServer(tries: Tries, round: number, isAlone: boolean): boolean {
      if (tries.retried) {
        futileRetries++;
        if (tries.firstRound === round || (othersSucceeded(tries) && !isUnderLoad())) return false;
      } else tries.successes = successes;
      if (pressure <= 0) firstRefused = tries.order;
      // With no other task to go by, one refusal is all the evidence there is.
      if (isAlone && !successes) pressure = OVERLOAD;
      pressure = Math.min(pressure + 1, isUnderLoad() ? UNDER_LOAD.highest : OVERLOAD);
      return pressure >= OVERLOAD;
    },
  };
}
