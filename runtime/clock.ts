// A limiter outlives a test, and tests fake `setTimeout`, `Date` and `performance` in any mix, and put them back.
import { host } from "./host.js";

export interface Clock {
  /** Milliseconds since some moment. It never goes back. */
  now(): number;
  /** The time `delay` from now. */
  after(delay: number): number;
  /** Makes sure that the alarm rings within `delay`. */
  setAlarm(delay: number): void;
  clearAlarm(): void;
}

const LONGEST_TIMER = 2 ** 31 - 1;

/** Real clocks and real timers never disagree by more than this many milliseconds. */
const SLACK = 2;

const { setTimeout: timersAtLoad } = host;

const readPrecise = (): number => (host.performance ?? Date).now();

export function createClock(onAlarm: () => void): Clock {
  let time = 0;
  /** The latest time that anyone waits for. */
  let horizon = 0;
  let timers = host.setTimeout;
  let precise = readPrecise();
  let wall = Date.now();
  /** Whether the last timer fired long before `performance` said that it was due. */
  let timersRunAhead = false;
  let alarm: { timer?: unknown; due: number } | undefined;

  /** What was counted or set on another clock means nothing on this one. */
  function startAfresh(): void {
    timers = host.setTimeout;
    timersRunAhead = false;
    time = Math.max(time, horizon);
    alarm = undefined;
  }

  function now(): number {
    const isFaked = timersRunAhead || timers !== timersAtLoad;
    const lastPrecise = precise;
    const lastWall = wall;
    precise = readPrecise();
    wall = Date.now();
    const step = precise - lastPrecise;
    const wallStep = wall - lastWall;
    // Beside real timers, a `Date` that jumps is only the system's clock being set.
    if (timers !== host.setTimeout || step < 0 || (isFaked && wallStep < 0)) startAfresh();
    else if (isFaked && wallStep > step + SLACK) time += wallStep;
    else if (!timersRunAhead) time += step;
    return time;
  }

  function clearAlarm(): void {
    if (alarm && timers === host.setTimeout) host.clearTimeout(alarm.timer);
    alarm = undefined;
  }

  function setAlarm(wanted: number): void {
    // A difference of two times can be a hair above a whole number, which must not cost another millisecond.
    const delay = Math.min(Math.max(1, Math.ceil(wanted - 1e-6)), LONGEST_TIMER);
    const own: typeof alarm = { due: now() + delay };
    if (alarm && alarm.due < own.due + 1) return;
    clearAlarm();
    const setAt = precise;
    alarm = own;
    own.timer = host.setTimeout(() => {
      if (alarm !== own) return;
      alarm = undefined;
      const elapsed = readPrecise() - setAt;
      const counted = timersRunAhead ? 0 : elapsed;
      timersRunAhead = elapsed < Math.min(delay - SLACK, delay / 2);
      // Real time that was counted meanwhile goes on top: by the timers' own clock, it took no time at all.
      if (now() < own.due && timersRunAhead) time = own.due + counted;
      onAlarm();
    }, delay);
  }

  function after(delay: number): number {
    const due = now() + delay;
    horizon = Math.max(horizon, due);
    return due;
  }

  return { now, after, setAlarm, clearAlarm };
}
