import type { AbortSignalLike } from "./limit.js";

const watched = new WeakMap<AbortSignalLike, { callbacks: Set<() => void>; listener(): void }>();

/** Gives the function that stops listening. Many tasks share one listener, since Node warns at a signal's eleventh. */
export function onAbort(signal: AbortSignalLike, callback: () => void): () => void {
  const callbacks = watched.get(signal)?.callbacks ?? new Set();
  const listener = watched.get(signal)?.listener ?? (() => callbacks.forEach((each) => each()));
  if (!callbacks.size) {
    watched.set(signal, { callbacks, listener });
    signal.addEventListener("abort", listener);
  }
  callbacks.add(callback);
  return () => {
    if (callbacks.delete(callback) && !callbacks.size) signal.removeEventListener("abort", listener);
  };
}
