// What other people's calls cost.

/** Calls that are known to finish at once and leave their arguments as they are. */
export const SYNCHRONOUS_GLOBALS = new Set([
  ...["Array", "BigInt", "Boolean", "Buffer", "Date", "JSON", "Math", "Number", "Object", "String", "Symbol", "URL"],
  ...["console", "decodeURI", "decodeURIComponent", "encodeURI", "encodeURIComponent", "parseFloat", "parseInt"],
  ...["atob", "btoa", "isFinite", "isNaN", "require", "structuredClone"],
]);
export const SYNCHRONOUS_MODULES = new Set(["path", "pathe", "url", "querystring"]);
export const SYNCHRONOUS_METHODS =
  /^(to(String|Fixed|JSON|ISOString|(Locale)?(Upper|Lower)Case)|trim(Start|End)?|pad(Start|End)|(starts|ends)With|substring|charAt|split|replaceAll|includes|indexOf)$|[a-z]Sync$/;
