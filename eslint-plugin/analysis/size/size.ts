import type { Node } from "../reading/expressions.js";

/** An upper bound on a number of items. */
export type Size =
  | { kind: "known"; most: number }
  /** The author has set the number, and it is respected whatever it is. */
  | { kind: "chosen"; reason: "batch" | "pool" | "cpus" | "setting" }
  /** `origin` is the furthest expression to which the input could be followed. */
  | { kind: "unknown"; origin: Node; reason: "opaque" | "grown" | "reassigned" | "too-deep" };

export function known(most: number): Size {
  return { kind: "known", most: Math.max(0, most) };
}

export function unknown(origin: Node, reason: "opaque" | "grown" | "reassigned" | "too-deep" = "opaque"): Size {
  return { kind: "unknown", origin, reason };
}

export function tooDeep(origin: Node): Size {
  return unknown(origin, "too-deep");
}

function combine(sizes: Size[], start: number, operation: (left: number, right: number) => number): Size {
  let most = start;
  for (const size of sizes) if (size.kind === "known") most = operation(most, size.most);
  return sizes.find(({ kind }) => kind === "unknown") ?? sizes.find(({ kind }) => kind === "chosen") ?? known(most);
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
  let best = first;
  for (const size of others) {
    if (!size || size.kind === "unknown" || best.kind === "chosen") continue;
    if (size.kind === "chosen" || best.kind === "unknown" || size.most < best.most) best = size;
  }
  return best;
}

export function scaled(size: Size, scale: (most: number) => number): Size {
  return size.kind === "known" ? known(scale(size.most)) : size;
}
