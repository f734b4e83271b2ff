// What the language and its hosts define.

/** Globals whose calls finish at once and leave their arguments as they are. */
export const SYNCHRONOUS_GLOBALS = new Set([
  ...["Array", "BigInt", "Boolean", "Buffer", "Date", "JSON", "Math", "Number", "Object", "String", "Symbol", "URL"],
  ...["console", "decodeURI", "decodeURIComponent", "encodeURI", "encodeURIComponent", "parseFloat", "parseInt"],
  ...["atob", "btoa", "isFinite", "isNaN", "require", "structuredClone"],
]);

/** Methods of strings, numbers and dates. */
export const SYNCHRONOUS_METHODS =
  /^(to(String|Fixed|JSON|ISOString|Locale\w*String|(Locale)?(Upper|Lower)Case)|trim(Start|End)?|pad(Start|End)|(starts|ends)With|substring|charAt|split|replaceAll|includes|indexOf|localeCompare|getTime)$/;

/** Methods of an array, where their first argument is a function. */
export const SEARCHING_METHODS = /^(filter|find(Last)?(Index)?|some|every|sort|toSorted|forEach)$/;

/** Methods of an array that give some or all of its items, and take no function. */
export const COPYING_METHODS = /^(slice|flat|reverse|toReversed|at)$/;

/** Methods of a collection that give its own items. */
export const ITEM_KEEPING_METHODS = /^(filter|slice|values|entries|reverse)$/;

export const SCHEDULING_FUNCTIONS = /^(setTimeout|setImmediate|nextTick|queueMicrotask|requestAnimationFrame)$/;
