// The trees that were used last, so that a file is parsed once whether it is checked, called into, or both.
import { getHeapStatistics } from "node:v8";
import { MAX_CALLEE_BYTES } from "./current-text.js";
import { parse, type Parsed } from "./parse/parse.js";

/** A tree takes about fifty times the memory of its text, so this is a twentieth of the heap, or 150 MB. */
const MAX_CHARACTERS = Math.min(getHeapStatistics().heap_size_limit / 1000, 3_000_000);

interface Kept {
  text: string;
  parsed: Parsed;
}

/** By path, the longest unused first. */
const kept = new Map<string, Kept>();
let characters = 0;

/** Like `parse`, but the result is shared, and must not be changed. */
export function parseOnce(text: string, path: string): Parsed {
  const known = kept.get(path);
  if (known) drop(path);
  const parsed = known?.text === text ? known.parsed : parse(text, path);
  if (text.length <= MAX_CALLEE_BYTES) keep(path, { text, parsed });
  return parsed;
}

function keep(path: string, tree: Kept): void {
  for (const oldest of kept.keys()) {
    if (characters + tree.text.length <= MAX_CHARACTERS) break;
    drop(oldest);
  }
  kept.set(path, tree);
  characters += tree.text.length;
}

function drop(path: string): void {
  characters -= kept.get(path)!.text.length;
  kept.delete(path);
}
