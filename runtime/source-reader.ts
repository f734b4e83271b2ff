import { host } from "./host.js";
import { invalidArgument } from "./limit.js";

/** How long closing waits for a source that is in the middle of a pull. An idle socket may never finish it. */
const STALLED_SOURCE_MS = 100;

export interface SourceReader<Item> {
  pull(): Promise<IteratorResult<Item>>;
  /** With `atOnce`, it does not wait for a pull that is under way. */
  close(atOnce: boolean): Promise<unknown>;
}

/** Opens `source` on the first pull, and closes it at most once. */
export function createSourceReader<Item>(source: Iterable<Item> | AsyncIterable<Item>): SourceReader<Item> {
  const openAsync = (source as Partial<AsyncIterable<Item>> | undefined)?.[Symbol.asyncIterator];
  const open = openAsync ?? (source as Partial<Iterable<Item>> | undefined)?.[Symbol.iterator];
  if (!open) throw invalidArgument("source", "an iterable or an async iterable", source);
  let iterator: Iterator<Item> | AsyncIterator<Item> | undefined;
  let state: "ready" | "pulling" | "ended" = "ready";
  const getIterator = () => (iterator = iterator ?? (open as () => Iterator<Item>).call(source));

  return {
    async pull() {
      state = "pulling";
      let step: IteratorResult<Item> | undefined;
      try {
        return (step = await getIterator().next());
      } finally {
        state = step && !step.done ? "ready" : "ended";
      }
    },
    async close(atOnce) {
      if (state === "ended") return undefined;
      const closed = getIterator().return?.();
      if (state === "ready" || !openAsync) return closed;
      if (atOnce) return void Promise.resolve(closed).catch(() => undefined);
      let timer: unknown;
      const stalled = new Promise<void>((resolve) => (timer = host.setTimeout(resolve, STALLED_SOURCE_MS)));
      return Promise.race([closed, stalled]).finally(() => host.clearTimeout(timer));
    },
  };
}
