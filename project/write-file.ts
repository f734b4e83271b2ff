import { accessSync, constants, lstatSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { noteWrite, unlessFailing } from "./disk.js";

/** The file is no longer what the caller read. */
export class ChangedError extends Error {
  constructor(readonly path: string) {
    super("it changed since it was read");
  }
}

/** The file is whole at every moment, old or new. `check` may throw, at the last moment before it is replaced. */
function writeWhole(path: string, content: string | Buffer, check: (temporary: string) => void): void {
  // The library takes a short write, as on a full disk, for a whole one. So its temporary file is filled here.
  const tmpfileCreated = (temporary: string) => {
    writeFileSync(temporary, content);
    check(temporary);
  };
  writeFileAtomic.sync(path, "", { tmpfileCreated });
  noteWrite();
}

function isWritable(path: string): boolean {
  // The superuser may write anything, but a file that nobody is meant to write is still left alone.
  if ((statSync(path).mode & 0o222) === 0) return false;
  return unlessFailing(() => accessSync(path, constants.W_OK) ?? true) ?? false;
}

/**
 * Replaces a file atomically, and keeps its mode, its owner and any symbolic link to it. Throws a `ChangedError`
 * unless it still holds `expected`, and an error that gives the cause if it cannot be written.
 */
export function replaceFile(path: string, content: string | Buffer, expected: Buffer): void {
  const assertUnchanged = () => {
    if (!unlessFailing(() => readFileSync(path))?.equals(expected)) throw new ChangedError(path);
  };
  assertUnchanged();
  if (!isWritable(path)) throw new Error("it is read-only");
  writeWhole(path, content, assertUnchanged);
}

/** Creates a file atomically, with its folders. Gives false, and writes nothing, if the name is taken. */
export function createFile(path: string, content: string | Buffer): boolean {
  const isTaken = () => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  mkdirSync(dirname(path), { recursive: true });
  if (isTaken()) return false;
  writeWhole(path, content, () => {
    if (isTaken()) throw new ChangedError(path);
  });
  return true;
}

export function removeFile(path: string): void {
  rmSync(path, { force: true });
  noteWrite();
}
