import { readFileSync } from "node:fs";
import { applyPatch, structuredPatch } from "diff";
import { unlessFailing } from "../disk.js";
import { createFile, replaceFile } from "../write-file.js";

export type Undone = { path: string } & (
  | { outcome: "untouched" | "restored" }
  /** Someone else has edited the file. It has their edit, and none of ours. */
  | { outcome: "edit-kept" }
  /** It was left as it is, and may hold some of our edit. */
  | { outcome: "left"; backup: string }
);

/** Takes a trial edit out of a file, and keeps whatever anyone else has done to it since. */
export function undoTrial(path: string, original: Buffer, trials: Buffer[], backup: string): Undone {
  const present = unlessFailing(() => readFileSync(path));
  if (present?.equals(original)) return { path, outcome: "untouched" };
  if (trials.every((trial) => trial.equals(original))) return { path, outcome: "edit-kept" };

  const isOurs = trials.some((trial) => present?.equals(trial));
  const wanted = isOurs ? original : present && trials.map((trial) => without(trial, original, present)).find(Boolean);
  const isWritten = wanted && unlessFailing(() => (replaceFile(path, wanted, present!), true));
  if (isWritten) return { path, outcome: isOurs ? "restored" : "edit-kept" };
  createFile(backup, original);
  return { path, outcome: "left", backup };
}

/** `present` without the change from `original` to `trial`, if all the changed lines are still there. */
function without(trial: Buffer, original: Buffer, present: Buffer): Buffer | undefined {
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
  return undefined;
}
