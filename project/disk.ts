// Questions to the disk that never throw, and a memory for answers that notices when they are out of date.
import { readdirSync, readFileSync, realpathSync, statSync, type Dirent, type Stats } from "node:fs";
import { decode } from "./encoding.js";

// Timestamps are coarse, so a file written this recently could change again and keep its stamp.
const UNSETTLED_MS = 20;
const MAX_REMEMBERED = 10_000;
// The list of a large monorepo's packages rests on thousands of paths: too many to look at for each import.
const MANY_PATHS = 200;
const RECHECK_MANY_MS = 2000;

/** The version of each path that an answer was worked out from. */
type Evidence = Map<string, string | undefined>;

/** Empty, where there is nothing at the path. */
interface Seen {
  isFile?: boolean;
  isFolder?: boolean;
  size?: number;
  version?: string;
}

const NOTHING: Seen = {};

let evidence: Evidence | undefined;
let seenWhileStill: Map<string, Seen> | undefined;
/** Counts the calls of `holdingStill`, and our own writes within them. */
let stretch = 0;
let unsettledCount = 0;

export function unlessFailing<Value>(ask: () => Value): Value | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

function stamp({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  const isUnsettled = Math.abs(Date.now() - ctimeMs) < UNSETTLED_MS;
  return `${ino}:${size}:${mtimeMs}:${ctimeMs}:${isUnsettled ? ++unsettledCount : 0}`;
}

function look(path: string): Seen {
  let seen = seenWhileStill?.get(path);
  if (!seen) {
    const stats = unlessFailing(() => statSync(path, { throwIfNoEntry: false }));
    seen = stats
      ? { isFile: stats.isFile(), isFolder: stats.isDirectory(), size: stats.size, version: stamp(stats) }
      : NOTHING;
    seenWhileStill?.set(path, seen);
  }
  evidence?.set(path, seen.version);
  return seen;
}

/** Differs whenever the file does. Nothing, if there is no such file. */
export const versionOf = (path: string): string | undefined => look(path).version;
export const exists = (path: string): boolean => look(path) !== NOTHING;
export const isFile = (path: string): boolean => look(path).isFile ?? false;
export const isFolder = (path: string): boolean => look(path).isFolder ?? false;

/** With symbolic links followed. A path that leads nowhere stays as it is. */
export const realPath = (path: string): string => unlessFailing(() => realpathSync(path)) ?? path;

export function entriesIn(folder: string): Dirent[] {
  return (isFolder(folder) && unlessFailing(() => readdirSync(folder, { withFileTypes: true }))) || [];
}

export const namesIn = (folder: string): string[] => entriesIn(folder).map(({ name }) => name);

/** The file's text without its byte-order mark, unless it cannot be read or has more bytes than allowed. */
export function readText(path: string, maxBytes = Infinity): string | undefined {
  const { isFile, size = 0 } = look(path);
  if (!isFile || size > maxBytes) return undefined;
  const decoded = unlessFailing(() => decode(readFileSync(path)));
  return decoded?.kind === "text" ? decoded.text.replace(/^\uFEFF/, "") : undefined;
}

interface Answer<Value> {
  value: Value;
  restsOn: Evidence;
  checkedAt: number;
  /** The last stretch of `holdingStill` in which it was seen to hold. */
  heldIn: number;
}

function stillHolds(answer: Answer<unknown>): boolean {
  // An answer that is being worked out must still learn what this one rests on.
  if (!evidence && seenWhileStill && answer.heldIn === stretch) return true;
  const now = performance.now();
  if (answer.restsOn.size > MANY_PATHS && now - answer.checkedAt < RECHECK_MANY_MS) return true;
  answer.checkedAt = now;
  for (const [path, version] of answer.restsOn) if (versionOf(path) !== version) return false;
  answer.heldIn = stretch;
  return true;
}

/** Keeps each answer of `work` until a path that it asked this module about, however indirectly, changes. */
export function remembered<Value>(work: (key: string) => Value): (key: string) => Value {
  const memory = new Map<string, Answer<Value>>();
  return (key) => {
    const known = memory.get(key);
    if (known && stillHolds(known)) return known.value;
    const [outer, started] = [evidence, stretch];
    const restsOn: Evidence = (evidence = new Map());
    try {
      const value = work(key);
      if (memory.size >= MAX_REMEMBERED) memory.clear();
      memory.set(key, { value, restsOn, checkedAt: performance.now(), heldIn: started });
      return value;
    } finally {
      evidence = outer;
      restsOn.forEach((version, path) => outer?.set(path, version));
    }
  };
}

/** Runs synchronous `work` as if nobody else changed the disk meanwhile, so that each path is looked at once. */
export function holdingStill<Value>(work: () => Value): Value {
  if (seenWhileStill) return work();
  seenWhileStill = new Map();
  stretch++;
  try {
    return work();
  } finally {
    seenWhileStill = undefined;
  }
}

/** Stays the same for as long as the disk is taken to be unchanged. Nothing, outside `holdingStill`. */
export const currentStretch = (): number | undefined => (seenWhileStill ? stretch : undefined);

/** A write of our own shows even inside `holdingStill`. */
export function noteWrite(): void {
  seenWhileStill &&= new Map();
  stretch++;
}
