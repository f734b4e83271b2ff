import { LINE_BREAK } from "../../project/parse/lines.js";
import type { SourcePlace } from "../../project/trace/source-place.js";

const CALLEE = /\bPromise\s*\.\s*all(?:Settled)?\b/g;
const CALLED_NAME = /^(?!await\b|return\b)[\w$]+\s*[(<]/;
const SILENCING_COMMENT = /headgate-ignore|lint-disable(?:-next)?-line(?:\s*(?:$|\*\/|--)|.*headgate\/)/m;

export interface CallInText {
  /** In the callee. */
  offset: number;
  isSilenced: boolean;
}

export function callAt({ line, column }: SourcePlace, text: string): CallInText {
  const starts = [text.startsWith("\uFEFF") ? 1 : 0];
  for (const { index, 0: lineBreak } of text.matchAll(LINE_BREAK)) starts.push(index + lineBreak.length);
  const [above, start = text.length, end = text.length] = [starts[line - 2], starts[line - 1], starts[line]];
  const offset = Math.min(start + column - 1, end);
  const isSilenced = SILENCING_COMMENT.test(text.slice(above ?? start, end)) || text.includes("headgate-ignore-file");

  // A coarse source map gives only the statement or the line.
  const callees = [...text.slice(start, end).matchAll(CALLEE)];
  const isCoarse = callees.length === 1 && !CALLED_NAME.test(text.slice(offset, end));
  return { offset: isCoarse ? start + callees[0]!.index : offset, isSilenced };
}
