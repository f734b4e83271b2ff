// Prettier's choices for a list of arguments, which Biome shares: one line, the last one hugged, or a line for each.
import { coversNextLine } from "../line-comments.js";
import type { FileStyle } from "../file-style.js";
import {
  arrowOf,
  flat,
  isCallOrCondition,
  isComposition,
  startsBlock,
  startsFunctionOrLiteral,
} from "./argument-shape.js";
import { joined } from "./join-lines.js";
import { between, endOfGroup, fits, fitted, lineOf, opens, shifted, tokensOf, type Line } from "./lines.js";
import { brokenOpen, itemsOf, lastListIn, type List } from "./split-list.js";

export function arrange(list: List, style: FileStyle): Line[] {
  const { indent, head, items, tail } = list;
  const compact = compacted(list, style);
  if (compact) return compact;
  const trailingComma = list.isLiteral ? style.trailingCommaInLiterals : style.trailingComma;
  const placed = items.flatMap((item, index) => {
    const isBare =
      index === items.length - 1 && (!trailingComma || (list.isParameters && item[0]!.text.startsWith("...")));
    return place(item, indent + style.indentUnit, isBare ? "" : ",", style);
  });
  return [lineOf(indent, head, style), ...placed, lineOf(indent, tail, style)];
}

function compacted(list: List, style: FileStyle): Line[] | undefined {
  if (list.isParameters || list.isLiteral) return onOneLine(list, style);
  return isComposition(list.items) ? undefined : (onOneLine(list, style) ?? hugged(list, style));
}

function onOneLine({ indent, head, items, tail }: List, style: FileStyle): Line[] | undefined {
  const texts = items.map((item) => flat(item, style));
  const text = head + texts.join(", ") + tail;
  return texts.includes(undefined) || !fits(indent, text, style) ? undefined : [lineOf(indent, text, style)];
}

function hugged({ indent, head, items, tail }: List, style: FileStyle): Line[] | undefined {
  const leading = items.slice(0, -1).map((item) => flat(item, style));
  const last = items.at(-1);
  if (!last || leading.includes(undefined)) return undefined;
  const before = head + leading.map((text) => `${text}, `).join("");
  const arrow = arrowOf(last, style);
  if (arrow && !startsBlock(arrow.body)) {
    const body = isCallOrCondition(arrow.body) && !arrow.isChain ? arrow.body : undefined;
    if (!body || !fits(indent, before + arrow.head, style)) return undefined;
    const below = place(body, indent + style.indentUnit, style.trailingComma ? "," : "", style);
    return [lineOf(indent, before + arrow.head, style), ...below, lineOf(indent, tail, style)];
  }
  const block = arrow ? between(`${arrow.head} `, brokenOpen(arrow.body, style), "") : last;
  const isHuggable = arrow || startsFunctionOrLiteral(last);
  if (!isHuggable || !opens(block[0]!) || !fits(indent, before + block[0]!.text, style)) return undefined;
  return between(before, moved(block, indent, style), tail);
}

/** An argument that starts a line. */
function place(item: Line[], indent: string, after: string, style: FileStyle): Line[] {
  const text = flat(item, style);
  if (text !== undefined && fits(indent, text + after, style)) return [lineOf(indent, text + after, style)];
  const arrow = arrowOf(item, style);
  if (arrow && fits(indent, arrow.head, style)) {
    if (!startsBlock(arrow.body))
      return [lineOf(indent, arrow.head, style), ...place(arrow.body, indent + style.indentUnit, after, style)];
    return between(`${arrow.head} `, moved(brokenOpen(arrow.body, style), indent, style), after);
  }
  const lines = between("", item, after);
  return lines.length === 1 ? broken({ ...lines[0]!, indent }, style) : moved(lines, indent, style);
}

/** Moves lines to another indentation, joins what has come to fit, and breaks what has ceased to. */
export function moved(lines: Line[], indent: string, style: FileStyle): Line[] {
  const pending = shifted(lines, indent);
  const done: Line[] = [];
  for (let start = 0; start < pending.length; start++) {
    const line = pending[start]!;
    const end = endOfGroup(pending, start);
    const group = pending.slice(start, end);
    // Joining drops the parentheses of `return (`, which the next line may need.
    const isContinued = /^(return|throw) \($/.test(line.text) && /^[^\w$})\];]/.test(pending[end]?.text ?? "");
    const refitted = end > start + 1 && !isContinued ? (rejoined(group, style) ?? rehugged(group, style)) : undefined;
    if (refitted) {
      done.push(...refitted);
      start = end - 1;
    } else if (
      fitted(line, line.text, style) &&
      end === start + 1 &&
      !coversNextLine({ value: pending[start - 1]?.text ?? "" })
    )
      done.push(...broken(line, style));
    else done.push(line);
  }
  return done;
}

function rejoined(group: Line[], style: FileStyle): Line[] | undefined {
  const [first] = group;
  const text = joined(group, style);
  return text !== undefined && fits(first!.indent, text, style) ? [{ ...first!, text }] : undefined;
}

/** A call with a line for each argument, whose last one can be hugged only where it stands after the move. */
function rehugged(group: Line[], style: FileStyle): Line[] | undefined {
  const [first, last] = [group[0]!, group.at(-1)!];
  if (!isCall(first.text, last.text) || !tokensOf(first.text)) return undefined;
  const items = itemsOf(group.slice(1, -1));
  if (!items || isComposition(items)) return undefined;
  const list = { indent: first.indent, head: first.text, items, tail: last.text };
  // An inner site was laid out where it stood then, perhaps after other code on its line.
  if (/map(Settled)?Limit\($/i.test(first.text)) return compacted(list, style);
  const lines = hugged(list, style);
  return lines && !fitted(first, lines[0]!.text, style) ? lines : undefined;
}

/** A line that is too long, broken at its condition, or else in its last brackets. */
export function broken(line: Line, style: FileStyle): Line[] {
  const { indent, text } = line;
  const tokens = fits(indent, text, style) || text.includes("\n") ? undefined : tokensOf(text);
  if (!tokens) return [line];
  const marks = tokens.filter(({ value, depth }) => depth === 0 && /^[?:]$/.test(value));
  if (marks.map(({ value }) => value).join("") === "?:") {
    const arms = [text.slice(marks[0]!.start, marks[1]!.start).trimEnd(), text.slice(marks[1]!.start)];
    const test = { ...line, text: text.slice(0, marks[0]!.start).trimEnd() };
    return [test, ...arms.map((arm) => lineOf(indent + style.indentUnit, arm, style))];
  }
  const list = lastListIn(line, tokens, style);
  return list && isCall(list.head, list.tail) ? arrange(list, style) : [line];
}

const KEYWORD_HEAD =
  /(?<![\w$.])(if|for|while|switch|catch|with|return|throw|case|else|do|await|yield|typeof|void|delete|new|in|of|instanceof|import|default|extends|as)\($/;

/** Whether some parentheses are surely a call's, so that a comma may follow their last item. */
function isCall(head: string, tail: string): boolean {
  return (
    /[\w$]\($/.test(head) && !KEYWORD_HEAD.test(head) && !/\bfunction\b/.test(head) && /^\)(?!\s*(\{|=>|:))/.test(tail)
  );
}
