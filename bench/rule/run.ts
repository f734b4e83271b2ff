// `npm run bench:rule -- [REPOSITORY]`: what the rules add to an ESLint run, as ratios within one process.
import { mkdtempSync, readFileSync, rmdirSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import typescriptParser from "@typescript-eslint/parser";
import { Linter, type ESLint, type Rule } from "eslint";
import { COMPONENT_FILE } from "../../project/paths.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { repositoryAt } from "../repository.js";
import { SHAPES, textWith } from "./many-sites.js";

/** The share of ESLint's own CPU time that the rules may add. This repository is dense in sites. */
const TARGET = { repository: "NodeBB", share: 0.5 };

const repository = repositoryAt(process.argv[2] ?? TARGET.repository);
const require = createRequire(import.meta.url);

/** A copy of the plugin that shares no cache with another. */
function loadRules(): Record<string, Rule.RuleModule> {
  const file = require.resolve("../../dist/eslint-plugin.cjs");
  delete require.cache[file];
  return (require(file) as { rules: Record<string, Rule.RuleModule> }).rules;
}

function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return user + system;
}

// The rules run twice on each tree. As "alone", they are told that the file lies in an empty folder, so they find no other.
const spent = { alone: 0, reading: 0 };
type Copy = keyof typeof spent;
const emptyFolder = mkdtempSync(path.join(tmpdir(), "headgate-bench-"));
process.on("exit", () => rmdirSync(emptyFolder));

function timed<Args extends unknown[], Result>(copy: Copy, fn: (...args: Args) => Result): (...args: Args) => Result {
  return (...args) => {
    const start = cpuTime();
    const result = fn(...args);
    spent[copy] += cpuTime() - start;
    return result;
  };
}

// Times `create` and every listener, as ESLint's own TIMING does. Other files are read and parsed inside those.
function timedPlugin(copy: Copy): ESLint.Plugin {
  const timedRule = (rule: Rule.RuleModule): Rule.RuleModule => ({
    ...rule,
    create(context) {
      const filename = copy === "alone" ? path.join(emptyFolder, path.basename(context.filename)) : context.filename;
      const listeners = timed(copy, rule.create)(Object.create(context, { filename: { value: filename } }));
      return Object.fromEntries(
        Object.entries(listeners).map(([key, listener]) => [key, timed(copy, listener as () => void)]),
      );
    },
  });
  return { rules: Object.fromEntries(Object.entries(loadRules()).map(([name, rule]) => [name, timedRule(rule)])) };
}

function configWith(copies: Copy[]): Linter.Config[] {
  return [
    { files: ["**/*.{js,jsx,mjs,cjs}"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
    { files: ["**/*.{ts,tsx,mts,cts}"], languageOptions: { parser: typescriptParser } },
    { linterOptions: { noInlineConfig: true } },
    ...copies.map((copy): Linter.Config => {
      const plugin = timedPlugin(copy);
      const rules = Object.keys(plugin.rules!).map((name) => [`${copy}/${name}`, "error" as const]);
      return { plugins: { [copy]: plugin }, rules: Object.fromEntries(rules) };
    }),
  ];
}

const linter = new Linter({ cwd: repository });

/** `rest` is what ESLint takes without our rules. */
function measure(files: { file: string; text: string }[], config: Linter.Config[]): typeof spent & { rest: number } {
  spent.alone = spent.reading = 0;
  const start = cpuTime();
  const reports = files.flatMap(({ file, text }) => linter.verify(text, config, file).filter(({ ruleId }) => ruleId));
  if (reports.length === 0) throw new Error("The rules reported nothing, so there is nothing to measure.");
  return { ...spent, rest: cpuTime() - start - spent.alone - spent.reading };
}

const files = sourceFilesUnder(repository)
  .filter((file) => !COMPONENT_FILE.test(file))
  .map((file) => ({ file, text: readFileSync(file, "utf8") }));
const { alone, reading, rest } = measure(files, configWith(["reading", "alone"]));
const percent = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(1)}%`;
console.log(`On ${files.length} files, the rules add ${percent(reading, rest)} to the CPU time of ESLint's linting.`);
console.log(`The target of ${percent(TARGET.share, 1)} is ${reading / rest <= TARGET.share ? "met" : "missed"}.`);
console.log(`Reading other files adds ${percent(reading - alone, rest + alone)} to a run in which they read none.`);

const config = configWith(["reading"]);
for (const [shape, lines] of Object.entries(SHAPES)) {
  // The first round warms the code up.
  const [, small, large] = [1000, 1000, 10_000].map((count) => {
    const file = { file: path.join(repository, "sites.mjs"), text: textWith(count, lines) };
    return measure([file], config).reading / count;
  });
  console.log(`From 1,000 to 10,000 sites, ${shape}: ${(large! / small!).toFixed(2)} times the cost for each site.`);
}
