// What other people's functions and names say of a list's size.

/** Functions that give at most so many items of a list: `take(list, count)`. */
export const TAKING_FUNCTIONS = /^(take|takeRight|sampleSize)$/;

/** Functions that cut a list into batches, and lists that hold such batches. */
export const CHUNKING_FUNCTIONS = /chunk|batch|^splitEvery|groupsOf|^splitInto/i;
export const BATCH_LISTS = /(chunks|batches|^slices|Slices)$|^(chunked|batched)/i;

/** Names under which authors keep the number of tasks that they want at once. */
export const CONCURRENCY_NAMES =
  /concurren|parallel|^(max|num|n)?_?(workers|threads|lanes|cpus|cores)$|(worker|thread|lane|cpu|core)s?_?count|(pool|batch|chunk)_?size/i;
