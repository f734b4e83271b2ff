import { firstWhere } from "../project/parse/lines.js";
import { checkText, type Pass } from "./check.js";
import { applyEdits } from "./minimal-edits.js";
import type { Edit, Finding, Fixed, Source } from "./vocabulary.js";

/** ESLint's number. */
const MAX_PASSES = 10;

/**
 * The text that `eslint --fix` would write, by the same passes. A pass costs time in proportion to the text, because
 * a fix stays a list of edits where ESLint merges it into one that reaches from the import to the site.
 * `only` holds the starts of the findings to fix. Throws if the result does not parse, which is a fault of ours.
 */
export function fix(source: Source, { only, programFor }: Pick<Pass, "only" | "programFor"> = {}): Fixed {
  let { text } = source;
  const original = checkText(source, { only, programFor });
  let { report } = original;
  let rewritten = 0;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const chosen = only && new Set(only);
    const fixable = report.findings.filter(({ fix, start }) => fix && (chosen?.has(start) ?? true));
    const fixes = withoutOverlaps(fixable);
    if (fixes.size === 0) break;

    const edits = [...fixes].flat();
    const waiting = fixable.filter(({ fix }) => !fixes.has(fix!)).map(({ start }) => start);
    rewritten += fixable.length - waiting.length;
    text = applyEdits(text, edits);
    only &&= movedBy(edits, waiting);
    const output = checkText({ ...source, text }, { only, programFor, isOutput: true });
    ({ report } = output);
    if (report.skipped?.reason === "unparsable" || output.faults > original.faults) {
      const cause = report.skipped?.message ?? "a name is declared twice, or the like";
      throw new Error(
        `The fixed text would not parse (${cause}), so nothing was changed. This is a fault in Headgate.`,
      );
    }
  }
  return { ...report, text, rewritten };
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

/** Where offsets are after the edits. One inside a replaced stretch is dropped. */
function movedBy(edits: Edit[], offsets: number[]): number[] {
  const growth = [0];
  for (const { start, end, text } of edits) growth.push(growth.at(-1)! + text.length - (end - start));
  return offsets.flatMap((offset) => {
    const before = firstWhere(edits, ({ end }) => end > offset);
    return (edits[before]?.start ?? Infinity) <= offset ? [] : [offset + growth[before]!];
  });
}
