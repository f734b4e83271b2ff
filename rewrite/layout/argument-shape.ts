// What kind of expression is an argument, going by its text?
import jsTokens from "js-tokens";
import type { FileStyle } from "../file-style.js";
import { asOneLine, joined } from "./join-lines.js";
import { endOfGroup, tokensOf, type Line, type Token } from "./lines.js";

/** Two functions, or a call that takes one, among the arguments: each then gets a line, however short they are. */
export function isComposition(items: Line[][]): boolean {
  if (items.length < 2) return false;
  const tokenLists = items.map((item) => tokensOfAll(item) ?? []);
  const functions = tokenLists.filter((tokens) => tokens.some((token) => token.depth === 0 && marksFunction(token)));
  const takesFunction = (tokens: Token[]): boolean => {
    const opening = tokens.findLastIndex(({ value, depth }) => value === "(" && depth === 0);
    return isCall(tokens) && tokens.slice(opening).some((token) => token.depth === 1 && marksFunction(token));
  };
  return functions.length > 1 || tokenLists.some(takesFunction);
}

function marksFunction({ value }: Token): boolean {
  return value === "=>" || value === "function";
}

/** Only for telling what some lines are: the positions are of no use. */
export function tokensOfAll(lines: Line[]): Token[] | undefined {
  const tokens = Array.from(jsTokens(lines.map(({ text }) => text).join("\n")));
  return tokensOf(
    tokens.map(({ type, value }) => (/Comment|LineTerminator|Regular/.test(type) ? " " : value)).join(""),
  );
}

function isCall(tokens: Token[]): boolean {
  const outer = tokens.filter(({ depth }) => depth === 0).map(({ value }) => value);
  const hasOperator = outer.some((value) =>
    /^(await|new|yield|as|satisfies|=>|function|[-+*/%?=]|&&|\|\||\?\?|[=!]==?)$/.test(value),
  );
  return outer.at(-1) === ")" && outer.length > 2 && !hasOperator;
}

function isCondition(tokens: Token[]): boolean {
  const outer = tokens.filter(({ depth }) => depth === 0).map(({ value }) => value);
  return outer.includes("?") && outer.includes(":") && !outer.includes("=>");
}

export function isCallOrCondition(body: Line[]): boolean {
  const tokens = tokensOfAll(body) ?? [];
  return isCall(tokens) || isCondition(tokens);
}

export function startsBlock([first]: Line[]): boolean {
  return /^(\(?\{|\[)/.test(first!.text);
}

export function startsFunctionOrLiteral([first]: Line[]): boolean {
  return /^((async )?function\b.*\{|[{[])$/.test(first!.text);
}

interface Arrow {
  /** Up to and with `=>`. */
  head: string;
  body: Line[];
  isChain: boolean;
}

export function arrowOf(lines: Line[], style: FileStyle): Arrow | undefined {
  const headEnd = /^(async )?\($/.test(lines[0]!.text) ? endOfGroup(lines, 0) : 1;
  const text = headEnd > 1 ? asOneLine(lines.slice(0, headEnd), style) : lines[0]!.text;
  const tokens = text === undefined ? undefined : tokensOf(text);
  const outer = tokens?.filter(({ depth }) => depth === 0) ?? [];
  // In `(a) => (b) => c` the head runs on for as long as there are only parameters between the arrows.
  const [chain = ""] = /^.*?=>( (async )?(\( \)|[\w$]+) =>)*/.exec(outer.map(({ value }) => value).join(" ")) ?? [];
  const arrows = outer.filter(({ value }) => value === "=>").slice(0, chain.split("=>").length - 1);
  const at = arrows.at(-1);
  if (!at || chain.includes("?")) return undefined;
  const [head, rest] = [text!.slice(0, at.start + 2), text!.slice(at.start + 2).trim()];
  const below = lines.slice(headEnd);
  if (rest === "" && !below[0]?.text) return undefined;
  const body = rest === "" ? below : [{ ...lines[0]!, text: rest }, ...below];
  return { head, body: withoutParentheses(body), isChain: arrows.length > 1 };
}

/** A condition has parentheses only while it shares its arrow's line. */
function withoutParentheses(body: Line[]): Line[] {
  const [line] = body;
  const tokens = body.length === 1 && /^\([^{].*\)$/.test(line!.text) ? tokensOf(line!.text) : undefined;
  const isWrapped = tokens?.filter(({ depth }) => depth === 0).length === 2;
  const inner = (isWrapped && tokensOf(line!.text.slice(1, -1))) || [];
  const isSequence = inner.some(({ value, depth }) => value === "," && depth === 0);
  return isCondition(inner) && !isSequence ? [{ ...line!, text: line!.text.slice(1, -1) }] : body;
}

/** An argument on one line, where it may be. */
export function flat(item: Line[], style: FileStyle): string | undefined {
  const arrow = item.length > 1 ? arrowOf(item, style) : undefined;
  if (!arrow) return joined(item, style);
  const body = joined(arrow.body, style);
  return body && `${arrow.head} ${isCondition(tokensOf(body) ?? []) ? `(${body})` : body}`;
}
