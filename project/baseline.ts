// `headgate-baseline.json`: the calls that a team has chosen to live with for now.
import { dirname, join, resolve } from "node:path";
import { ConfigError } from "./config.js";
import { isFile, readText, remembered } from "./disk.js";
import { isObject, parseJson } from "./json-file.js";
import { enclosingFolders, pathKey } from "./paths.js";

export const BASELINE_NAME = "headgate-baseline.json";
export const BASELINE_VERSION = 1;

/** What tells a call from the others in its file, wherever it stands and however it is formatted. */
export interface CallIdentity {
  /** The names of the classes and functions around it, with dots between them. It is empty at the top level. */
  function: string;
  /** The call on one line, with `…` for each function in it. */
  text: string;
  /** Of the whole call. */
  hash: string;
}

/** Twins have an entry each. */
export interface BaselineEntry extends CallIdentity {
  /** From the baseline's folder, with forward slashes. */
  file: string;
}

export interface Baseline {
  file: string;
  entries: BaselineEntry[];
  entriesFor(sourceFile: string): BaselineEntry[];
}

/** Equal for twins. */
export const identityKey = (identity: CallIdentity): string => `${identity.hash} ${identity.function.normalize()}`;

/** A baseline travels between systems, which compose accents in different ways. */
export const fileKey = (file: string): string => pathKey(file).normalize();

export const sourceFileOf = (entry: BaselineEntry, baselineFile: string): string =>
  resolve(dirname(baselineFile), entry.file.replaceAll("\\", "/"));

const ENTRY_KEYS = ["file", "function", "text", "hash"] as const;
const START_AGAIN = "Restore it, or delete it and run `headgate --write-baseline`.";

function readEntries(file: string): BaselineEntry[] {
  const broken = (fault: string, advice = START_AGAIN) => new ConfigError(file, `${fault}. ${advice}`);
  const text = readText(file);
  if (text === undefined) throw broken("it cannot be read as text", "Check its permissions, and save it as UTF-8.");
  if (/^<{7}/m.test(text)) {
    throw broken("it has a merge conflict", "Keep the entries of both sides, and run `headgate --write-baseline`.");
  }
  const { value, fault } = parseJson(text);
  if (fault) throw broken(`it is not valid JSON (${fault})`);
  if (!isObject(value)) throw broken('it must hold an object with a "version" and "calls"');

  const { version, calls } = value;
  if (typeof version === "number" && version > BASELINE_VERSION) {
    throw broken(`it has version ${version}, and this Headgate reads version ${BASELINE_VERSION}`, "Update Headgate.");
  }
  if (version !== BASELINE_VERSION) throw broken(`"version" must be the number ${BASELINE_VERSION}`);
  if (!Array.isArray(calls)) throw broken('"calls" must be a list');
  for (const [index, entry] of calls.entries()) {
    const lacking = ENTRY_KEYS.find((key) => !isObject(entry) || typeof entry[key] !== "string");
    if (lacking) throw broken(`entry ${index + 1} of "calls" needs a string for "${lacking}"`);
  }
  return calls as BaselineEntry[];
}

/** The fault is remembered too, or each source file would parse a broken baseline again. */
const readBaseline = remembered((file): Baseline | ConfigError => {
  try {
    const entries = readEntries(file);
    const bySource = new Map<string, BaselineEntry[]>();
    for (const entry of entries) {
      const key = fileKey(sourceFileOf(entry, file));
      if (!bySource.get(key)?.push(entry)) bySource.set(key, [entry]);
    }
    return { file, entries, entriesFor: (sourceFile) => bySource.get(fileKey(resolve(sourceFile))) ?? [] };
  } catch (error) {
    if (error instanceof ConfigError) return error;
    throw error;
  }
});

/** The baselines in and above these folders. Throws a `ConfigError` if one is broken. */
export function baselinesAround(folders: string[]): Baseline[] {
  const places = new Set([...new Set(folders)].flatMap((folder) => enclosingFolders(folder)));
  const files = [...places].map((folder) => join(folder, BASELINE_NAME)).filter(isFile);
  return files.map((file) => {
    const baseline = readBaseline(file);
    if (baseline instanceof ConfigError) throw baseline;
    return baseline;
  });
}

/** Every baseline above a file counts, so a package that gains a `headgate.json` of its own keeps its entries. */
export function baselineEntriesFor(file: string): BaselineEntry[] {
  return baselinesAround([dirname(resolve(file))]).flatMap((baseline) => baseline.entriesFor(file));
}
