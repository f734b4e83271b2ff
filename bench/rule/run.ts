// `npm run bench:rule -- REPOSITORY`: what the rules add to an ESLint run, as ratios within one process.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import typescriptParser from "@typescript-eslint/parser";
import { Linter, type Rule } from "eslint";
import { COMPONENT_FILE } from "../../project/paths.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { SHAPES, textWith } from "./many-sites.js";

const [given] = process.argv.slice(2);
if (!given) {
  console.error("Usage: npm run bench:rule -- REPOSITORY");
  process.exit(2);
}
const repository = path.resolve(process.env.INIT_CWD ?? ".", given);
const { rules } = createRequire(import.meta.url)("../../dist/eslint-plugin.cjs") as {
  rules: Record<string, Rule.RuleModule>;
};

let ruleTime = 0;

function timed<Args extends unknown[], Result>(fn: (...args: Args) => Result): (...args: Args) => Result {
  return (...args) => {
    const start = performance.now();
    const result = fn(...args);
    ruleTime += performance.now() - start;
    return result;
  };
}

// Times `create` and every listener, as ESLint's own TIMING does. Other files are read and parsed inside those.
function timedRule(rule: Rule.RuleModule): Rule.RuleModule {
  const create = (context: Rule.RuleContext) => {
    const listeners = Object.entries(timed(rule.create)(context));
    return Object.fromEntries(listeners.map(([selector, listener]) => [selector, timed(listener as () => void)]));
  };
  return { ...rule, create };
}

const CONFIG: Linter.Config[] = [
  { files: ["**/*.{js,jsx,mjs,cjs}"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  { files: ["**/*.{ts,tsx,mts,cts}"], languageOptions: { parser: typescriptParser } },
  {
    plugins: {
      headgate: { rules: Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, timedRule(rule)])) },
    },
    rules: Object.fromEntries(Object.keys(rules).map((name) => [`headgate/${name}`, "error"])),
    linterOptions: { noInlineConfig: true },
  },
];
const linter = new Linter({ cwd: repository });

function measure(files: { file: string; text: string }[]): { rules: number; rest: number; reports: number } {
  ruleTime = 0;
  const start = performance.now();
  const reports = files.flatMap(({ file, text }) =>
    linter.verify(text, CONFIG, file).filter(({ ruleId }) => ruleId),
  ).length;
  return { rules: ruleTime, rest: performance.now() - start - ruleTime, reports };
}

const files = sourceFilesUnder(repository)
  .filter((file) => !COMPONENT_FILE.test(file))
  .map((file) => ({ file, text: readFileSync(file, "utf8") }));
const whole = measure(files);
const added = ((100 * whole.rules) / whole.rest).toFixed(1);
console.log(
  `${files.length} files, ${whole.reports} reports: the rules add ${added}%, with their reading of other files.`,
);

for (const [shape, lines] of Object.entries(SHAPES)) {
  const [small, large] = [1000, 10_000].map((count) => {
    const file = { file: path.join(repository, "sites.mjs"), text: textWith(count, lines) };
    return Math.min(...Array.from({ length: 3 }, () => measure([file]).rules / count));
  });
  console.log(`From 1,000 to 10,000 sites, ${shape}: ${(large! / small!).toFixed(2)} times the cost for each site.`);
}
