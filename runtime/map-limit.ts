import { checkConcurrency, checkFunction, invalidArgument } from "./limit.js";
import { readMapOptions, type MapLimit } from "./map-options.js";
import type { MapFunction } from "./map-types.js";
import { runItems, type Callback, type Job } from "./run-items.js";
import { createSourceReader } from "./source-reader.js";

interface Receiver extends Iterable<unknown> {
  map?: (callback: Callback) => Iterable<unknown>;
}

/** Lets the receiver's `map` choose the arguments and the order, and hands it a promise for each call it makes. */
function runOwnMap(items: Required<Receiver>, fn: Callback, job: Job): Promise<unknown[]> {
  const starts: unknown[] = [];
  const relays: Callback[] = [];
  let collecting = true;
  function collect(this: unknown, ...args: unknown[]): unknown {
    if (!collecting) return fn.apply(this, args);
    starts.push(() => fn.apply(this, args));
    return new Promise((resolve) => relays.push(resolve));
  }
  const mapped = items.map(collect);
  // Spreading also drives a lazy `map`, as `Promise.all` would.
  const cells = [...mapped];
  collecting = false;
  const values = runItems(cells, (result) => result, { width: Infinity, settled: job.settled, entry: job.entry });
  values.catch(() => undefined);
  return runItems(starts, (start) => (start as Callback)(), { ...job, relays }).then(() => values);
}

/** A reader for what can only be read asynchronously. Whatever `Promise.all(items.map(fn))` takes keeps its meaning. */
function readerOf(items: Receiver): Job["reader"] {
  const isSync = (value: Partial<Iterable<unknown>> | undefined) => !!value?.[Symbol.iterator];
  if (!(Symbol.asyncIterator in Object(items)) || isSync(items)) return undefined;
  // The `map` of a stream or a cursor is lazy, and gives another. That of a page of results gives an array.
  return typeof items.map === "function" && isSync(items.map((item) => item)) ? undefined : createSourceReader(items);
}

function runSource(fn: Callback, job: Job): Promise<unknown[]> {
  // As in a `for await` loop, the first error outranks one from closing the source.
  const close = () => job.reader?.close(!!job.options?.signal?.aborted).catch(() => undefined);
  return runItems([], fn, job).finally(close);
}

function mapItems(items: Receiver, limit: MapLimit, fn: Callback, settled: boolean): Promise<unknown[]> {
  try {
    const options = typeof limit === "number" ? undefined : readMapOptions(limit);
    const entry: unknown = settled ? mapSettledLimit : mapLimit;
    const job = { width: options?.width ?? checkConcurrency(limit), settled, entry, options };
    checkFunction("fn", fn);
    const reader = readerOf(items);
    if (reader) return runSource(fn, { ...job, reader });
    if (typeof items?.map !== "function") {
      if (!items?.[Symbol.iterator]) throw invalidArgument("items", "an array or an iterable", items);
      items = [...items];
    }
    // The prototype of a plain array is itself an array, whichever realm it is from.
    const prototype: unknown = Object.getPrototypeOf(items);
    const isPlain = Array.isArray(prototype) && prototype.map === items.map;
    // A typed array's `map` would turn each promise into a number.
    if (isPlain || ArrayBuffer.isView(items)) return runItems([].slice.call(items), fn, job, items);
    return runOwnMap(items as Required<Receiver>, fn, job);
  } catch (error) {
    return Promise.reject(error);
  }
}

/** `Promise.all(items.map(fn))`, with at most `limit` callbacks running at a time. */
export const mapLimit = ((items: Receiver, limit: MapLimit, fn: Callback) =>
  mapItems(items, limit, fn, false)) as MapFunction<"values">;

/** `Promise.allSettled(items.map(fn))`, with at most `limit` callbacks running at a time. */
export const mapSettledLimit = ((items: Receiver, limit: MapLimit, fn: Callback) =>
  mapItems(items, limit, fn, true)) as MapFunction<"settled">;
