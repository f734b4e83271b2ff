import { host } from "./host.js";
import { node } from "./stall-net.js";

/** One call's hold on the slots of a limiter or a budget. */
export interface Lease {
  /** Takes a slot, or returns a promise for when to ask again. It rejects if the waiting work was cleared. */
  take(): Promise<unknown> | undefined;
  /** Whether a slot whose item has ended may go straight on to the call's next item. */
  renew(): boolean;
  release(): void;
  /** The call stops waiting for a slot. */
  withdraw(): void;
  /** The caller has heard the outcome. Items may still be running. */
  close(): void;
  /** Whether the call may be running on the slot of another call's item. */
  readonly borrowed: boolean;
  /** From a limiter with `backoff`: makes a callback that runs on a slot try again when it is turned away. */
  retrying?: (<Args extends unknown[]>(call: (...args: Args) => unknown) => (...args: Args) => unknown) | undefined;
}

/** What a limiter and a budget have in common. */
export interface SharedLimit {
  readonly concurrency: number;
  /** Not for direct use. A plain key, so that separate copies of the runtime work with each other. */
  readonly "~lease": (countWaiting: () => number) => Lease;
}

/** A positive integer, `Infinity`, a limiter or a budget. */
export type Concurrency = number | SharedLimit;

/** The part of `AbortSignal` that is used. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

export interface LimitOptions {
  concurrency: Concurrency;
  /** On abort, nothing more starts and the call fails with the signal's reason. */
  signal?: AbortSignalLike | undefined;
}

export function invalidArgument(name: string, expected: string, value: unknown): Error {
  const shown = typeof value === "string" ? `"${value}"` : Object(value) === value ? typeof value : String(value);
  return new TypeError(`Expected ${name} to be ${expected}, got ${shown}${typeof value === "bigint" ? "n" : ""}`);
}

export function checkConcurrency(value: unknown, alternatives = ""): number {
  if (value === Infinity || (Number.isInteger(value) && Number(value) > 0)) return Number(value);
  throw invalidArgument("concurrency", `a positive integer or Infinity${alternatives}`, value);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw invalidArgument(name, "a function", value);
}

function isSharedLimit(value: unknown): value is SharedLimit {
  return !!(value as Partial<SharedLimit> | undefined)?.["~lease"];
}

export function checkSignal(signal: AbortSignalLike | undefined): void {
  if (signal && !signal.addEventListener) throw invalidArgument("signal", "an AbortSignal", signal);
}

/** The options that only a limiter takes, less those that have been warned of. */
const limiterOptions = new Set(["rate", "backoff"]);

function warnOfLimiterOptions(options: object): void {
  limiterOptions.forEach((name) => {
    if (!(options as Record<string, unknown>)[name]) return;
    limiterOptions.delete(name);
    const message = `Headgate ignores \`${name}\` here. Pass createLimiter({ concurrency, ${name} }) as the limit.`;
    if (node?.emitWarning) node.emitWarning(message, "HeadgateWarning", "HEADGATE_IGNORED_OPTION");
    else host.console?.warn(message);
  });
}

/** Turns either form of a `limit` argument into options whose concurrency and signal are valid. */
export function readLimit<Options extends LimitOptions>(limit: Concurrency | Options): Options {
  const options = limit && typeof limit === "object" && !isSharedLimit(limit) ? limit : { concurrency: limit };
  const { concurrency, signal } = options as Options;
  if (!isSharedLimit(concurrency)) checkConcurrency(concurrency, " (or a limiter or a budget)");
  checkSignal(signal);
  warnOfLimiterOptions(options);
  return options as Options;
}

/** A limiter is a function, and its cap holds even in a stall. A budget is an object. */
export const isStrict = (concurrency: Concurrency | undefined): boolean => typeof concurrency === "function";
