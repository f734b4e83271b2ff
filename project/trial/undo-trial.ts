import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { applyPatch, structuredPatch } from "diff";
import { unlessFailing } from "../disk.js";
import { createFile, replaceFile } from "../write-file.js";
import { mergeWords } from "./merge-words.js";
import { holdsTrial } from "./trial-mark.js";

export type Undone = { path: string } & (
  | { outcome: "untouched" | "restored" }
  /** Someone else has edited the file. It has their edit, and none of ours. */
  | { outcome: "edit-kept" }
  /** It was left as it is, and may hold some of our edit. It does for certain where it `isMarked`. */
  | { outcome: "left"; backup: string; isMarked: boolean }
);

/** Takes a trial edit out of a file, and keeps whatever anyone else has done to it since. */
export function undoTrial(path: string, original: Buffer, trials: Buffer[], backup: string): Undone {
  const present = unlessFailing(() => readFileSync(path));
  if (present?.equals(original)) return { path, outcome: "untouched" };
  if (trials.every((trial) => trial.equals(original))) return { path, outcome: "edit-kept" };

  const isOurs = trials.some((trial) => present?.equals(trial));
  // The user may have copied one of the trial's lines.
  const isClean = (merged: Buffer | undefined) => merged && (!isMarked(merged) || isMarked(original));
  const wanted = isOurs
    ? original
    : present && trials.map((trial) => without(trial, original, present, path)).find(isClean);
  const isWritten = wanted && unlessFailing(() => (replaceFile(path, wanted, present!), true));
  if (isWritten) return { path, outcome: isOurs ? "restored" : "edit-kept" };
  createFile(backup, original);
  return { path, outcome: "left", backup, isMarked: isMarked(present) };
}

/** Dropping the zeros reads ASCII out of UTF-16 too. */
export const isMarked = (bytes: Buffer | undefined): boolean =>
  !!bytes && holdsTrial(bytes.toString("latin1").replaceAll("\0", ""));

/** `present` without the change from `original` to `trial`, if the two edits can be told apart. */
function without(trial: Buffer, original: Buffer, present: Buffer, path: string): Buffer | undefined {
  if (trial.equals(original)) return undefined;
  // Latin-1 keeps every byte, whatever the encoding.
  const [from, to, edited] = [trial, original, present].map((bytes) => bytes.toString("latin1"));
  for (const context of [2, 0]) {
    const patch = structuredPatch("", "", from!, to!, "", "", { context });
    // With no context, a hunk that only puts lines back would fit anywhere.
    const isAnchored = patch.hunks.every(({ oldLines }) => oldLines > 0);
    const merged = isAnchored && applyPatch(edited!, patch, { autoConvertLineEndings: false });
    if (merged !== false) return Buffer.from(merged, "latin1");
  }
  const merged = [original, present].every((bytes) => isUtf8(bytes))
    ? mergeWords(String(original), String(trial), String(present), path)
    : undefined;
  return merged === undefined ? undefined : Buffer.from(merged);
}
