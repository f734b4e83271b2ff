// Compares the baselines with what a run found, and writes them anew.
import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  BASELINE_NAME,
  BASELINE_VERSION,
  baselinesAround,
  fileKey,
  identityKey,
  sourceFileOf,
  type Baseline,
  type BaselineEntry,
  type CallIdentity,
} from "./baseline.js";
import { configFor } from "./config.js";
import { unlessFailing } from "./disk.js";
import { isWithin, portablePath } from "./paths.js";
import { projectRootOf } from "./project-root.js";
import { causeOf, UserError } from "./user-error.js";
import { createFile, replaceFile } from "./write-file.js";

/** For each file that was judged, some of its calls. */
export type CallsByFile = ReadonlyMap<string, CallIdentity[]>;

/** Where a source file's entries are written. */
function homeOf(file: string, cwd: string): string {
  const loose = isWithin(cwd, file) ? cwd : dirname(file);
  return join(configFor(file)?.folder ?? projectRootOf(file) ?? loose, BASELINE_NAME);
}

/** A file that we may not look at is not gone. */
const isMissing = (file: string): boolean =>
  unlessFailing(() => statSync(file, { throwIfNoEntry: false }) === undefined) ?? false;

const baselinesOver = (judged: CallsByFile, cwd: string): Baseline[] =>
  baselinesAround([cwd, ...[...judged.keys()].map((file) => dirname(file))]);

/** The entries of which a run can say nothing: their files are there, but were not judged. */
function outsideOf(judged: CallsByFile): (baseline: Baseline) => BaselineEntry[] {
  const keys = new Set([...judged.keys()].map((file) => fileKey(file)));
  return (baseline) =>
    baseline.entries.filter((entry) => {
      const file = sourceFileOf(entry, baseline.file);
      return !keys.has(fileKey(file)) && !isMissing(file);
    });
}

/** How many entries stand for no call any more, given the calls that `matched` one. */
export function countStale(matched: CallsByFile, cwd: string): number {
  const baselines = baselinesOver(matched, cwd);
  const entries = baselines.flatMap((baseline) => baseline.entries);
  return entries.length - baselines.flatMap(outsideOf(matched)).length - [...matched.values()].flat().length;
}

export interface WrittenBaseline {
  file: string;
  entries: number;
  isChanged: boolean;
}

/** Gives each judged file these entries and no others. Those of other files stay, unless the file is gone. */
export function writeBaselines(calls: CallsByFile, cwd: string): WrittenBaseline[] {
  const baselines = baselinesOver(calls, cwd);
  const outside = outsideOf(calls);
  const wanted = new Map(baselines.map((baseline) => [baseline.file, outside(baseline)]));
  for (const [file, identities] of calls) {
    if (identities.length === 0) continue;
    const home = homeOf(file, cwd);
    const old = new Map(baselines.flatMap((it) => it.entriesFor(file)).map((entry) => [identityKey(entry), entry]));
    const name = portablePath(dirname(home), file);
    if (!wanted.has(home)) wanted.set(home, []);
    // An entry that still holds is written as it was, with any note that somebody has added.
    for (const identity of identities) {
      wanted.get(home)!.push({ ...(old.get(identityKey(identity)) ?? { file: name, ...identity }), file: name });
    }
  }
  // A script that goes on to `git add` the file must find one.
  if (wanted.size === 0) wanted.set(homeOf([...calls.keys()][0] ?? join(cwd, "index.js"), cwd), []);

  return [...wanted].map(([file, entries]) => {
    const before = baselines.find((baseline) => baseline.file === file);
    const text = textOf(entries);
    const isChanged = !before || textOf(before.entries) !== text;
    if (isChanged) save(file, text, before !== undefined);
    return { file, entries: entries.length, isChanged };
  });
}

/** Sorted without regard to the locale, and laid out as Prettier would. With no counts, branches merge line by line. */
function textOf(entries: BaselineEntry[]): string {
  const keyOf = (entry: BaselineEntry) => [entry.file, entry.function, entry.text, entry.hash].join("\0");
  const calls = entries.toSorted(
    (left, right) => Number(keyOf(left) > keyOf(right)) - Number(keyOf(left) < keyOf(right)),
  );
  return `${JSON.stringify({ version: BASELINE_VERSION, calls }, null, 2)}\n`;
}

function save(file: string, text: string, isThere: boolean): void {
  try {
    const old = isThere ? readFileSync(file) : undefined;
    if (old) replaceFile(file, old.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text, old);
    else if (!createFile(file, text)) throw new Error("something that is not a file has that name");
  } catch (error) {
    throw new UserError(`Could not write ${file}: ${causeOf(error)}`);
  }
}
