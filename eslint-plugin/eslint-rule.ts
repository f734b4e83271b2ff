import path from "node:path";
import type { TSESLint } from "@typescript-eslint/utils";
import { baselineEntriesFor } from "../project/baseline.js";
import { ConfigError } from "../project/config.js";
import { OPTIONS_SCHEMA, type Options } from "../project/options.js";
import type { Report, Rule } from "./report.js";
import { spanOf, type Edit } from "../rewrite/draft.js";
import { FileUnderCheck, settingsFor, type Scope } from "./run-rule.js";

type Context = Readonly<TSESLint.RuleContext<string, [Partial<Options>?]>>;

export function asEslintRule(rule: Rule): TSESLint.RuleModule<string, [Partial<Options>?]> {
  return {
    meta: {
      type: "problem",
      docs: { description: rule.description },
      fixable: rule.isFixable ? "code" : undefined,
      hasSuggestions: true,
      schema: [OPTIONS_SCHEMA],
      // ESLint would merge defaults into the user's options, and they would then override headgate.json.
      defaultOptions: [{}],
      messages: { ...rule.messages, invalidConfig: "Not checked. {{fault}}" },
    },
    // A file with no site costs one text search: not even its options are read.
    create: (context) => (rule.mayReport(context.sourceCode.text) ? { "Program:exit": () => run(rule, context) } : {}),
  };
}

// By the tree, because oxlint has one `sourceCode` object for all files.
const files = new WeakMap<object, FileUnderCheck>();
const toldOfConfig = new WeakSet<object>();

function run(rule: Rule, context: Context): void {
  const { filename, cwd, languageOptions, sourceCode } = context;
  const { ast } = sourceCode;
  const settings = readSettings(context);
  if (!settings) return;

  const isOxlint = (languageOptions?.parser as { name?: string } | undefined)?.name === "oxlint";
  const project = { filename, cwd, sourceType: languageOptions?.sourceType, fixesInOnePass: isOxlint };
  const file =
    files.get(ast) ??
    new FileUnderCheck(sourceCode, project, isOxlint ? ["headgate"] : ["headgate", "oxlint"], settings.scope);
  files.set(ast, file);
  send(file.run(rule, settings.options), context);
}

/**
 * Nothing, for a file that is not to be checked. A broken headgate.json or baseline is a problem of the files below it:
 * an exception would also end the run for all others.
 */
function readSettings(context: Context): { options: Options; scope: Scope } | undefined {
  try {
    const file = path.resolve(context.cwd, context.filename);
    const { options, isIgnored } = settingsFor(file, context.options[0] ?? {});
    return isIgnored ? undefined : { options, scope: { baseline: baselineEntriesFor(file) } };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const { ast } = context.sourceCode;
    if (toldOfConfig.has(ast)) return undefined;
    toldOfConfig.add(ast);
    const start = { line: 1, column: 0 };
    context.report({ loc: { start, end: start }, messageId: "invalidConfig", data: { fault: error.message } });
    return undefined;
  }
}

/**
 * A fix that brings its import spans all the text from there to its site, and a formatter or a cache writes that out.
 * Past this many characters in a file, the other sites get their fix in the next pass, when the import is there.
 */
const MAX_FIX_TEXT = 100_000_000;

function send(reports: Report[], context: Context): void {
  let fixText = 0;
  for (const { node, messageId, data, fix, suggestions } of reports) {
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
