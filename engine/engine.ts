// Each function throws a `UserError` for wrong options or a wrong headgate.json or baseline. A file that cannot be checked is a result.
import { parse } from "../project/parse/parse.js";
import { check } from "./check.js";
import type { ProgramFor } from "./compiler-types.js";
import { fix } from "./fix.js";
import { ignoreFile, ignoreLine } from "./ignore-line.js";
import { applyEdits, minimalEdits } from "./minimal-edits.js";
import type { Edit, Finding, FixRequest, Source } from "./vocabulary.js";

export { check, mayReport } from "./check.js";
export { fix, type ProgramFor };

/** The edits that carry out a request, in order. There are none where the text has no such finding. */
export function editsFor(source: Source, request: FixRequest, programFor?: ProgramFor): Edit[] {
  if (request.kind === "all") return minimalEdits(source.text, fix(source, { only: request.only, programFor }).text);

  const ruleId = "ruleId" in request ? request.ruleId : undefined;
  const finding = check({ ...source, withoutEdits: false }, programFor).findings.find(
    (candidate) => candidate.start === request.at && candidate.ruleId === (ruleId ?? candidate.ruleId),
  );
  if (!finding) return [];
  const rewriting = (edits: Edit[] = []) => minimalEdits(source.text, applyEdits(source.text, edits));
  switch (request.kind) {
    case "limit":
      return rewriting(finding.fix);
    case "review":
      return rewriting(finding.suggestions[request.index ?? 0]?.edits ?? finding.fix);
    default:
      return [ignoring(source, finding, request.kind, request.reason ?? "")];
  }
}

function ignoring({ text, path }: Source, finding: Finding, kind: "ignore" | "ignore-file", reason: string): Edit {
  const code = parse(text, path).code!;
  const mark = code.hasBOM ? 1 : 0;
  const place = { start: finding.start - mark, end: finding.end - mark };
  const edit = kind === "ignore" ? ignoreLine(code, place, reason) : ignoreFile(code, reason);
  return { ...edit, start: edit.start + mark, end: edit.end + mark };
}
