import path from "node:path";
import type { ESLint, Linter } from "eslint";
import plugin from "../eslint-plugin/index.js";
import { RULE_ID } from "../eslint-plugin/rule-name.js";
import type { CheckCommand } from "./arguments.js";
import { isWithin } from "../project/paths.js";
import { loadTypeScriptParser } from "./peers.js";

/** A way to parse a file. */
type Dialect = "module" | "script" | "commonjs" | "typescript";

export type Linted =
  | { kind: "needs-parser"; advice: string }
  | { kind: "unparsable"; error: Linter.LintMessage }
  | { kind: "linted"; messages: Linter.LintMessage[]; fix(): Promise<Fixed> };

export interface Fixed {
  output: string;
  messages: Linter.LintMessage[];
}

/** In the order in which to try them. Sloppy code is no module, and only TypeScript's parser knows decorators. */
function dialectsOf(file: string): Dialect[] {
  if (/\.[cm]?tsx?$/.test(file)) return ["typescript"];
  if (file.endsWith(".cjs")) return ["commonjs", "typescript"];
  return file.endsWith(".mjs") ? ["module", "typescript"] : ["module", "script", "commonjs", "typescript"];
}

// Comments can name rules that are not here, or switch on ESLint's own. Neither is reported or fixed.
const isOurs = (message: Linter.LintMessage): boolean => message.ruleId === RULE_ID;
const isParseError = (message: Linter.LintMessage): boolean =>
  !!message.fatal && message.message.startsWith("Parsing error");

/** Gives a function that runs the rule, and nothing of the project's own ESLint config, over one file's text. */
export function createTextLinter(Eslint: typeof ESLint, ruleOptions: CheckCommand["ruleOptions"]) {
  const engines = new Map<string, ESLint>();
  let typeScript: ReturnType<typeof loadTypeScriptParser> | undefined;

  function engineFor(file: string, dialect: Dialect, parser: Linter.Parser | undefined, fix: boolean): ESLint {
    // ESLint skips what lies outside its working folder.
    const cwd = isWithin(process.cwd(), file) ? process.cwd() : path.parse(file).root;
    const key = JSON.stringify([cwd, dialect, fix]);
    const config: Linter.Config = {
      files: ["**/*.*"],
      plugins: { headgate: plugin as unknown as ESLint.Plugin },
      rules: { [RULE_ID]: ["error", ruleOptions] },
      linterOptions: { reportUnusedDisableDirectives: false },
      languageOptions: parser
        ? { parser }
        : { sourceType: dialect as Linter.SourceType, parserOptions: { ecmaFeatures: { jsx: true } } },
    };
    const overrideConfig = [{ ignores: ["!**/node_modules/"] }, config];
    const engine =
      engines.get(key) ?? new Eslint({ cwd, overrideConfigFile: true, overrideConfig, fix: fix && isOurs });
    engines.set(key, engine);
    return engine;
  }

  return async function lintText(file: string, text: string): Promise<Linted> {
    let furthestError: Linter.LintMessage | undefined;
    for (const dialect of dialectsOf(file)) {
      const peer = dialect === "typescript" ? await (typeScript ??= loadTypeScriptParser()) : { parser: undefined };
      if ("advice" in peer) {
        if (furthestError) break;
        return { kind: "needs-parser", advice: peer.advice };
      }

      const lint = async (fix: boolean) => {
        const [result] = await engineFor(file, dialect, peer.parser, fix).lintText(text, { filePath: file });
        if (!result) throw new Error("ESLint gave no result");
        return {
          output: result.output ?? text,
          error: result.messages.find(isParseError),
          messages: result.messages.filter(isOurs),
        };
      };
      const fix = async (): Promise<Fixed> => {
        const fixed = await lint(true);
        if (fixed.error)
          throw new Error(`the fixed text would not parse (${fixed.error.message}), which is a fault in Headgate`);
        return fixed;
      };

      const { error, messages } = await lint(false);
      if (!error) return { kind: "linted", messages, fix };
      // The dialect that got furthest is the file's own.
      if (!furthestError || error.line > furthestError.line) furthestError = error;
    }
    return { kind: "unparsable", error: furthestError! };
  };
}
