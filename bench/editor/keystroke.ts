// Types into those files of each given folder that have problems and are nearest to 2,000 lines.
import path from "node:path";
import type { Source } from "../../engine/vocabulary.js";
import { operations, takeUnsaved } from "../../extension/worker/operations.js";
import { readText } from "../../project/disk.js";
import { parse } from "../../project/parse/parse.js";

const LINES = 2000;
const FILES = 3;
const [WARM_UP, KEYSTROKES] = [20, 41];

function problemsIn(source: Source): number {
  const outcome = operations.check(source);
  return outcome.kind === "checked" ? outcome.report.findings.length : 0;
}

const CONTENDERS: ((source: Source) => unknown)[] = [
  (source) => {
    takeUnsaved([[source.path, source.text]]);
    return structuredClone(operations.check(structuredClone(source)));
  },
  ({ text, path }) => parse(text, path),
  // What a parser gives to ESLint.
  ({ text, path }) => {
    const { ast, scopeManager } = parse(text, path).code!;
    return [ast.tokens, scopeManager];
  },
];

/** The median time of each contender, in milliseconds. They take turns, on a text that none has seen. */
function timesFor(source: Source): number[] {
  const rounds = Array.from({ length: WARM_UP + KEYSTROKES }, (_, typed) =>
    CONTENDERS.map((run) => {
      const start = performance.now();
      run({ ...source, text: `${source.text}\n${"x".repeat(typed)}` });
      return performance.now() - start;
    }),
  ).slice(WARM_UP);
  takeUnsaved([[source.path, undefined]]);
  return CONTENDERS.map((_, index) => rounds.map((round) => round[index]!).sort((a, b) => a - b)[KEYSTROKES >> 1]!);
}

const linesOf = ({ text }: Source) => text.split("\n").length;
const sourcesIn = (projectRoot: string): Source[] =>
  operations
    .filesToScan(projectRoot, {})
    .map((file) => ({ path: file, text: readText(file) ?? "", projectRoot, options: {} }))
    .filter((source) => linesOf(source) > LINES / 4 && problemsIn(source) > 0)
    .sort((left, right) => Math.abs(linesOf(left) - LINES) - Math.abs(linesOf(right) - LINES))
    .slice(0, FILES);

console.log(
  "\nA keystroke\n\n| File | Lines | Problems | Check | Over the tree alone | Over tree, tokens and scopes |",
);
console.log("| --- | --- | --- | --- | --- | --- |");
for (const source of process.argv.slice(2).flatMap(sourcesIn)) {
  const [check = 0, ...parses] = timesFor(source);
  const ratios = parses.map((time) => (check / time).toFixed(2));
  const cells = [path.basename(source.path), linesOf(source), problemsIn(source), `${check.toFixed(1)} ms`];
  console.log(`| ${[...cells, ...ratios].join(" | ")} |`);
}
