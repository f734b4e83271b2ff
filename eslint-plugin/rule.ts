import type { TSESLint } from "@typescript-eslint/utils";
import { RuleCreator } from "@typescript-eslint/utils/eslint-utils";
import { asSite } from "./analysis/fan-out/site.js";
import { lastName, type Call } from "./analysis/reading/expressions.js";
import { createSource } from "./analysis/reading/source.js";
import { judge } from "./analysis/verdict.js";
import { describe, MESSAGES, type MessageId } from "./messages/describe.js";
import { DEFAULT_OPTIONS, OPTIONS_SCHEMA, type Options } from "./options.js";
import { spanOf } from "./rewrite/draft.js";
import { planFixes } from "./rewrite/plan-fixes.js";

type Context = Readonly<TSESLint.RuleContext<MessageId, [Partial<Options>?]>>;

const analysingRule = RuleCreator.withoutDocs<[Partial<Options>?], MessageId>({
  meta: {
    type: "problem",
    docs: { description: "Limit how many tasks `Promise.all` runs at once over input that can be large" },
    fixable: "code",
    hasSuggestions: true,
    schema: [OPTIONS_SCHEMA],
    defaultOptions: [DEFAULT_OPTIONS],

    messages: MESSAGES,
  },
  create(context) {
    const calls: Call[] = [];
    return {
      CallExpression(call) {
        const name = lastName(call.callee);
        if (name === "all" || name === "allSettled") calls.push(call);
      },
      // Sites are planned together, because they share an import and may share a budget.
      "Program:exit"() {
        if (calls.length > 0) reportSites(calls, context);
      },
    };
  },
});

/** A file with no site costs one text search: not even its options are read. */
export const rule: typeof analysingRule = {
  ...analysingRule,
  create(context) {
    const { text } = context.sourceCode;
    return text.includes("Promise") && /\ball(?:Settled)?\b/.test(text) ? analysingRule.create(context) : {};
  },
};

/**
 * A fix that brings its import spans all the text from there to its site, and a formatter or a cache writes that out.
 * Past this many characters in a file, the other sites get their fix in the next pass, when the import is there.
 */
const MAX_FIX_TEXT = 100_000_000;

function reportSites(calls: Call[], context: Context): void {
  const { filename, cwd, languageOptions } = context;
  const source = createSource(context.sourceCode, { ...DEFAULT_OPTIONS, ...context.options[0] }, filename);
  const findings = calls
    .flatMap((call) => asSite(call, source) ?? [])
    .map((site) => judge(site, source))
    .filter((verdict) => verdict.kind === "unbounded");
  const fixesInOnePass = (languageOptions?.parser as { name?: string } | undefined)?.name === "oxlint";
  const plans = planFixes(findings, { filename, cwd, sourceType: languageOptions?.sourceType, fixesInOnePass }, source);
  let fixText = 0;
  for (const finding of findings) {
    const plan = plans.get(finding)!;
    const edits = plan.kind === "advice" || fixText > MAX_FIX_TEXT ? [] : plan.edits;
    if (plan.kind === "fix") fixText += spanOf(edits);
    const fix: TSESLint.ReportFixFunction = (fixer) =>
      edits.map(({ range, text }) => fixer.replaceTextRange(range, text));
    const { concurrency } = source.options;
    context.report({
      node: finding.site.call.callee,
      ...describe(finding, plan, source),
      fix: plan.kind === "fix" && edits.length > 0 ? fix : undefined,
      suggest:
        plan.kind === "suggestion" && edits.length > 0
          ? [{ messageId: "limitAnyway", data: { concurrency }, fix }]
          : [],
    });
  }
}
