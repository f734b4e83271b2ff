import type { Edit, Finding } from "../../engine/vocabulary.js";
import type { CheckedFile } from "../check-file.js";

// ESLint's form of a fix holds all the text from the import to the call, so a bundle's fixes would fill gigabytes.
const MAX_FIX_CHARACTERS_PER_FILE = 10_000_000;

/** One replacement, with offsets that start after a byte-order mark. */
function mergedFix(edits: Edit[], text: string): { range: [number, number]; text: string } {
  const mark = text.startsWith("\uFEFF") ? 1 : 0;
  const pieces = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? edit.start, edit.start) + edit.text);
  return { range: [edits[0]!.start - mark, edits.at(-1)!.end - mark], text: pieces.join("") };
}

function messageOf(finding: Finding, text: string | undefined) {
  const { ruleId, severity, message, messageId, line, column, endLine, endColumn, fix, suggestions } = finding;
  const fixes = text !== undefined && {
    fix: fix && mergedFix(fix, text),
    suggestions:
      suggestions.length > 0
        ? suggestions.map(({ title, edits }) => ({ desc: title, fix: mergedFix(edits, text) }))
        : undefined,
  };
  return {
    ruleId,
    severity: severity === "error" ? 2 : 1,
    message,
    line,
    column,
    messageId,
    endLine,
    endColumn,
    risk: finding.risk,
    resource: finding.resource,
    ...fixes,
  };
}

function resultOf({ file, findings, text, fault, change }: CheckedFile) {
  const fixable = findings.filter(({ fix }) => fix);
  const errorsAmong = (some: Finding[]) => some.filter(({ severity }) => severity === "error").length;
  const fatal = fault ? [{ ruleId: null, fatal: true, severity: 2, ...fault }] : [];
  const showsFixes = findings.length * (text?.length ?? 0) <= MAX_FIX_CHARACTERS_PER_FILE;
  return {
    filePath: file,
    messages: [...fatal, ...findings.map((finding) => messageOf(finding, showsFixes ? text : undefined))],
    suppressedMessages: [],
    errorCount: fatal.length + errorsAmong(findings),
    fatalErrorCount: fatal.length,
    warningCount: findings.length - errorsAmong(findings),
    fixableErrorCount: errorsAmong(fixable),
    fixableWarningCount: fixable.length - errorsAmong(fixable),
    [change ? "output" : "source"]: text,
    usedDeprecatedRules: [],
  };
}

/** The shape of `eslint --format json`, so that tools made for that can read it. */
export const json = (checked: CheckedFile[]): string => `${JSON.stringify(checked.map(resultOf))}\n`;
