// What both editors offer for a finding, and up to which size.
import type { Edit, Finding, FixRequest, Rewrite } from "../engine/vocabulary.js";

/** An editor checks at each keystroke, so it stops at this size. Larger files are generated or bundled. */
export const MAX_CHARACTERS = 2 * 1024 * 1024;
export const TOO_LARGE = `it is larger than ${MAX_CHARACTERS / 1024 / 1024} MB`;

export const FIX_ALL_TITLE = "Limit every safe Promise.all in this file";
/** Stands in an ignore comment, for the user to type over. */
export const REASON = "reason";
export const IGNORES = [
  { kind: "ignore", title: "Ignore this line" },
  { kind: "ignore-file", title: "Ignore this file" },
] as const;

export interface RewriteOffer {
  title: string;
  request: Extract<FixRequest, { kind: Rewrite }>;
  /** Some suggestions only add an option to another library's call, and some need more than a copy holds. */
  imports: "nothing" | "limiter" | "package";
}

export function isSafe({ rewrite }: Finding): boolean {
  return rewrite === "limit";
}

export function rewritesFor({ start: at, ruleId, fix, suggestions, limit }: Finding): RewriteOffer[] {
  if (fix)
    return [{ title: `Limit to ${limit} at a time`, request: { kind: "limit", at, ruleId }, imports: "limiter" }];
  return suggestions.map(({ title, edits }, index) => ({
    title,
    request: { kind: "review", at, ruleId, index },
    imports: importsOf(edits),
  }));
}

function importsOf(edits: Edit[]): RewriteOffer["imports"] {
  const code = edits.map(({ text }) => text).join();
  if (/createLimiter/i.test(code)) return "package";
  // A check `withoutEdits` leaves out only those that write `mapLimit`.
  return edits.length === 0 || /map(?:Settled)?Limit/i.test(code) ? "limiter" : "nothing";
}
