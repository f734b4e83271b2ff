import type { Linter, SourceCode } from "eslint";
import { ignoreLine } from "./ignore-line.js";
import { fixedText, lint, type ProgramFor } from "./linter.js";
import { minimalEdits } from "./minimal-edits.js";
import type { Edit, Finding, FixRequest, Report, Source } from "./vocabulary.js";

/** What the rule reports. A file that does not parse has no findings. */
export function check(source: Source, programFor?: ProgramFor): Report {
  const { messages, sourceCode, options } = lint(source, programFor);
  return { findings: sourceCode ? messages.map((message) => toFinding(message, sourceCode)) : [], options };
}

/** The edits that carry out a request, in order. There are none where the text has no such finding. */
export function editsFor(source: Source, request: FixRequest, programFor?: ProgramFor): Edit[] {
  const fixed = request.kind === "all" ? fixedText(source, programFor) : fixOne(source, request, programFor);
  return minimalEdits(source.text, fixed);
}

function fixOne(source: Source, { kind, at }: Extract<FixRequest, { at: number }>, programFor?: ProgramFor): string {
  const { messages, sourceCode } = lint(source, programFor);
  const message = sourceCode && messages.find((candidate) => toFinding(candidate, sourceCode).start === at);
  if (!message) return source.text;

  const shift = markLength(sourceCode);
  const fix =
    kind === "ignore"
      ? ignoreLine(sourceCode, at - shift)
      : (message.fix ?? (kind === "review" ? message.suggestions?.[0]?.fix : undefined));
  if (!fix) return source.text;
  return source.text.slice(0, fix.range[0] + shift) + fix.text + source.text.slice(fix.range[1] + shift);
}

// Offsets, because ESLint and the editors disagree on which characters end a line.
function toFinding(report: Linter.LintMessage, sourceCode: SourceCode): Finding {
  const offsetOf = (line: number, column: number) =>
    sourceCode.getIndexFromLoc({ line, column: column - 1 }) + markLength(sourceCode);
  return {
    start: offsetOf(report.line, report.column),
    end: offsetOf(report.endLine ?? report.line, report.endColumn ?? report.column),
    message: report.message,
    rewrite: report.fix ? "limit" : report.suggestions?.length ? "review" : undefined,
  };
}

// ESLint counts from after a byte-order mark.
function markLength(sourceCode: SourceCode): number {
  return sourceCode.hasBOM ? 1 : 0;
}
