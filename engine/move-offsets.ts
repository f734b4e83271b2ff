import { firstWhere } from "../project/parse/lines.js";
import type { Edit, Selection } from "./vocabulary.js";

/** For each offset in the current text that is followed, the one that it had in the original. */
export type Origins = Map<number, number>;

export const unmoved = (offsets: readonly number[]): Origins => new Map(offsets.map((offset) => [offset, offset]));

/** An offset inside a replaced stretch is dropped. */
export function movedBy(edits: Edit[], origins: Origins): Origins {
  const growth = [0];
  for (const { start, end, text } of edits) growth.push(growth.at(-1)! + text.length - (end - start));
  const moved: Origins = new Map();
  for (const [offset, origin] of origins) {
    const before = firstWhere(edits, ({ end }) => end > offset);
    if (offset < (edits[before]?.start ?? Infinity)) moved.set(offset + growth[before]!, origin);
  }
  return moved;
}

/** The same calls, in the text that the edits make. */
export function selectionAfter(edits: Edit[], { only, measured }: Selection): Selection {
  const move = (offsets?: readonly number[]) => offsets && [...movedBy(edits, unmoved(offsets)).keys()];
  return { only: move(only), measured: move(measured) };
}
