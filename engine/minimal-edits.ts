import { diffLines } from "diff";
import type { Edit } from "./vocabulary.js";

// The cost of a diff is quadratic in the lines that changed. Past this many, one edit covers them all.
const MAX_CHANGED_LINES = 2500;

/** Small edits leave the cursor, folds and breakpoints where they were; ESLint's reach from the import to the site. */
export function minimalEdits(before: string, after: string): Edit[] {
  if (before === after) return [];
  const changes = diffLines(before, after, { maxEditLength: MAX_CHANGED_LINES });
  if (!changes) return [singleEdit(before, after)];

  const hunks: Edit[] = [];
  let offset = 0;
  for (const { added, removed, value } of changes) {
    const end = added ? offset : offset + value.length;
    if (added || removed) {
      if (hunks.at(-1)?.end !== offset) hunks.push({ start: offset, end, text: "" });
      const hunk = hunks.at(-1)!;
      hunk.end = end;
      if (added) hunk.text += value;
    }
    offset = end;
  }
  return hunks.map(({ start, end, text }) => {
    const edit = singleEdit(before.slice(start, end), text);
    return { start: start + edit.start, end: start + edit.end, text: edit.text };
  });
}

/** The one edit that spans every difference. */
export function singleEdit(before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  if (splitsPair(before, head) || splitsPair(after, head)) head--;

  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (tail > 0 && (splitsPair(before, before.length - tail) || splitsPair(after, after.length - tail))) tail--;

  return { start: head, end: before.length - tail, text: after.slice(head, after.length - tail) };
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? 0, edit.start) + edit.text);
  return pieces.join("") + text.slice(edits.at(-1)?.end ?? 0);
}

// An editor has no position inside a CRLF or a surrogate pair.
function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])$/.test(text.slice(offset - 1, offset + 1));
}
