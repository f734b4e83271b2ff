// Finds a package's entry, and which of its patterns a call matches.
import { RESULT, type Origin } from "../summaries/meaning.js";
import { ENTRIES } from "./entries/index.js";
import type { Calls, PackageEntry } from "./entry.js";

const BY_NAME = new Map(ENTRIES.flatMap((entry) => entry.names.map((name) => [name, entry] as const)));

/** `lodash` for `lodash/chunk`, and `@scope/name` for `@scope/name/deep`. */
export function packageNameOf(module: string): string {
  return module.split("/", module.startsWith("@") ? 2 : 1).join("/");
}

export function entryOf({ module }: Pick<Origin, "module">): PackageEntry | undefined {
  return BY_NAME.get(module) ?? BY_NAME.get(packageNameOf(module)) ?? BY_NAME.get(`${module.split("/")[0]}/*`);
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
