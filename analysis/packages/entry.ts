// What is known of another project's code. An entry is plain data: adding a package is one entry and one test.
import type { Resource } from "../../project/concurrency.js";

export type { Resource };

/**
 * Some of a package's calls. A pattern is one of:
 *
 * - `query`: a function or method of that name. `default` is the module itself, or its default export.
 * - `Pool.query`: the same, where `Pool` is one of the names on the way from the import to the call.
 * - `find*`, `*Sync`, `*`: `*` stands for any characters in a name.
 * - `^create`: only what the package exports, and nothing that a call or an object of its classes gives.
 * - `!connect`: not these, whatever the other patterns say.
 */
export type Calls = readonly string[];

/** A list of names or patterns, written with white space between them. */
export function words(list: string): string[] {
  return list.split(/\s+/);
}

/** What a call can be known to do. */
export interface Traits {
  /** Gathers the calls of one tick into one request, which a limit would cut into many. */
  batches?: Calls;
  /** Writes to one connection without waiting for earlier replies. */
  pipelines?: Calls;
  /** Makes a limiter, or passes work through one. Whoever holds the same limiter shares its slots. */
  limits?: Calls;
  /** Takes a whole list, and limits its tasks for that call alone. */
  limitsOneCall?: Calls;
  /** Takes a connection from the pool, and keeps it while its callback runs, or until it is released. */
  holdsConnection?: Calls;
  /** Runs its callback in a transaction that is rolled back after a time. */
  timesOut?: Calls;
  /** Holds a file descriptor while it runs. */
  opensFile?: Calls;
  /** Has finished when it returns, so its calls never overlap. */
  synchronous?: Calls;
  /** Only computes in memory, and does not hand back what a function of the caller's returns. */
  computes?: Calls;
  /** Only lets time pass. */
  sleeps?: Calls;
  /** Changes its first argument. */
  changesArgument?: Calls;
  /** Listens for an event on its first argument. */
  listens?: Calls;
  /** Starts work at once, and returns a promise of it. */
  givesPromise?: Calls;
  /** Starts work and returns no promise of it. */
  takesCallback?: Calls;
  /** Gives a folder's entries, or the files that match a glob. */
  listsFiles?: Calls;
  /** Gives as many rows as match, unless it is given a limit. */
  listsRows?: Calls;
  /** Cuts a list into batches. */
  chunks?: Calls;
  /** Calls a function for each item of a collection that it is given, at once, as an array's `map` does. */
  maps?: Calls;
  /** One that `maps`, and takes the function before the collection. */
  takesCallbackFirst?: Calls;
  /** Waits for promises that have started, as `Promise.all` does. */
  awaitsAll?: Calls;
  /** Runs its function argument where the file's imports are not in scope. */
  detaches?: Calls;
}

export type Trait = keyof Traits;

/** A function that runs a task for every item at once, unless its options have a `concurrency`. */
export interface ConcurrentMap {
  calls: Calls;
  /** The positions of those arguments. There is no callback where the items are themselves the tasks. */
  callback?: number;
  options: number;
}

export interface PackageEntry extends Traits {
  /** A package, and any others of which the same is true. A name may be an entry point, or a whole `@scope/*`. */
  names: readonly string[];
  /** What each of its calls takes, unless it `computes` or is `synchronous`. */
  resource?: Resource;
  /** Its queries go through a driver, which the project installs beside it. */
  needsDriver?: boolean;
  /** The links that decide whether a client batches, where they are in sight. Elsewhere `batches` does. */
  links?: { batching: Calls; plain?: Calls };
  concurrentMaps?: readonly ConcurrentMap[];
}
