// Finds a package's entry, and which of its patterns a call matches.
import { RESULT, type Origin } from "../summaries/meaning.js";
import { ENTRIES } from "./entries/index.js";
import { words, type Calls, type PackageEntry } from "./entry.js";

const BY_NAME = new Map(ENTRIES.flatMap((entry) => entry.names.map((name) => [name, entry] as const)));

/** `lodash` for `lodash/chunk`, and `@scope/name` for `@scope/name/deep`. */
export function packageNameOf(module: string): string {
  return module.split("/", module.startsWith("@") ? 2 : 1).join("/");
}

/** Methods of arrays, strings, dates and promises, less those that clients have too, such as `find` and `keys`. */
const BUILT_IN_METHODS = new Set(
  words(`map flatMap flat forEach filter reduce some every slice includes indexOf split trim startsWith endsWith
    toLowerCase toUpperCase toString toISOString getTime then catch finally`),
);

/** What these return is made by the caller's function: `readdirSync(folder).map(toJob)` holds nothing of `fs`. */
const TRANSFORMING_METHODS = new Set(["map", "flatMap", "reduce"]);

export function entryOf({ module, path = [] }: Pick<Origin, "module"> & Partial<Origin>): PackageEntry | undefined {
  const entry = BY_NAME.get(module) ?? BY_NAME.get(packageNameOf(module)) ?? BY_NAME.get(`${module.split("/")[0]}/*`);
  // What a client has fetched is plain data: `rows.map()` is no second query.
  const isOnData = entry?.resource && path.includes(RESULT) && BUILT_IN_METHODS.has(path.at(-1)!);
  const isTransformed = path.some((step, index) => TRANSFORMING_METHODS.has(step) && path[index + 1] === RESULT);
  return isOnData || isTransformed ? undefined : entry;
}

/** The names on the way to a value. `lodash/chunk` leads where `lodash` and `.chunk` do. */
export function namesOf({ module, path }: Origin): string[] {
  const subpath = BY_NAME.has(module) ? "" : module.slice(packageNameOf(module).length + 1);
  const file = subpath.replace(/^.*\/|\.[cm]?js$/g, "");
  return [file || "default", ...path.filter((step) => step !== RESULT)];
}

export function isAmong(origin: Origin, calls: Calls = []): boolean {
  const names = namesOf(origin);
  const isExport = !origin.path.includes(RESULT);
  const matching = calls.filter(
    (pattern) => (isExport || !pattern.includes("^")) && matches(pattern.replace(/^!?\^?/, ""), names),
  );
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith("!"));
}

function matches(pattern: string, names: string[]): boolean {
  const [last, ...earlier] = pattern.split(".").reverse();
  const isOnTheWay = (glob: string): boolean => names.slice(0, -1).some((name) => matchesName(glob, name));
  return matchesName(last!, names.at(-1)!) && earlier.every(isOnTheWay);
}

function matchesName(glob: string, name: string): boolean {
  const [prefix, suffix] = glob.split("*") as [string, string?];
  return suffix === undefined ? name === glob : name.startsWith(prefix) && name.slice(prefix.length).endsWith(suffix);
}
