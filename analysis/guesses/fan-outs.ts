// Other people's ways to start a task for each item.

/** A `Promise` that comes from out of sight, as `options.Promise` and `NativePromise` do. */
export function isPromiseClassName(name: string): boolean {
  return /^_?([A-Z]\w*)?Promise$/.test(name);
}

/** Functions that call their callback for each item, and have finished when they return. */
export function isIteratingName(name: string): boolean {
  return /^(forEach|each|forIn|forOwn)$/.test(name);
}

/** Methods that are called for their effect, and leave their own object as it was. */
export function leavesItsReceiver(method: string): boolean {
  return /^(forEach|log|debug|info|warn|error|trace)$/.test(method);
}

/** Callbacks that are handed a promise, and give its outcome. */
export function isSettlingName(name: string): boolean {
  return /^(reflect|settle)/i.test(name);
}

/** Functions that throw unless their argument holds. */
export function isAssertionName(path: string): boolean {
  return /assert|invariant/i.test(path);
}

/** A toolkit's function that gives a promise, as `mapAsync` does. */
export function isAsyncName(name: string): boolean {
  return /async/i.test(name);
}

/** The second parameter of an array's callback. That of a `Map`'s is a key. */
export function isIndexName(name: string): boolean {
  return /^(i|j|idx|index)$/.test(name);
}

/** `pMap` and its kin, which a project may export again from a file of its own. */
export function isPromiseToolName(name: string): boolean {
  return /^p[A-Z][a-z]+$/.test(name);
}

/** Functions that take `(items, limit, callback)`: ours, and those of `async`. */
export const POSITIONAL_LIMITS = /^(map(Settled|Values)?|stream|(each|forEach)(Of)?|filter|concat)Limit$/;

/** Options that slow a limiter down, whatever its `concurrency`. */
export const PACING_OPTIONS = /^(rate|intervalCap|minTime|reservoir|backoff)$/;

/** Methods of the built-in collections and strings that only work out a value. */
export const PLAIN_METHODS =
  /^(concat|replace|test|has|keys|values|entries|repeat|lastIndexOf|is(File|Directory|SymbolicLink))$/;
