// From a frame of a trace to a place in the source as it is on disk now.
import { statSync } from "node:fs";
import { isFile, realPath, unlessFailing } from "../disk.js";
import { dependencyOf } from "./dependency.js";
import { isBuilt, originalOf } from "./original-frame.js";
import type { Frame, Header } from "./records.js";
import { relocate } from "./relocate.js";
import { hasText } from "./same-text.js";

/** A copy of a project gives a source and its map nearly the same time, in either order. */
const COPYING_MS = 100;

export interface SourcePlace {
  file: string;
  line: number;
  column: number;
  /** Only at a `current` place can the line be trusted. `built` is output whose source map leads nowhere. */
  state: "current" | "changed" | "missing" | "built";
}

const modifiedAt = (file: string): number => unlessFailing(() => statSync(file).mtimeMs) ?? Infinity;

/** `checkout` is the folder to look in, for a trace that may have been made somewhere else. */
export function sourcePlaceOf(frame: Frame, { cwd, started }: Header, checkout?: string): SourcePlace {
  const running = placeOf({ ...frame, file: checkout ? relocate(frame, cwd, checkout) : frame.file }, started);
  // In a dependency, the file to patch is the one that runs.
  if (running.state !== "current" || dependencyOf(running.file)) return running;

  const original = originalOf(running);
  if (original) {
    const { frame: source, mapFile } = original;
    const file = isFile(source.file) ? source.file : relocate(source, cwd, checkout ?? process.cwd());
    const place = placeOf({ ...source, file }, modifiedAt(mapFile) + COPYING_MS);
    if (place.state !== "missing") return place;
  }
  return isBuilt(running.file) ? { ...running, state: "built" } : running;
}

/** Without a hash, the file must not have been written after `knownAt`. */
function placeOf({ file, line, column, hash }: Frame, knownAt: number): SourcePlace {
  if (!isFile(file)) return { file, line, column, state: "missing" };
  const isSame = hash ? hasText(file, hash) : modifiedAt(file) <= knownAt;
  return { file: realPath(file), line, column, state: isSame ? "current" : "changed" };
}
