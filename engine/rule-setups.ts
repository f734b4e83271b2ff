// Each rule's severity and options in one file, after its `/* eslint headgate/rule: ["warn", { … }] */` comments.
import { ConfigCommentParser } from "@eslint/plugin-kit";
import type { TSESTree } from "@typescript-eslint/utils";
import type { Rule } from "../eslint-plugin/report.js";
import { RULES } from "../eslint-plugin/rules/all-rules.js";
import { settingsFor } from "../eslint-plugin/run-rule.js";
import { CONFIG_KEYS, unmetBy } from "../project/config-schema.js";
import { isObject } from "../project/json-file.js";
import { DEFAULT_OPTIONS } from "../project/options.js";
import type { Code } from "../project/parse/parse.js";
import { UserError } from "../project/user-error.js";
import { INVALID_OPTIONS, SOURCE, type RuleOptions, type Source } from "./vocabulary.js";

type Severity = Rule["severity"] | "off";

export interface RuleSetup {
  rule: Rule;
  severity: Severity;
  options: RuleOptions;
}

/** A comment that names one of our rules, but cannot be followed. */
export interface CommentFault {
  comment: TSESTree.Comment;
  ruleId: string;
  message: string;
}

const SEVERITIES: Severity[] = ["off", "warn", "error"];

export function ruleSetups(code: Code, source: Source): { setups: RuleSetup[]; faults: CommentFault[] } {
  const comments = code.ast.comments.filter(({ type, value }) => type === "Block" && /^\s*eslint\s/.test(value));
  const faults: CommentFault[] = [];
  const setups = RULES.map((rule): RuleSetup => {
    const ruleId = `${SOURCE}/${rule.name}`;
    let chosen: Entry | undefined;
    for (const comment of comments) {
      const entry = entryFor(ruleId, comment);
      if (typeof entry === "string")
        faults.push({ comment, ruleId, message: `This comment is not followed: ${entry}` });
      // As in ESLint, the first comment holds, and its options replace the host's.
      else chosen ??= entry;
    }
    const { options } = settingsFor(source.path, { ...(chosen?.options ?? source.options), ...source.overrides });
    return { rule, severity: chosen?.severity ?? rule.severity, options };
  });
  return { setups, faults };
}

interface Entry {
  severity: Severity;
  options: Partial<RuleOptions> | undefined;
}

/** A string says what is wrong with the comment. */
function entryFor(ruleId: string, { value }: TSESTree.Comment): Entry | string | undefined {
  const parser = new ConfigCommentParser();
  const settings = parser.parseDirective(value)?.value;
  if (!settings?.includes(ruleId)) return undefined;
  const parsed = parser.parseJSONLikeConfig(settings);
  if (!parsed.ok) return "it is not a list of rules and their settings.";
  if (!Object.hasOwn(parsed.config, ruleId)) return undefined;

  const [level, options] = [parsed.config[ruleId]].flat() as unknown[];
  const severity = SEVERITIES.find((name, number) => level === name || level === number);
  if (!severity) return `the severity must be "off", "warn" or "error", not ${JSON.stringify(level)}.`;
  return (options !== undefined && faultIn(options)) || { severity, options: options as Entry["options"] };
}

function faultIn(options: unknown): string | undefined {
  if (!isObject(options)) return "the options must be an object.";
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(DEFAULT_OPTIONS, key)) return `there is no option ${JSON.stringify(key)}.`;
    const wanted = value !== undefined && unmetBy(value, CONFIG_KEYS[key]!);
    if (wanted) return `"${key}" must be ${wanted}, not ${JSON.stringify(value)}.`;
  }
  return undefined;
}

export function assertValid(options: Partial<RuleOptions>): void {
  const fault = faultIn(options);
  if (fault) throw new UserError(`${INVALID_OPTIONS} ${JSON.stringify(options)}: ${fault}`);
}
