import {
  accessSync,
  chownSync,
  constants,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { noteWrite, realPath, unlessFailing } from "./disk.js";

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

const succeeds = (act: () => void): boolean => unlessFailing(() => act() ?? true) ?? false;

function assertWritable(path: string): void {
  const mayWrite = (location: string) => succeeds(() => accessSync(location, constants.W_OK));
  // The superuser may write anything, but a file that nobody is meant to write is still left alone.
  if ((statSync(path).mode & 0o222) === 0 || !mayWrite(path)) throw new Error("it is read-only");
  if (!mayWrite(dirname(realPath(path)))) throw new Error("its folder is read-only");
}

/** The library gives up on the owner in silence. */
function assertOwnerCanStay(path: string, temporary: string): void {
  const { uid, gid } = statSync(path);
  if (statSync(temporary).uid === uid || succeeds(() => chownSync(temporary, uid, gid))) return;
  throw new Error("it belongs to another user, and replacing it would change that");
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
  assertWritable(path);
  writeWhole(path, content, (temporary) => {
    assertOwnerCanStay(path, temporary);
    assertUnchanged();
  });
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
