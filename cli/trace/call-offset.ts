import { LINE_BREAK } from "../../project/parse/lines.js";
import { readSource } from "../../project/source-file.js";
import type { SourcePlace } from "../../project/trace/source-place.js";

const CALLEE = /\b(?:globalThis\.)?Promise\s*\.\s*all(?:Settled)?\b/g;
const CALLED_NAME = /^(?!await\b|return\b)[\w$]+\s*[(<]/;
const SILENCING_COMMENT = /headgate-ignore|lint-disable(?:-next)?-line(?:\s*(?:$|\*\/|--)|.*headgate\/)/m;

export interface CallInText {
  /** In the callee. */
  offset: number;
  /** The whole file. */
  text: string;
  isSilenced: boolean;
}

function lineStartsOf(text: string): number[] {
  const starts = [text.startsWith("\uFEFF") ? 1 : 0];
  for (const { index, 0: lineBreak } of text.matchAll(LINE_BREAK)) starts.push(index + lineBreak.length);
  return starts;
}

/** A stack points at `all`, and a report at `Promise`. This gives the place as a report has it. */
export function startOfCallee(place: SourcePlace): SourcePlace {
  const read = place.state === "current" || place.state === "built" ? readSource(place.file) : undefined;
  if (read?.kind !== "text") return place;
  const { offset, text } = callAt(place, read.text);
  const callee = [...text.matchAll(CALLEE)].findLast(({ index }) => index <= offset);
  if (!callee || offset >= callee.index + callee[0].length) return place;
  const starts = lineStartsOf(text);
  const line = starts.findLastIndex((start) => start <= callee.index);
  return { ...place, line: line + 1, column: callee.index - starts[line]! + 1 };
}

export function callAt({ line, column }: SourcePlace, text: string): CallInText {
  const starts = lineStartsOf(text);
  const [above, start = text.length, end = text.length] = [starts[line - 2], starts[line - 1], starts[line]];
  const offset = Math.min(start + column - 1, end);
  const isSilenced = SILENCING_COMMENT.test(text.slice(above ?? start, end)) || text.includes("headgate-ignore-file");

  // A coarse source map gives only the statement or the line.
  const callees = [...text.slice(start, end).matchAll(CALLEE)];
  const isCoarse = callees.length === 1 && !CALLED_NAME.test(text.slice(offset, end));
  return { offset: isCoarse ? start + callees[0]!.index : offset, text, isSilenced };
}
