import typescriptParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import headgate from "../../dist/eslint-plugin.js";
import { scratch } from "./install.js";

export const linter = new Linter({ cwd: scratch });

/** A config with only the given rule on. The packages' own ESLint comments name plugins that are not installed. */
export function configFor({ file, text }, plugin, rule, options = []) {
  const isCommonJs = /\brequire\(|\bexports\b/.test(text) && !/^(import|export)\b/m.test(text);
  const sourceType = isCommonJs ? "commonjs" : "module";
  return {
    files: ["**/*.{js,mjs,cjs,ts,mts,cts}"],
    plugins: { subject: plugin },
    languageOptions: /\.[cm]?ts$/.test(file)
      ? { parser: typescriptParser }
      : { sourceType, parserOptions: { ecmaFeatures: { jsx: true } } },
    linterOptions: { noInlineConfig: true },
    rules: { [`subject/${rule}`]: ["error", ...options] },
  };
}

export const ourConfig = (source, options) =>
  configFor(source, headgate, "no-unbounded-promise-all", options && [options]);

/** ESLint ignores what is under node_modules unless it is told otherwise. */
const withNodeModules = (config) => [{ ignores: ["!**/node_modules/"] }, config];

export function verify(source, config, text = source.text) {
  const messages = linter.verify(text, withNodeModules(config), source.file);
  const fatal = messages.find((message) => message.fatal);
  if (fatal) throw new Error(`${source.name}:${fatal.line} does not parse: ${fatal.message}`);
  return messages.filter(({ ruleId }) => ruleId);
}

export function fix(source, options) {
  return linter.verifyAndFix(source.text, withNodeModules(ourConfig(source, options)), source.file).output;
}
