// The calls that have a safe fix, and their files' text with any choice of them fixed.
import { check, fix } from "../../engine/engine.js";
import { ignoreLine } from "../../engine/ignore-line.js";
import { applyEdits } from "../../engine/minimal-edits.js";
import { selectionAfter } from "../../engine/move-offsets.js";
import type { Edit, Finding, Selection, Source } from "../../engine/vocabulary.js";
import { parse } from "../../project/parse/parse.js";
import { readSource, type SourceFile } from "../../project/source-file.js";
import { sourceOf, type Settings } from "../check-file.js";
import { markedAsTrial } from "../../project/trial/trial-mark.js";
import { probedLimiter, type Probes } from "./reach-probe.js";

export interface Call {
  id: number;
  file: CandidateFile;
  finding: Finding;
}

export interface CandidateFile {
  source: Source;
  read: Extract<SourceFile, { kind: "text" }>;
  calls: Call[];
}

export function findCandidates(paths: string[], settings: Settings): CandidateFile[] {
  let id = 0;
  return paths.flatMap((path) => {
    const read = readSource(path);
    if (read.kind !== "text") return [];
    const source = sourceOf(path, read.text, settings);
    const file: CandidateFile = { source, read, calls: [] };
    const fixable = check(source).findings.filter((finding) => finding.fix);
    file.calls = fixable.map((finding) => ({ id: id++, file, finding }));
    return [file];
  });
}

export interface Choice {
  fixed: Set<Call>;
  /** The calls that get a `headgate-ignore` comment, with its reason. */
  ignored: Map<Call, string>;
  /** Absent for the limit that the user asked for. */
  concurrency?: number;
  probes?: Probes;
}

export interface Version {
  file: CandidateFile;
  text: string;
  bytes: Buffer;
  /** A chosen call is missing here if it can be fixed only together with one that was not chosen. */
  rewritten: Call[];
  /** The selected calls, in this text. */
  selection?: Selection;
}

export function versionOf(file: CandidateFile, choice: Choice): Version {
  const { source, read, calls } = file;
  const { fixed, ignored, concurrency, probes } = choice;
  const comments = ignoreComments(source, calls, ignored);
  const commented = applyEdits(source.text, comments);
  const shiftAt = (start: number): number =>
    comments.reduce((shift, edit) => shift + (edit.start <= start ? edit.text.length : 0), 0);
  const chosen = new Map(
    calls.filter((call) => fixed.has(call)).map((call) => [call.finding.start + shiftAt(call.finding.start), call]),
  );
  const wrapLimiter = probes && ((name: string, start: number) => probedLimiter(name, chosen.get(start)!.id));
  const overrides = concurrency ? { ...source.overrides, concurrency } : source.overrides;
  const selected = selectionAfter(comments, source);
  const { text, rewrittenStarts, selection } =
    chosen.size > 0
      ? fix({ ...source, ...selected, text: commented, overrides }, { only: [...chosen.keys()], wrapLimiter })
      : { text: commented, rewrittenStarts: [], selection: selected };
  const marked = concurrency && text !== commented ? markedAsTrial(text, source.path) : text;
  const bytes = read.encode(probes?.withProbes(marked, source.path) ?? marked);
  if (!bytes) return { file, text: read.text, bytes: read.bytes, rewritten: [] };
  return { file, text, bytes, selection, rewritten: rewrittenStarts.map((start) => chosen.get(start)!) };
}

function ignoreComments({ text, path }: Source, calls: Call[], reasons: Map<Call, string>): Edit[] {
  const ignored = calls.filter((call) => reasons.has(call));
  if (ignored.length === 0) return [];
  const code = parse(text, path).code!;
  const mark = text.length - code.text.length;
  const edits = ignored.map((call) => {
    const place = { start: call.finding.start - mark, end: call.finding.end - mark };
    const edit = ignoreLine(code, place, reasons.get(call)!);
    return { ...edit, start: edit.start + mark, end: edit.end + mark };
  });
  // Two calls on one line share a comment.
  return [...new Map(edits.map((edit) => [edit.start, edit])).values()].sort((left, right) => left.start - right.start);
}
