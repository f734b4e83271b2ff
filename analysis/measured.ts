// A trace outranks the analysis: a call that a run saw wide is reported, whatever its list looks like.
import type { Node } from "./syntax/expressions.js";
import type { Source } from "./syntax/source.js";

const offsetsBySource = new WeakMap<Source, readonly number[]>();

/** Each offset lies in the callee of a call that was measured wide. */
export function markMeasured(offsets: readonly number[], source: Source): void {
  offsetsBySource.set(source, offsets);
}

export function isMeasured({ range: [start, end] }: Node, source: Source): boolean {
  return offsetsBySource.get(source)?.some((offset) => start <= offset && offset < end) ?? false;
}
