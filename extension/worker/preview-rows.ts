import { diffArrays } from "diff";
import { applyEdits, singleEdit } from "../../engine/minimal-edits.js";
import type { Edit } from "../../engine/vocabulary.js";

const TOKEN = /[\p{ID_Continue}$]+|\S/gu;
const LIMITER = /^(?:headgateM|m)ap(?:Settled)?Limit\d*$/;
// A row shows its old code first, so more of it would push the new call out of sight.
const MAX_OLD_CHARACTERS = 70;
// The cost of a diff is quadratic in the tokens that changed. Past this many, a file is one row.
const MAX_CHANGED_TOKENS = 5000;

export interface Row extends Edit {
  /** The starts of the findings that this row stands for. */
  findings: number[];
}

/** What the preview shows of one file. `base` with every row applied is the fixed text. */
export interface FilePreview {
  base: string;
  rows: Row[];
}

type Span = [start: number, end: number];

interface Change {
  old: Span;
  new: Span;
  callsLimiter: boolean;
}

/** One row for each rewritten call. The rest of the fix (import, indentation, brackets) is in `base` already. */
export function previewOf(before: string, after: string, findings: { start: number; end: number }[]): FilePreview {
  const changes = changesBetween(before, after);
  const calls = new Map<Change, number[]>();
  for (const { start, end } of findings) {
    const call = callFor(end, changes, calls);
    if (!call)
      return { base: before, rows: [{ ...singleEdit(before, after), findings: findings.map((it) => it.start) }] };
    calls.set(call, [...(calls.get(call) ?? []), start]);
  }

  const reverts: Edit[] = [];
  const rows: Row[] = [];
  let [shift, nextFree] = [0, 0];
  for (const [index, call] of changes.entries()) {
    const starts = calls.get(call);
    if (!starts) continue;
    // Where a budget is declared first, the old call's name lies in an earlier change.
    const first = changes.slice(nextFree, index).find(({ old }) => old[1] > starts[0]!) ?? call;
    const last = endOfRow(changes, index);
    nextFree = changes.indexOf(last) + 1;
    const old = before.slice(first.old[0], last.old[1]);
    const text = after.slice(first.new[0], last.new[1]);
    const start = first.new[0] + shift;
    reverts.push({ start: first.new[0], end: last.new[1], text: old });
    rows.push({ start, end: start + old.length, text, findings: starts });
    shift += old.length - text.length;
  }
  return { base: applyEdits(after, reverts), rows };
}

/** The new call for the finding that ends at `end`. A loop's stands where the loop did, above the finding. */
function callFor(end: number, changes: Change[], taken: Map<Change, unknown>): Change | undefined {
  const calls = changes.filter(({ callsLimiter }) => callsLimiter);
  const isEarlier = ({ old }: Change) => old[0] <= end;
  const free = calls.filter((call) => !taken.has(call));
  return free.findLast(isEarlier) ?? free[0] ?? calls.findLast(isEarlier);
}

/** A row takes in the changes that follow, for as long as it stays short. */
function endOfRow(changes: Change[], index: number): Change {
  const limit = changes[index]!.old[0] + MAX_OLD_CHARACTERS;
  const next = changes.findIndex(({ old, callsLimiter }, at) => at > index && (callsLimiter || old[1] > limit));
  return changes.at(next < 0 ? -1 : next - 1)!;
}

/** Runs of differing tokens, so that other indentation is no change. */
function changesBetween(before: string, after: string): Change[] {
  const [olds, news] = [[...before.matchAll(TOKEN)], [...after.matchAll(TOKEN)]];
  const words = (tokens: RegExpExecArray[]) => tokens.map(([word]) => word);
  const parts = diffArrays(words(olds), words(news), { maxEditLength: MAX_CHANGED_TOKENS }) ?? [];

  const changes: Change[] = [];
  let [oldFrom, oldTo, newFrom, newTo] = [0, 0, 0, 0];
  for (const { added, removed, count } of [...parts, { added: false, removed: false, count: 0 }]) {
    if (added) newTo += count;
    else if (removed) oldTo += count;
    else {
      const callsLimiter = news.slice(newFrom, newTo).some((_, index) => isLimiterCall(news, newFrom + index));
      if (oldFrom < oldTo || newFrom < newTo)
        changes.push({ old: spanOf(olds, oldFrom, oldTo), new: spanOf(news, newFrom, newTo), callsLimiter });
      oldFrom = oldTo += count;
      newFrom = newTo += count;
    }
  }
  return changes;
}

function isLimiterCall(tokens: RegExpExecArray[], index: number): boolean {
  const word = (offset: number) => tokens[index + offset]?.[0] ?? "";
  return LIMITER.test(word(0)) && /^[(<]$/.test(word(1)) && word(-1) !== "function";
}

function spanOf(tokens: RegExpExecArray[], from: number, to: number): Span {
  const last = tokens[to - 1];
  const end = last ? last.index + last[0].length : 0;
  return [from < to ? tokens[from]!.index : end, end];
}
