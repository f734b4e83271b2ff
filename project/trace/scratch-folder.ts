import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unlessFailing } from "../disk.js";
import { causeOf, UserError } from "../user-error.js";

/** Lends a new, empty folder outside the project. */
export async function withScratchFolder<Value>(use: (folder: string) => Promise<Value>): Promise<Value> {
  let folder: string;
  try {
    folder = mkdtempSync(join(tmpdir(), "headgate-trace-"));
  } catch (error) {
    throw new UserError(`Could not make a folder for the trace (${causeOf(error)}). Set TMPDIR to one that works.`);
  }
  try {
    return await use(folder);
  } finally {
    unlessFailing(() => rmSync(folder, { recursive: true, force: true }));
  }
}
