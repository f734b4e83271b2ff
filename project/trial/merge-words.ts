// Takes a trial out of a line that the user has edited too.
import { diffArrays } from "diff";
import { isObject } from "../json-file.js";
import { parse } from "../parse/parse.js";

/** Two texts that have little in common could take minutes to compare. */
const MAX_COMPARISON_MS = 3000;

interface Change {
  start: number;
  end: number;
  text: string;
}

/** A stretch that matches between two texts, by its starts and its length. */
type Match = [from: number, to: number, length: number];

/** Too long a comparison matches nothing. */
function matchesOf(pattern: RegExp, from: string, to: string): Match[] {
  const [old, fresh] = [Array.from(from.matchAll(pattern)), Array.from(to.matchAll(pattern))];
  const comparator = (one: RegExpExecArray, other: RegExpExecArray): boolean => one[0] === other[0];
  let index = 0;
  return (diffArrays(old, fresh, { comparator, timeout: MAX_COMPARISON_MS }) ?? []).flatMap(
    ({ value, added, removed }) => {
      const first = index;
      if (!added) index += value.length;
      return added || removed
        ? []
        : value.map((each, at): Match => [old[first + at]!.index, each.index, each[0].length]);
    },
  );
}

/** Words are matched before signs, or the many brackets of a probe would outvote the call's own words. */
function changesBetween(from: string, to: string, offset = 0, patterns = [/\w+/g, /[^]/g]): Change[] {
  const [pattern, ...finer] = patterns;
  if (from === to) return [];
  if (!pattern) return [{ start: offset, end: offset + from.length, text: to }];
  let [fromDone, toDone] = [0, 0];
  const ends: Match = [from.length, to.length, 0];
  return [...matchesOf(pattern, from, to), ends].flatMap(([fromAt, toAt, length]) => {
    const changes = changesBetween(from.slice(fromDone, fromAt), to.slice(toDone, toAt), offset + fromDone, finer);
    [fromDone, toDone] = [fromAt + length, toAt + length];
    return changes;
  });
}

/** The old and the new text of each smallest node in which two trees differ. */
function differingNodes(from: string, to: string, path: string): string[] | undefined {
  const [before, after] = [from, to].map((text) => parse(text, path).code);
  if (!before || !after) return undefined;
  // The fix may have indented the lines.
  const textOf = (node: Record<string, unknown>, text: string) =>
    text.slice(...(node.range as [number, number])).replace(/\n\s+/g, "\n");
  /** Nothing, where the difference is that of the node above. */
  const compare = (one: unknown, other: unknown): string[] | undefined => {
    if (Array.isArray(one) && Array.isArray(other)) {
      const found = one.map((each, index) => compare(each, other[index]));
      return one.length === other.length && !found.includes(undefined) ? (found.flat() as string[]) : undefined;
    }
    if (!isObject(one) || !isObject(other)) return one === other ? [] : undefined;
    const keys = Object.keys(one).filter((key) => !/^(?:parent|range|loc|start|end|extra|comments|tokens)$/.test(key));
    const inside = compare(...([one, other].map((node) => keys.map((key) => node[key])) as [unknown, unknown]));
    return inside ?? (one.range && other.range ? [textOf(one, before.text), textOf(other, after.text)] : undefined);
  };
  return compare(before.ast, after.ast);
}

/** `edited` without the change from `original` to `trial`. Nothing, unless the user's edit provably means the same there. */
export function mergeWords(original: string, trial: string, edited: string, path: string): string | undefined {
  const changes = [original, edited].flatMap((text) => changesBetween(trial, text));
  let [merged, done] = ["", 0];
  for (const { start, end, text } of changes.sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < done) return undefined;
    merged += trial.slice(done, start) + text;
    done = end;
  }
  merged += trial.slice(done);
  // `a || b` is one argument in `mapLimit(a || b, …)`, and falls apart in `a || b.map(…)`.
  const [made, kept] = [differingNodes(trial, edited, path), differingNodes(original, merged, path)];
  return made && JSON.stringify(made) === JSON.stringify(kept) ? merged : undefined;
}
