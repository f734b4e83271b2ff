import type { TSESTree } from "@typescript-eslint/utils";
import type { Source } from "../analysis/syntax/source.js";
import { identityOf } from "../eslint-plugin/call-identity.js";
import type { Report, Rule } from "../eslint-plugin/report.js";
import type { Edit as RuleEdit } from "../rewrite/draft.js";
import type { Code } from "../project/parse/parse.js";
import type { CommentFault } from "./rule-setups.js";
import { unresolvedAt } from "./unresolved.js";
import { SOURCE, type Edit, type Finding, type Place } from "./vocabulary.js";

/** Turns what a rule says into plain data, with offsets that count a byte-order mark. */
export function findingMaker(code: Code, withUnresolved = false) {
  const mark = code.hasBOM ? 1 : 0;
  // Reports that share a fix go on sharing it, which is how a pass knows how many calls one fix rewrites.
  const converted = new Map<RuleEdit[], Edit[]>();

  function inOrder(edits: RuleEdit[]): Edit[] {
    if (!converted.has(edits)) {
      const shifted = edits.map(({ range, text }) => ({ start: range[0] + mark, end: range[1] + mark, text }));
      converted.set(
        edits,
        shifted.sort((left, right) => left.start - right.start || left.end - right.end),
      );
    }
    return converted.get(edits)!;
  }

  function placeOf({ range, loc: { start, end } }: TSESTree.Node | TSESTree.Comment): Place {
    return {
      start: range[0] + mark,
      end: range[1] + mark,
      line: start.line,
      column: start.column + 1,
      endLine: end.line,
      endColumn: end.column + 1,
    };
  }

  return {
    fromReport(report: Report, rule: Rule, severity: Finding["severity"], source: Source): Finding {
      const { node, call, risk, resource, limit, messageId, help, related, fix, suggestions } = report;
      const suggested = suggestions.length > 0 ? "review" : undefined;
      return {
        ruleId: `${SOURCE}/${rule.name}`,
        messageId,
        severity,
        ...placeOf(node),
        call: placeOf(call),
        identity: identityOf(call, source),
        risk,
        resource,
        limit,
        message: wordsOf(report, rule),
        advice: report.advice,
        cures: report.cures?.map(({ text, help }) => ({ text, help })),
        unresolved: withUnresolved ? unresolvedAt(call, rule, source) : undefined,
        help,
        related,
        rewrite: fix ? "limit" : suggested,
        fix: fix && inOrder(fix),
        suggestions: suggestions.map((each) => ({ title: wordsOf(each, rule), edits: inOrder(each.edits) })),
      };
    },

    fromFault: ({ comment, ruleId, message }: CommentFault): Finding => ({
      ruleId,
      messageId: "invalidComment",
      severity: "error",
      ...placeOf(comment),
      message,
      help: "setups.md#comments",
      related: [],
      rewrite: undefined,
      fix: undefined,
      suggestions: [],
    }),
  };
}

function wordsOf({ messageId, data }: Pick<Report, "messageId" | "data">, rule: Rule): string {
  return rule.messages[messageId]!.replace(/\{\{\s*(\w+)\s*\}\}/g, (whole, name: string) => data[name] ?? whole);
}
