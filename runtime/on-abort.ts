import type { AbortSignalLike } from "./limit.js";

const watched = new WeakMap<AbortSignalLike, ReturnType<typeof createAbortWatch>>();

/** In a function of its own, so that the listener's closure holds no callback that has left. */
function createAbortWatch() {
  const callbacks = new Set<() => void>();
  return { callbacks, listener: () => callbacks.forEach((callback) => callback()) };
}

/** Gives the function that stops listening. All callers share one listener, since Node warns at a signal's eleventh. */
export function onAbort(signal: AbortSignalLike, callback: () => void): () => void {
  const watch = watched.get(signal) ?? createAbortWatch();
  const { callbacks, listener } = watch;
  watched.set(signal, watch);
  if (!callbacks.size) signal.addEventListener("abort", listener);
  callbacks.add(callback);
  return () => {
    if (callbacks.delete(callback) && !callbacks.size) signal.removeEventListener("abort", listener);
  };
}
