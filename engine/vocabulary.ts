// What the engine and its two adapters say to one another. It loads neither the rule nor the parser.
import type { Options as RuleOptions } from "../eslint-plugin/options.js";

export { SOURCE_FILE } from "../project/paths.js";
export { RULE_ID, RULE_NAME } from "../eslint-plugin/rule-name.js";
export type { RuleOptions };

export const SOURCE = "headgate";

/** Larger files are generated or bundled, and would take the parser many seconds. */
export const MAX_CHARACTERS = 2 * 1024 * 1024;

export interface Source {
  /** Absolute. Its extension gives the language. */
  path: string;
  text: string;
  /** A folder that holds the file, and that a `runtime` path starts from. */
  projectRoot: string;
  options: Partial<RuleOptions>;
  /** Unlike `options`, these also win over a configuration comment in the file. */
  overrides?: Partial<RuleOptions>;
}

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** "limit" is the rule's automatic fix, and "review" is the rewrite that it held back. */
export type Rewrite = "limit" | "review";

export interface Finding {
  start: number;
  end: number;
  message: string;
  rewrite: Rewrite | undefined;
}

export interface Report {
  findings: Finding[];
  /** The options in force, after defaults and configuration comments. */
  options: RuleOptions;
}

/** `at` is the start of a finding. */
export type FixRequest = { kind: Rewrite | "ignore"; at: number } | { kind: "all" };

export const INVALID_OPTIONS = "Invalid options";
export const IGNORE_TITLE = "Ignore this line";
export const FIX_ALL_TITLE = "Limit every safe Promise.all in this file";

export function rewriteTitle(rewrite: Rewrite, limit: number | string): string {
  return `Limit to ${limit} at a time${rewrite === "review" ? " (needs review)" : ""}`;
}

export function isSafe({ rewrite }: Finding): boolean {
  return rewrite === "limit";
}

export function mayHaveFindings(text: string): boolean {
  return text.includes("Promise");
}

export function describeTooLarge(path: string): string {
  return `Skipped ${path}: it is larger than ${MAX_CHARACTERS / 1024 / 1024} MB.`;
}
