// What the engine, and ESLint with typescript-eslint's parser, make of one text, in a form that can be compared.
import typescriptParser from "@typescript-eslint/parser";
import { Linter, type ESLint, type Rule } from "eslint";
import { check, fix } from "../../engine/engine.js";
import { applyEdits } from "../../engine/minimal-edits.js";
import type { Source } from "../../engine/vocabulary.js";
import plugin from "../../eslint-plugin/index.js";

export interface Outcome {
  findings: {
    ruleId: string | null;
    isError: boolean;
    place: string;
    message: string;
    /** The whole text after this fix alone. */
    fixed: string | undefined;
    suggestions: { title: string; fixed: string }[];
  }[];
  /** The text after all fixes. */
  output: string;
}

function placeOf({ line, column, endLine, endColumn }: Partial<Linter.LintMessage>): string {
  return `${line}:${column}-${endLine}:${endColumn}`;
}

/** Nothing, if the text does not parse. */
export function engineOutcome(source: Source): Outcome | undefined {
  const report = check(source);
  if (report.skipped?.reason === "unparsable") return undefined;
  const findings = report.findings.map(
    ({ ruleId, severity, message, fix, suggestions, line, column, endLine, endColumn }) => ({
      ruleId,
      isError: severity === "error",
      place: placeOf({ line, column, endLine, endColumn }),
      message,
      fixed: fix && applyEdits(source.text, fix),
      suggestions: suggestions.map(({ title, edits }) => ({ title, fixed: applyEdits(source.text, edits) })),
    }),
  );
  return { findings, output: fix(source).text };
}

export function eslintOutcome({ path, text, projectRoot, options }: Source): Outcome | undefined {
  const severities = Object.entries(plugin.configs.recommended.rules!);
  const config: Linter.Config = {
    files: ["**/*.*"],
    plugins: { headgate: plugin as unknown as ESLint.Plugin },
    languageOptions: { parser: typescriptParser, parserOptions: { tsconfigRootDir: projectRoot } },
    linterOptions: { reportUnusedDisableDirectives: "off" },
    rules: Object.fromEntries(severities.map(([ruleId, severity]) => [ruleId, [severity as Linter.Severity, options]])),
  };
  const configs = [{ ignores: ["!**/node_modules/"] }, config];
  const linter = new Linter({ cwd: projectRoot });
  const messages = linter.verify(text, configs, path);
  if (messages.some(({ fatal, message }) => fatal && message.startsWith("Parsing error"))) return undefined;

  // ESLint counts from after a byte-order mark.
  const mark = text.startsWith("\uFEFF") ? 1 : 0;
  const applying = ({ range, text: replacement }: Rule.Fix) =>
    text.slice(0, range[0] + mark) + replacement + text.slice(range[1] + mark);
  const findings = messages
    .filter(({ ruleId, messageId }) => messageId && ruleId?.startsWith("headgate/"))
    .map((message) => ({
      ruleId: message.ruleId,
      isError: message.severity === 2,
      place: placeOf(message),
      message: message.message,
      fixed: message.fix && applying(message.fix),
      suggestions: (message.suggestions ?? []).map(({ desc, fix }) => ({ title: desc, fixed: applying(fix) })),
    }));
  return {
    findings,
    output: findings.some(({ fixed }) => fixed) ? linter.verifyAndFix(text, configs, path).output : text,
  };
}
