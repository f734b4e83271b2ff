import assert from "node:assert/strict";
import path from "node:path";
import typescriptParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import plugin from "../../eslint-plugin/index.js";

export const RULE_ID = "headgate/no-unbounded-promise-all";

function configFor(name, { options = {}, languageOptions = {}, rules = [RULE_ID] }) {
  const parser = /\.[cm]?tsx?$/.test(name) ? { parser: typescriptParser } : {};
  const parserOptions = { ecmaFeatures: { jsx: name.endsWith("x") } };
  return [
    {
      ...plugin.configs.recommended,
      files: ["**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}"],
      languageOptions: { ...parser, parserOptions, ...languageOptions },
      linterOptions: { reportUnusedDisableDirectives: "off" },
      rules: Object.fromEntries(rules.map((rule) => [rule, ["error", options]])),
    },
  ];
}

/** Lints and fixes code as the file `name`, and checks what must hold for any input. */
export function lint(code, name = "file.mjs", settings = {}) {
  const cwd = settings.cwd ?? process.cwd();
  const linter = new Linter({ cwd });
  const [config, filename] = [configFor(name, settings), path.resolve(cwd, name)];
  const commentsOf = () =>
    linter
      .getSourceCode()
      .getAllComments()
      .map(({ value }) => value.replace(/^[ \t]+/gm, ""));

  const messages = linter.verify(code, config, filename);
  assert.deepEqual(
    messages.filter(({ fatal }) => fatal),
    [],
    "the input parses",
  );
  const comments = commentsOf();
  const verifyEdited = (text) => {
    const left = linter.verify(text, config, filename);
    assert.deepEqual(
      left.filter(({ fatal }) => fatal),
      [],
      `the output parses:\n${text}`,
    );
    const kept = commentsOf();
    for (const comment of comments) {
      assert.ok(kept.includes(comment), `the comment "${comment}" is kept:\n${text}`);
      kept.splice(kept.indexOf(comment), 1);
    }
    return left;
  };
  const suggested = messages
    .flatMap(({ suggestions = [] }) => suggestions)
    .map(({ fix }) => code.slice(0, fix.range[0]) + fix.text + code.slice(fix.range[1]));
  suggested.forEach(verifyEdited);
  const { output } = linter.verifyAndFix(code, config, filename);
  const remaining = verifyEdited(output);
  assert.deepEqual(
    remaining.filter(({ fix }) => fix),
    [],
    "one run fixes all that can be fixed",
  );
  return { messages, output, remaining, suggested };
}

/** Lints a project's sources with every rule, writes their fixes, and lints them again. */
export function lintProject(project, sources, options = {}) {
  const settings = { cwd: project.directory, options, rules: Object.keys(plugin.configs.recommended.rules) };
  const lintAll = () => sources.map((name) => ({ name, ...lint(project.read(name), name, settings) }));
  const results = lintAll();
  const fixed = results.filter(({ name, output }) => output !== project.read(name));
  for (const { name, output } of fixed) project.write({ [name]: output });
  const messages = results.flatMap((result) => result.messages);
  const left = fixed.length > 0 ? lintAll().flatMap((result) => result.messages) : messages;
  return { messages, reported: messages.length, changed: fixed.length > 0, left: left.length };
}

export function outcomeOf(code, name, settings) {
  const { messages, output, remaining } = lint(code, name, settings);
  if (messages.length === 0) return "silent";
  if (output === code) return "report";
  return remaining.length === 0 ? "fix" : "partly";
}

const ALLOWED = { found: ["report", "fix"], keep: ["silent", "report"], any: ["silent", "report", "fix"] };

export function assertOutcome({ outcome, name, code }, settings) {
  const actual = outcomeOf(code, name, settings);
  assert.ok((ALLOWED[outcome] ?? [outcome]).includes(actual), `expected ${outcome}, got ${actual}`);
}
