import type { Choice } from "../rewrite/chosen-sites.js";
import { checkText } from "./check.js";
import { collectGarbage } from "./collect-garbage.js";
import type { ProgramFor } from "./compiler-types.js";
import { applyEdits } from "./minimal-edits.js";
import { movedBy, selectionAfter, unmoved, type Origins } from "./move-offsets.js";
import type { Edit, Finding, Fixed, Source } from "./vocabulary.js";

/** ESLint's number. */
const MAX_PASSES = 10;

/**
 * ESLint takes a pass for each name that the import gains, and at this size a pass takes seconds. So a larger text is
 * fixed at once, as under oxlint. The calls come out the same, but the import may be laid out in another way.
 */
const ONE_PASS_FROM = 1_000_000;

/** From here on, a pass leaves hundreds of megabytes behind. No editor checks a text so large. */
const COLLECT_FROM = 4_000_000;

export interface FixSettings {
  /** The starts of the findings to fix, in the original text. */
  only?: readonly number[];
  /** The code to write in place of the limiter's name, for the finding with this start in the original text. */
  wrapLimiter?(name: string, start: number): string;
  programFor?: ProgramFor;
}

/**
 * The text that `eslint --fix` would write, by the same passes. A pass costs time in proportion to the text, because
 * a fix stays a list of edits where ESLint merges it into one that reaches from the import to the site.
 * Throws if the result does not parse, which is a fault of ours.
 */
export function fix(given: Source, settings: FixSettings = {}): Fixed {
  const source = { ...given, withoutEdits: false };
  const { only, programFor } = settings;
  const mark = source.text.startsWith("\uFEFF") ? 1 : 0;
  const fixesInOnePass = source.text.length >= ONE_PASS_FROM;
  const original = checkText(source, {
    programFor,
    fixesInOnePass,
    choice: choiceOf(settings, only && unmoved(only), mark),
  });
  let { report } = original;
  let origins = unmoved(only ?? report.findings.map(({ start }) => start));
  let selection = selectionAfter([], source);
  const fixed = { text: source.text, rewritten: 0, rewrittenStarts: [] as number[] };

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const fixable = report.findings.filter(({ fix, start }) => fix && (!only || origins.has(start)));
    const fixes = withoutOverlaps(fixable);
    if (fixes.size === 0) break;

    for (const { start } of fixable.filter(({ fix }) => fixes.has(fix!))) {
      fixed.rewritten++;
      if (origins.has(start)) fixed.rewrittenStarts.push(origins.get(start)!);
      origins.delete(start);
    }
    const edits = [...fixes].flat();
    fixed.text = applyEdits(fixed.text, edits);
    origins = movedBy(edits, origins);
    selection = selectionAfter(edits, selection);
    if (fixed.text.length >= COLLECT_FROM) collectGarbage();
    const choice = choiceOf(settings, origins, mark);
    const output = checkText({ ...source, ...selection, text: fixed.text }, { programFor, choice, isOutput: true });
    ({ report } = output);
    if (report.skipped?.reason === "unparsable" || output.faults > original.faults) {
      const cause = report.skipped?.message ?? "a name is declared twice, or the like";
      throw new Error(
        `The fixed text would not parse (${cause}), so nothing was changed. This is a fault in Headgate.`,
      );
    }
  }
  fixed.rewrittenStarts.sort((left, right) => left - right);
  const starts = new Set(fixed.rewrittenStarts);
  const rewrittenFindings = original.report.findings.filter(({ start, fix }) => fix && starts.has(start));
  return { ...report, ...fixed, rewrittenFindings, selection };
}

/** The settings as the rule sees them: in the current text, after its byte-order mark. Without origins, nothing has moved. */
function choiceOf({ only, wrapLimiter }: FixSettings, origins: Origins | undefined, mark: number): Choice {
  return {
    only: only && new Set([...origins!.keys()].map((start) => start - mark)),
    wrapLimiter(name, start) {
      const origin = origins ? origins.get(start + mark) : start + mark;
      return wrapLimiter && origin !== undefined ? wrapLimiter(name, origin) : name;
    },
  };
}

/** The fixes of one pass, in order. Of two that overlap or touch, the one that starts first, then ends first, wins. */
function withoutOverlaps(findings: Finding[]): Set<Edit[]> {
  const spans = [...new Set(findings.map(({ fix }) => fix!))]
    .map((edits) => ({ edits, start: edits[0]!.start, end: edits.at(-1)!.end }))
    .sort((left, right) => left.start - right.start || left.end - right.end);
  const fixes = new Set<Edit[]>();
  let lastEnd = -1;
  for (const { edits, start, end } of spans) {
    if (start <= lastEnd) continue;
    fixes.add(edits);
    lastEnd = end;
  }
  return fixes;
}
