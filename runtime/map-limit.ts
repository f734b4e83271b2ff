import { checkFunction, invalidArgument, readLimit, type Concurrency } from "./limit.js";
import type { MapFunction } from "./map-types.js";
import { runItems, type MapOptions } from "./run-items.js";

type AnyCallback = (...args: unknown[]) => unknown;

interface Receiver extends Iterable<unknown> {
  map?: (callback: AnyCallback) => Iterable<unknown>;
}

/** Lets the receiver's `map` choose the arguments and the order, and hands it a promise for each call it makes. */
function runOwnMap(items: Required<Receiver>, options: MapOptions, fn: AnyCallback, settled: boolean) {
  const starts: unknown[] = [];
  const rejecters: ((reason: unknown) => void)[] = [];
  let collecting = true;
  // Spreading also drives a lazy `map`, as `Promise.all` would.
  const mapped = [
    ...items.map(function (this: unknown, ...args) {
      const start = (): unknown => fn.apply(this, args);
      if (!collecting) return start();
      return new Promise((resolve, reject) => {
        rejecters.push(reject);
        starts.push(() => {
          const result = Promise.resolve(start());
          resolve(result);
          return result;
        });
      });
    }),
  ];
  collecting = false;
  const results = runItems(mapped, { concurrency: Infinity }, (result) => result, settled);
  results.catch(() => undefined);
  return runItems(starts, options, (start) => (start as AnyCallback)(), settled).then((outcomes) => {
    // A cleared limiter rejects calls that never started. For the others it is too late for this to do anything.
    if (settled) outcomes.forEach((outcome, index) => rejecters[index]?.((outcome as PromiseRejectedResult).reason));
    return results;
  });
}

function mapItems(items: Receiver, limit: Concurrency | MapOptions, fn: AnyCallback, settled: boolean) {
  try {
    const options = readLimit(limit);
    checkFunction("fn", fn);
    if (typeof items?.map !== "function") {
      if (!items?.[Symbol.iterator]) throw invalidArgument("items", "an array or an iterable", items);
      items = [...items];
    }
    // The prototype of a plain array is itself an array, whichever realm it is from.
    const prototype: unknown = Object.getPrototypeOf(items);
    const isPlain = Array.isArray(prototype) && prototype.map === items.map;
    // A typed array's `map` would turn each promise into a number.
    if (isPlain || ArrayBuffer.isView(items)) return runItems([].slice.call(items), options, fn, settled, items);
    return runOwnMap(items as Required<Receiver>, options, fn, settled);
  } catch (error) {
    return Promise.reject(error);
  }
}

/** `Promise.all(items.map(fn))`, with at most `limit` callbacks running at a time. */
export const mapLimit = ((items: Receiver, limit: Concurrency | MapOptions, fn: AnyCallback) =>
  mapItems(items, limit, fn, false)) as MapFunction<"values">;

/** `Promise.allSettled(items.map(fn))`, with at most `limit` callbacks running at a time. */
export const mapSettledLimit = ((items: Receiver, limit: Concurrency | MapOptions, fn: AnyCallback) =>
  mapItems(items, limit, fn, true)) as MapFunction<"settled">;
