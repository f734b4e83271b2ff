import { parseForESLint } from "@typescript-eslint/parser";
import type { Linter as LinterTypes, Rule, SourceCode } from "eslint";
import { Linter } from "eslint/universal";
import type ts from "typescript";
import { DEFAULT_OPTIONS } from "../eslint-plugin/options.js";
import plugin from "../eslint-plugin/index.js";
import { INVALID_OPTIONS, RULE_ID, RULE_NAME, SOURCE, type RuleOptions, type Source } from "./vocabulary.js";

/** Gives a program in which the file has this text. */
export type ProgramFor = (text: string) => ts.Program;

export interface LintResult {
  messages: LinterTypes.LintMessage[];
  /** Absent where the file does not parse. */
  sourceCode: SourceCode | undefined;
  options: RuleOptions;
}

/** Runs the rule in ESLint's own `Linter`, so that directive comments mean just what they mean to ESLint. */
export function lint(source: Source, programFor?: ProgramFor): LintResult {
  const { linter, config, optionsInForce } = setUp(source, programFor);
  const messages = explainingOptions(source, () => linter.verify(source.text, config, source.path)).filter(isReport);
  return { messages, sourceCode: linter.getSourceCode() ?? undefined, options: optionsInForce() };
}

/** The text that `eslint --fix` would write. */
export function fixedText(source: Source, programFor?: ProgramFor): string {
  const { linter, config } = setUp(source, programFor);
  const { output, messages } = linter.verifyAndFix(source.text, config, source.path);
  const parses = linter.getSourceCode() !== null;
  if (!parses && output !== source.text) {
    throw new Error(`The fixed text would not parse, so nothing was changed: ${messages[0]?.message}`);
  }
  return output;
}

// ESLint also complains of comments that it cannot follow, such as those that name other plugins' rules.
function isReport(message: LinterTypes.LintMessage): boolean {
  return message.ruleId === RULE_ID && message.messageId !== undefined;
}

// ESLint's message speaks of a configuration file that the user never wrote.
function explainingOptions<Result>(source: Source, run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    const fault = error instanceof Error && error.message.split(`Key "${RULE_ID}":`)[1];
    if (!fault) throw error;
    throw new Error(`${INVALID_OPTIONS} ${JSON.stringify(source.options)}: ${fault.trim()}`, { cause: error });
  }
}

function setUp(source: Source, programFor: ProgramFor | undefined) {
  let options: RuleOptions = { ...DEFAULT_OPTIONS, ...source.options, ...source.overrides };
  const original = plugin.rules[RULE_NAME] as unknown as Rule.RuleModule;
  const withOverrides: Rule.RuleModule = {
    meta: original.meta,
    create(context) {
      options = { ...DEFAULT_OPTIONS, ...context.options[0], ...source.overrides };
      return original.create(Object.create(context, { options: { value: [options] } }));
    },
  };
  const config: LinterTypes.Config = {
    files: ["**/*.*"],
    plugins: { [SOURCE]: { rules: { [RULE_NAME]: withOverrides } } },
    languageOptions: { parser: createParser(source, programFor) },
    linterOptions: { reportUnusedDisableDirectives: "off" },
    rules: { [RULE_ID]: ["warn", source.options] },
  };
  return { linter: new Linter({ cwd: source.projectRoot }), config, optionsInForce: () => options };
}

function createParser(source: Source, programFor: ProgramFor | undefined): LinterTypes.Parser {
  const isCommonJs = source.path.endsWith(".cjs");
  const parser = {
    parseForESLint: (text: string) =>
      parseForESLint(text, {
        filePath: source.path,
        tsconfigRootDir: source.projectRoot,
        sourceType: isCommonJs ? "script" : "module",
        ecmaFeatures: { globalReturn: isCommonJs },
        programs: programFor && [programFor(text)],
        // Under CI=true the parser would drop the types from the second pass on.
        disallowAutomaticSingleRunInference: true,
        // The warning would go to stdout, which is tsserver's protocol channel.
        onUnsupportedTypeScriptVersion: "ignore",
      }),
  };
  return parser as LinterTypes.Parser;
}
