import { checkFunction, invalidArgument, readLimit, type Concurrency, type LimitOptions } from "./limit.js";

export interface MapOptions extends LimitOptions {
  /**
   * After a rejection: `"continue"` (the default) starts every item and then rejects, `"stop"` starts nothing more
   * and rejects at once, `"drain"` starts nothing more and rejects when the running items have ended.
   */
  onError?: "continue" | "stop" | "drain" | undefined;
  /** Called after each item, whether it was fulfilled or rejected. */
  onProgress?: ((progress: { done: number; total: number }) => void) | undefined;
}

export type MapLimit = Concurrency | MapOptions;

export type CheckedOptions = ReturnType<typeof readMapOptions>;

/** Checks a limit that is more than a plain number, and puts it in the terms that a run needs. */
export function readMapOptions(limit: MapLimit) {
  const { concurrency, signal, onError = "continue", onProgress } = readLimit<MapOptions>(limit);
  if (!["continue", "stop", "drain"].includes(onError)) {
    throw invalidArgument("onError", '"continue", "stop" or "drain"', onError);
  }
  if (onProgress) checkFunction("onProgress", onProgress);
  return {
    width: typeof concurrency === "number" ? concurrency : Infinity,
    shared: typeof concurrency === "number" ? undefined : concurrency,
    signal,
    onProgress,
    stops: onError !== "continue",
    drains: onError === "drain",
  };
}
