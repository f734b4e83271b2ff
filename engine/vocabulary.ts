// What the engine and its hosts say to one another: plain data. It loads neither the rules nor the parser.
import type { UnresolvedImport } from "../analysis/summaries/meaning.js";
import type { Baselined, Explanation, Rating, Related } from "../eslint-plugin/report.js";
import type { CallIdentity } from "../project/baseline.js";
import type { ModuleSystem } from "../rewrite/module-system.js";
import type { Options as RuleOptions } from "../project/options.js";

export { SOURCE_FILE } from "../project/paths.js";
export { RULE_ID, RULE_NAME } from "../project/rule-name.js";
export type { Baselined, ModuleSystem, Related, RuleOptions };

export const SOURCE = "headgate";

/** Each call goes by an offset in its callee, such as the start of its finding. */
export interface Selection {
  /** No other call is reported or fixed. */
  only?: readonly number[];
  /** The calls that a trace measured wide. Such a call is high risk, whatever its list. */
  measured?: readonly number[];
}

export interface Source extends Selection {
  /** Absolute. Its extension gives the language. */
  path: string;
  /** With its byte-order mark, if it has one. All offsets count in this text. */
  text: string;
  /** The folder that a `runtime` path starts from. */
  projectRoot: string;
  /** Only those that the user gave to the host. They override headgate.json. */
  options: Partial<RuleOptions>;
  /** Unlike `options`, these also win over a configuration comment in the file. */
  overrides?: Partial<RuleOptions>;
  /** The calls in the baseline are reported and fixed like any other. */
  withoutBaseline?: boolean;
  /** Findings then have `unresolved`. */
  withUnresolved?: boolean;
  /** For a faster `check`: findings say what rewrite there is, but their edits may be left empty. */
  withoutEdits?: boolean;
  /** The host replaces the small copy that `runtime` names with a full one before it applies a fix. */
  growsCopy?: boolean;
}

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** "limit" is the rule's automatic fix, and "review" is a rewrite that it only suggests. */
export type Rewrite = "limit" | "review";

/** Lines and columns count from 1, as in ESLint's messages. */
export interface Place {
  start: number;
  end: number;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** A faulty configuration comment is a finding too. It has no rating and no call. */
export interface Finding extends Place, Partial<Rating> {
  /** The whole call, of which the finding underlines a part. */
  call?: Place;
  identity?: CallIdentity;
  ruleId: string;
  messageId: string;
  severity: "error" | "warn";
  /** Its first sentence is a headline of about 100 characters. */
  message: string;
  /** The sentence of the message that says best what to do. By default it is the last. */
  advice?: string;
  /** What the message advises beyond a limit. It still holds after the fix. */
  cures?: Pick<Explanation, "text" | "help">[];
  /** The project's own imports that hide a part of what the call runs. */
  unresolved?: UnresolvedImport[];
  /** A page of the docs, and its section: `held-back.md#listens`. */
  help: string;
  /** Their offsets start after a byte-order mark, and their columns count from 0. */
  related: Related[];
  rewrite: Rewrite | undefined;
  /** The automatic fix alone, with its import, in order. */
  fix: Edit[] | undefined;
  suggestions: { title: string; edits: Edit[] }[];
}

/** Why a file was not checked. The message is a clause, such as "it is marked as generated". */
export type Skipped =
  | { reason: "unparsable"; message: string; offset: number; line: number; column: number }
  | { reason: "too-large" | "ignored" | "ignore-comment" | "generated"; message: string };

export interface Report {
  /** In the order of the text. */
  findings: Finding[];
  /** The options in force, after defaults, headgate.json and configuration comments. */
  options: RuleOptions;
  skipped?: Skipped;
  /** It is given where the rules have run. */
  baselined?: Baselined;
  /** How the file loads modules. It is given where a finding has a rewrite. */
  moduleSystem?: ModuleSystem;
}

/** The findings are those that are left, with their places in the new text. */
export interface Fixed extends Report {
  text: string;
  /** The number of calls that were rewritten. */
  rewritten: number;
  /** The starts of their findings in the original text, in order. A call that only a later pass finds has none. */
  rewrittenStarts: number[];
  /** Those findings. */
  rewrittenFindings: Finding[];
  /** The source's selection, in the new text. */
  selection: Selection;
}

/** `at` and `only` are the starts of findings. `index` chooses among a finding's suggestions. */
export type FixRequest =
  | { kind: Rewrite; at: number; ruleId?: string; index?: number }
  | { kind: "ignore" | "ignore-file"; at: number; reason?: string }
  | { kind: "all"; only?: readonly number[] };

export const INVALID_OPTIONS = "Invalid options";
