import path from "node:path";
import type { TSESLint } from "@typescript-eslint/utils";
import { createSource } from "./analysis/reading/source.js";
import { DEFAULT_OPTIONS, OPTIONS_SCHEMA, type Options } from "./options.js";
import type { Rule } from "./report.js";
import { spanOf, type Edit } from "./rewrite/draft.js";

type Context = Readonly<TSESLint.RuleContext<string, [Partial<Options>?]>>;

export function asEslintRule(rule: Rule): TSESLint.RuleModule<string, [Partial<Options>?]> {
  return {
    meta: {
      type: "problem",
      docs: { description: rule.description },
      fixable: rule.isFixable ? "code" : undefined,
      hasSuggestions: true,
      schema: [OPTIONS_SCHEMA],
      defaultOptions: [DEFAULT_OPTIONS],
      messages: rule.messages,
    },
    // A file with no site costs one text search: not even its options are read.
    create: (context) => (rule.mayReport(context.sourceCode.text) ? { "Program:exit": () => run(rule, context) } : {}),
  };
}

/**
 * A fix that brings its import spans all the text from there to its site, and a formatter or a cache writes that out.
 * Past this many characters in a file, the other sites get their fix in the next pass, when the import is there.
 */
const MAX_FIX_TEXT = 100_000_000;

function run(rule: Rule, context: Context): void {
  const { filename, cwd, languageOptions } = context;
  const options = { ...DEFAULT_OPTIONS, ...context.options[0] };
  const source = createSource(context.sourceCode, options, path.resolve(cwd, filename));
  const fixesInOnePass = (languageOptions?.parser as { name?: string } | undefined)?.name === "oxlint";
  const project = { filename, cwd, sourceType: languageOptions?.sourceType, fixesInOnePass };
  let fixText = 0;
  for (const { node, messageId, data, fix, suggestions } of rule.inspect(source, project)) {
    const hasRoom = fixText <= MAX_FIX_TEXT;
    if (hasRoom && fix) fixText += spanOf(fix);
    context.report({
      node,
      messageId,
      data,
      fix: hasRoom && fix ? applying(fix) : undefined,
      suggest: hasRoom ? suggestions.map(({ edits, ...message }) => ({ ...message, fix: applying(edits) })) : [],
    });
  }
}

function applying(edits: Edit[]): TSESLint.ReportFixFunction {
  return (fixer) => edits.map(({ range, text }) => fixer.replaceTextRange(range, text));
}
