// What both editors offer for a finding, and up to which size.
import type { Finding, FixRequest, Rewrite } from "../engine/vocabulary.js";

/** An editor checks at each keystroke, so it stops at this size. Larger files are generated or bundled. */
export const MAX_CHARACTERS = 2 * 1024 * 1024;
export const TOO_LARGE = `it is larger than ${MAX_CHARACTERS / 1024 / 1024} MB`;

export const FIX_ALL_TITLE = "Limit every safe Promise.all in this file";
/** Stands in an ignore comment, for the user to type over. */
export const REASON = "reason";
export const IGNORES = [
  { kind: "ignore", title: "Ignore this line (Headgate)" },
  { kind: "ignore-file", title: "Ignore this file (Headgate)" },
] as const;

export interface RewriteOffer {
  title: string;
  request: Extract<FixRequest, { kind: Rewrite }>;
  /** Some suggestions only add an option to another library's call. */
  usesLimiter: boolean;
}

export function isSafe({ rewrite }: Finding): boolean {
  return rewrite === "limit";
}

/** What the user should look at first. A faulty configuration comment has no risk, and counts too. */
export function isPressing({ risk = "high" }: Finding): boolean {
  return risk === "high";
}

export function rewritesFor({ start: at, ruleId, fix, suggestions, limit }: Finding): RewriteOffer[] {
  const reviews = suggestions.map(({ title, edits }, index): RewriteOffer => ({
    title,
    request: { kind: "review", at, ruleId, index },
    // A check `withoutEdits` leaves out only those that write `mapLimit`.
    usesLimiter: edits.length === 0 || edits.some(({ text }) => /map(?:Settled)?Limit|createLimiter/i.test(text)),
  }));
  if (!fix) return reviews;
  return [
    { title: `Limit to ${limit} at a time`, request: { kind: "limit", at, ruleId }, usesLimiter: true },
    ...reviews,
  ];
}

/** An editor shows a diagnostic as plain text, so its code goes in quotes, as in TypeScript's own messages. */
export function withoutBackticks(message: string): string {
  return message.replace(/`([^`]+)`/g, "'$1'");
}

const REPEATING_CALL = /\b(?:map|flatMap|forEach|from)\s*[(<]/;
const START_OF_BODY = /(?:=>\s*|\bfunction\b[^{]*)\{/;

/** Where the fixes are offered: the call, up to the brace that opens its callback's body. */
export function headOf(finding: Finding, text: string): { start: number; end: number } {
  const { start, end } = finding.call ?? finding;
  const from = start + Math.max(0, text.slice(start, end).search(REPEATING_CALL));
  const body = START_OF_BODY.exec(text.slice(from, end));
  return { start, end: Math.max(finding.end, body ? from + body.index + body[0].length : end) };
}
