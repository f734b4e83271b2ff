import type { FileStyle } from "../file-style.js";
import { closes, endOfGroup, fitted, tokensOf, type Line } from "./lines.js";

/**
 * Lines as one, if a formatter might join them. A part that is broken although it fitted was broken for a reason of
 * its author's or the formatter's, so it is never joined.
 */
export function joined(lines: Line[], style: FileStyle): string | undefined {
  const text = asOneLine(lines, style);
  if (text === undefined) return undefined;
  const staysBroken = lines.some((line, start) => {
    // An inner site was laid out where it stood then, perhaps after other code on its line.
    if (/map(Settled)?Limit\(.*=>$/i.test(line.text)) return false;
    const end = endOfGroup(lines, start);
    const part = end > start + 1 ? asOneLine(lines.slice(start, end), style) : undefined;
    // A comma or a semicolon may have followed the last line.
    return part !== undefined && fitted(line, end === lines.length && !/[,;{]$/.test(part) ? `${part},` : part, style);
  });
  return staysBroken ? undefined : text;
}

/** Joins only where a line break means nothing to the language, and gives up on text that is far too long to fit. */
export function asOneLine(lines: Line[], style: FileStyle): string | undefined {
  let text = lines[0]!.text;
  if (lines.length === 1) return text.includes("\n") ? undefined : text;
  for (const [index, line] of lines.entries()) {
    if (line.text === "" || line.text.includes("\n") || text.length > 2 * style.width) return undefined;
    if (!tokensOf(line.text)) return undefined;
    if (index === 0) continue;
    const gap = gapBetween(lines[index - 1]!, line, style);
    if (gap === undefined) return undefined;
    text = (closes(line) ? text.replace(/(?<=[^,[\s]),$/, "") : text) + gap + line.text;
  }
  // Only a broken operand has these parentheses.
  const returnsOperands = /^(return|throw) \($/.test(lines[0]!.text) && /^\);?$/.test(lines.at(-1)!.text);
  const isOneGroup = returnsOperands && endOfGroup(lines, 0) === lines.length;
  return isOneGroup ? text.replace(/^(\w+) \((.*)\)(;?)$/, "$1 $2$3") : text;
}

const ENDS_WITH_OPERATOR = /(,|\s(=>|[-+*/%&|?]{0,2}=|[=!]==?|[<>]=?|[-+*/%]|&&|\|\||\?\?|instanceof|in))$/;

function gapBetween(above: Line, below: Line, { bracePadding }: FileStyle): string | undefined {
  // An object literal stays as its author broke it, and a block is always broken. A pattern is neither.
  if (/^(const|let|var) \{$/.test(above.text) || /^\} = /.test(below.text)) return bracePadding;
  if (above.text.endsWith("{") || below.text.startsWith("}")) return undefined;
  if (/(?<![\w$.])\d+$/.test(above.text) && below.text.startsWith(".")) return undefined;
  if (/[([]$/.test(above.text) || closes(below) || /^\??\.[^.\d]/.test(below.text)) return "";
  if (ENDS_WITH_OPERATOR.test(above.text) || /^[?:] /.test(below.text)) return " ";
  const isProperty = above.text.endsWith(":") && !/^(case|default)\b/.test(above.text);
  const isBareBody = /^(\} )?(else )?(if|for|while) \(.*\)$/.test(above.text);
  return (isProperty || isBareBody) && below.indent.length > above.indent.length ? " " : undefined;
}
