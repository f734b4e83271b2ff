// Other people's ways to start a task for each item.

/** Packages whose `map` takes the collection as an argument. */
export const COLLECTION_PACKAGES = /^(lodash|underscore|ramda|remeda|es-toolkit)/;

/** Packages with an `all`, an `allSettled` or a `props` of their own, which take promises that have started. */
export const PROMISE_PACKAGES = /^(bluebird|q|when|rsvp|core-js-pure\/\w+\/promise|es6-promise|promise)$/;

/** Where a function that maps with an optional `concurrency` takes its callback and its options. */
export interface MappingArguments {
  /** None where the items are themselves the tasks. */
  callback?: number;
  options: number;
}

const WITH_CALLBACK: MappingArguments = { callback: 1, options: 2 };

/** By package, or by `package#export`. Each runs everything at once unless it is given a `concurrency`. */
export const MAPPING_FUNCTIONS = new Map<string, MappingArguments>([
  ["bluebird#filter", WITH_CALLBACK],
  ["bluebird#map", WITH_CALLBACK],
  ["p-all", { options: 1 }],
  ["p-every", WITH_CALLBACK],
  ["p-filter", WITH_CALLBACK],
  ["p-filter#pFilterIterable", WITH_CALLBACK],
  ["p-locate", WITH_CALLBACK],
  ["p-map", WITH_CALLBACK],
  ["p-map#pMapIterable", WITH_CALLBACK],
  ["p-one", WITH_CALLBACK],
  ["p-props", WITH_CALLBACK],
  ["p-settle", { options: 1 }],
  ["p-times", WITH_CALLBACK],
]);

/** Functions that take `(items, limit, callback)`: ours, and those of `async`. */
export const POSITIONAL_LIMITS = /^(map(Settled|Values)?|stream|(each|forEach)(Of)?|filter|concat)Limit$/;

/** Options that slow a limiter down, whatever its `concurrency`. */
export const PACING_OPTIONS = /^(rate|intervalCap|minTime|reservoir|backoff)$/;

/** Functions of Node that start work and return no promise, by module. */
export const CALLBACK_WORK = new Map([
  ["fs", /^((read|write|append|copy)File|l?stat|readdir|open|unlink|rename|rm|cp|create(Read|Write)Stream)$/],
  ["child_process", /^(exec|execFile|spawn|fork)$/],
  ["http", /^(get|request)$/],
  ["https", /^(get|request)$/],
]);

/** Packages whose calls start work at once, and return its promise. */
export const PROMISE_WORK = /^(axios|got|ky|node-fetch|cross-fetch|ofetch|execa|fs-extra)$/;

/** Methods of the built-in collections and strings that only work out a value. */
export const PLAIN_METHODS =
  /^(concat|replace|test|has|keys|values|entries|repeat|lastIndexOf|is(File|Directory|SymbolicLink))$/;
