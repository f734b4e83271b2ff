import type { Node } from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";

/** Where a list that grows with users' data is seen to come from. `files` is a directory or a glob. */
const DATA_SOURCES = ["files", "query", "body", "response"] as const;
export type DataSource = (typeof DATA_SOURCES)[number];

/** Why there is no bound. "data" is only a name that suggests users' data, such as `ids`. */
type Reason = DataSource | "opaque" | "data" | "grown" | "reassigned" | "too-deep";

/** An upper bound on a number of items. It is plain data. */
export type Size =
  | { kind: "known"; most: number }
  /** One of the batches into which the author has cut a list. It is respected whatever its length. */
  | { kind: "chosen" }
  /** Probably short. `likely` counts each such list as one item, and `most` is what is proven, if anything. */
  | { kind: "short"; origin: Location; likely: number; most: number; parameter?: SizeParameter }
  /**
   * `origin` is the furthest expression to which the input could be followed. A narrow source is the rows of one parent,
   * or a folder that ships with the program.
   */
  | { kind: "unknown"; origin?: Location; reason: Reason; parameter?: SizeParameter; isNarrow?: boolean };

/** The parameter that sets a size: it is the list if the size is unknown, and the limit of a page if it is short. */
interface SizeParameter {
  /** Where its function starts. */
  fn: number;
  position: number;
}

export const BATCH: Size = { kind: "chosen" };

export function known(most: number): Size {
  return { kind: "known", most: Math.max(0, most) };
}

export function short(origin: Node, source: Source): Size & { kind: "short" } {
  return { kind: "short", origin: locationOf(origin, source), likely: 1, most: Infinity };
}

export function unknown(origin: Node, source: Source, reason: Reason = "opaque"): Size & { kind: "unknown" } {
  return { kind: "unknown", origin: locationOf(origin, source), reason };
}

/** A bound that holds only if a guess is right. */
export function probably(size: Size, origin: Node, source: Source): Size {
  if (size.kind === "chosen") return short(origin, source);
  return size.kind === "known" ? { ...short(origin, source), likely: size.most } : size;
}

export const TOO_DEEP: Size = { kind: "unknown", reason: "too-deep" };

export function tooDeep(): Size {
  return TOO_DEEP;
}

/** Whether there is evidence that a list grows with users' data. */
export function growsWithData(size: Size): boolean {
  return size.kind === "unknown" && DATA_SOURCES.some((each) => each === size.reason);
}

/** Whether nothing at all is known. */
export function isOpaque(size: Size): boolean {
  return size.kind === "unknown" && ["opaque", "data", "too-deep"].includes(size.reason);
}

function weightOf(size: Size): number {
  if (size.kind === "unknown") return growsWithData(size) ? (size.isNarrow ? 5 : 6) : size.reason === "data" ? 4 : 3;
  return { known: 0, chosen: 1, short: 2 }[size.kind];
}

/** The size that says most about how large a list can get. */
export function worst(sizes: Size[]): Size | undefined {
  return sizes.reduce<Size | undefined>(
    (most, size) => (most && weightOf(most) >= weightOf(size) ? most : size),
    undefined,
  );
}

function combine(sizes: Size[], start: number, operation: (left: number, right: number) => number): Size {
  let [most, likely] = [start, start];
  for (const size of sizes) {
    if (size.kind !== "known" && size.kind !== "short") continue;
    most = operation(most, size.most);
    likely = operation(likely, size.kind === "short" ? size.likely : size.most);
  }
  const size = worst(sizes);
  if (!size || size.kind === "known") return known(most);
  if (size.kind === "chosen") return size;
  const isAlone = sizes.every((each) => each === size || (each.kind === "known" && each.most === 0));
  const parameter = isAlone ? size.parameter : undefined;
  return size.kind === "short" ? { ...size, most, likely, parameter } : { ...size, parameter };
}

export function sum(sizes: Size[]): Size {
  return combine(sizes, 0, (left, right) => left + right);
}

export function product(sizes: Size[]): Size {
  return combine(sizes, 1, (left, right) => (left && right ? left * right : 0));
}

/** The bound on a value that may be any one of these. */
export function largest(sizes: Size[]): Size {
  return combine(sizes, 0, Math.max);
}

/** The best of several bounds that all hold. */
export function tightest(first: Size, ...others: (Size | undefined)[]): Size {
  return others.reduce<Size>((best, size) => (size ? tighter(best, size) : best), first);
}

function tighter(first: Size, second: Size): Size {
  if (second.kind === "unknown" || first.kind === "chosen") return first;
  if (second.kind === "chosen" || first.kind === "unknown") return second;
  const most = Math.min(first.most, second.most);
  const guess = first.kind === "short" ? first : second;
  return guess.kind === "short" ? { ...guess, most, parameter: undefined } : known(most);
}

export function scaled(size: Size, scale: (most: number) => number): Size {
  if (size.kind === "short") return { ...size, most: scale(size.most) };
  return size.kind === "known" ? known(scale(size.most)) : size;
}
