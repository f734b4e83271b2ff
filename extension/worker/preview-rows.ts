import { checkText } from "../../engine/check.js";
import { applyEdits } from "../../engine/minimal-edits.js";
import type { Edit, Finding, Source } from "../../engine/vocabulary.js";
import { INLINE_HELPER_NAME } from "../../rewrite/inline-runtime.js";

// An import names the limiter without calling it.
const BRINGS_LIMITER = new RegExp(
  String.raw`${INLINE_HELPER_NAME}|\bimport \w+ = require|(?:map(?:Settled)?Limit|createBudget)\w*\b(?![(<])`,
  "i",
);

/** One call's rewrite, as one edit of the file as it is. The import is no part of it. */
export interface Row extends Pick<Finding, "line" | "risk" | "limit"> {
  /** The start of the call's finding. */
  at: number;
  edit: Edit;
}

/** A row for each call that has a safe fix, or for those among them that start at `only`. */
export function rowsOf(source: Source, only?: number[]): Row[] {
  const fixableAmong = (starts?: number[]) =>
    checkText(source, { choice: starts && { only: new Set(starts) } }).report.findings.filter(
      ({ fix, start }) => fix?.length && (starts?.includes(start) ?? true),
    );
  const findings = fixableAmong();
  return findings
    .filter(({ start }) => only?.includes(start) ?? true)
    .map((finding) => {
      const { start: at, line, risk, limit } = finding;
      const isShared = findings.some((other) => other !== finding && other.fix === finding.fix);
      const [alone = finding] = isShared ? fixableAmong([at]) : [];
      return { at, line, risk, limit, edit: rewriteOf(alone, source.text) };
    });
}

function rewriteOf({ fix = [], call }: Finding, text: string): Edit {
  const isInCall = ({ start, end }: Edit) => start < call!.end && end > call!.start;
  const edits = fix.filter((edit) => isInCall(edit) || !BRINGS_LIMITER.test(edit.text));
  const start = Math.min(call!.start, ...edits.map((edit) => edit.start));
  const end = Math.max(call!.end, ...edits.map((edit) => edit.end));
  return { start, end, text: applyEdits(text.slice(0, end), edits).slice(start) };
}
