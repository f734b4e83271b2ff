// Takes what stands between two brackets apart into its items.
import type { FileStyle } from "../file-style.js";
import { between, closes, endOfIndented, lineOf, shifted, tokensOf, type Line, type Token } from "./lines.js";

export interface List {
  indent: string;
  /** The line up to and with the opening bracket. */
  head: string;
  items: Line[][];
  /** The closing bracket, and what must fit on its line. */
  tail: string;
  /** Parameters are never hugged. */
  isParameters?: boolean;
  /** Nor are the elements of an array, which also have a setting of their own for the last comma. */
  isLiteral?: boolean;
}

/** The arguments in some lines, without their commas. Undefined where a comment stands between them. */
export function itemsOf(lines: Line[]): Line[][] | undefined {
  const items: Line[][] = [];
  for (let start = 0, end = 0; start < lines.length; start = end) {
    do end = endOfIndented(lines, end);
    while (lines[end] && closes(lines[end]!));
    const [first, last] = [lines[start]!, lines[end - 1]!];
    const endsItem = last.text.endsWith(",") || end === lines.length;
    if (!endsItem || first.text === "" || first.text.startsWith("/") || !tokensOf(last.text)) return undefined;
    items.push([...lines.slice(start, end - 1), { ...last, text: last.text.replace(/,$/, "") }]);
  }
  return items;
}

/** An object or an array on one line, with a line for each of its entries. */
export function brokenOpen(body: Line[], style: FileStyle): Line[] {
  const [line] = body;
  const tokens = body.length === 1 && /^(\(\{.*\}\)|\[.*\])$/.test(line!.text) ? tokensOf(line!.text) : undefined;
  const list = tokens && lastListIn(line!, tokens, style, line!.text.startsWith("(") ? 1 : 0);
  if (!list || list.head.length > 2) return body;
  const comma = (index: number): string => (index < list.items.length - 1 || style.trailingCommaInLiterals ? "," : "");
  const entries = list.items.flatMap((item, index) =>
    between("", shifted(item, list.indent + style.indentUnit), comma(index)),
  );
  return [lineOf(list.indent, list.head, style), ...entries, lineOf(list.indent, list.tail, style)];
}

export function lastListIn({ indent, text }: Line, tokens: Token[], style: FileStyle, depth = 0): List | undefined {
  const isAt = (token: Token): boolean => token.depth === depth && token.type === "Punctuator";
  const close = tokens.findLastIndex(
    (token, index) => isAt(token) && /^[)\]}]$/.test(token.value) && tokens[index - 1]?.depth !== depth,
  );
  const open = tokens.findLastIndex((token, index) => index < close && token.depth === depth);
  // A comma between type arguments is not one between items.
  if (open < 0 || tokens.slice(open, close).some(({ value }) => value === "<")) return undefined;
  const commas = tokens.slice(open, close).filter((token) => token.value === "," && token.depth === depth + 1);
  const edges = [tokens[open]!, ...commas, tokens[close]!].map(({ start }) => start);
  const items = edges.slice(1).map((end, index) => text.slice(edges[index]! + 1, end).trim());
  if (items.includes("")) return undefined;
  return {
    indent,
    head: text.slice(0, edges[0]! + 1),
    items: items.map((item) => [lineOf(indent, item, style)]),
    tail: text.slice(edges.at(-1)),
  };
}
