import type { FileStyle } from "../file-style.js";
import { tokensOfAll } from "./argument-shape.js";
import { asOneLine } from "./join-lines.js";
import { between, closes, shifted, tokensOf, type Line } from "./lines.js";

/** The most calls that a formatter keeps on one line if one of them takes a function. */
const SHORT_CHAIN = 2;

/** What is left of a chain that had a line for each call, once its `.map()` is gone. */
export function unchained(lines: Line[], style: FileStyle): Line[] {
  const [head, second] = lines;
  if (!second || !/^\??\./.test(second.text) || !tokensOf(head!.text)) return lines;
  const links = lines.filter((line) => line.indent === second.indent && !closes(line));
  if (links.length === 1 && (head!.text.match(/\(/g) ?? []).length <= 1)
    return between(head!.text, shifted(lines.slice(1), head!.indent), "");

  const tokens = tokensOfAll(lines) ?? [];
  const calls = tokens.filter(({ value, depth }) => value === "(" && depth === 0).length;
  const takesFunction = tokens.some(({ value }) => value === "=>" || value === "function");
  const text = calls > SHORT_CHAIN && takesFunction ? undefined : asOneLine(lines, style);
  return text !== undefined && head!.was + text.length < style.width ? [{ ...head!, text }] : lines;
}
