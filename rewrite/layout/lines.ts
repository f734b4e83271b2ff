// Code that is being moved, as lines. Layout works on text, because a rewrite's output has no syntax tree.
import jsTokens from "js-tokens";
import type { FileStyle } from "../file-style.js";

export interface Line {
  indent: string;
  /** It holds a line break only inside a template, a string or a comment. */
  text: string;
  /** The width of the indentation that it had before it moved. */
  was: number;
}

export function widthOf(text: string, { tabWidth }: FileStyle): number {
  const end = text.indexOf("\n");
  const line = end < 0 ? text : text.slice(0, end).trimEnd();
  return line.length + /^\t*/.exec(line)![0].length * (tabWidth - 1);
}

export function fits(indent: string, text: string, style: FileStyle): boolean {
  return widthOf(indent + text, style) <= style.width;
}

export function fitted(line: Line, text: string, style: FileStyle): boolean {
  return line.was + widthOf(text, style) <= style.width;
}

export function lineOf(indent: string, text: string, style: FileStyle): Line {
  return { indent, text, was: widthOf(indent, style) };
}

/** Moves lines so that the first has this indentation. One that hangs to the left of the first stays where it is. */
export function shifted(lines: Line[], to: string): Line[] {
  const from = lines[0]!.indent;
  return lines.map((line) =>
    line.text !== "" && line.indent.startsWith(from) ? { ...line, indent: to + line.indent.slice(from.length) } : line,
  );
}

/** Adds text before the first line and after the last. */
export function between(before: string, lines: Line[], after: string): Line[] {
  return lines.map((line, index) => ({
    ...line,
    text: (index === 0 ? before : "") + line.text + (index === lines.length - 1 ? after : ""),
  }));
}

export interface Token {
  type: string;
  value: string;
  start: number;
  /** How many brackets are open around it. A bracket is outside itself. */
  depth: number;
}

/** Undefined where the text has a line comment, or starts or ends inside a token: its breaks are then not ours to choose. */
export function tokensOf(text: string): Token[] | undefined {
  if (text.startsWith("*") || text.endsWith("${")) return undefined;
  const tokens: Token[] = [];
  let [start, depth, templates] = [0, 0, 0];
  for (const token of jsTokens(text)) {
    const { type, value } = token;
    const isQuoted = type === "StringLiteral" || type.includes("Template");
    if (("closed" in token && !token.closed) || (!isQuoted && value.includes("//"))) return undefined;
    if (type === "TemplateTail") templates--;
    if (templates === 0 && type !== "WhiteSpace") {
      if (type === "Punctuator" && /^[)\]}]$/.test(value)) depth--;
      tokens.push({ type, value, start, depth });
      if (type === "Punctuator" && /^[([{]$/.test(value)) depth++;
    }
    if (type === "TemplateHead") templates++;
    start += value.length;
  }
  return templates === 0 ? tokens : undefined;
}

export function opens({ text }: Line): boolean {
  return /[([{]$/.test(text);
}

export function closes({ text }: Line): boolean {
  return /^[)\]}]/.test(text);
}

/** The index after the lines that are indented below a line. */
export function endOfIndented(lines: Line[], start: number): number {
  const depth = lines[start]!.indent.length;
  let end = start + 1;
  for (let index = end; index < lines.length; index++) {
    if (lines[index]!.text === "") continue;
    if (lines[index]!.indent.length <= depth) break;
    end = index + 1;
  }
  return end;
}

/** The index after a line, those indented below it, and the one that closes its bracket; or after a run of operands. */
export function endOfGroup(lines: Line[], start: number): number {
  const first = lines[start]!;
  let end = endOfIndented(lines, start);
  const isLevel = (index: number): boolean => lines[index]?.indent === first.indent;
  if (opens(first) || first.text.endsWith("=>")) return isLevel(end) && closes(lines[end]!) ? end + 1 : end;
  const continuesRun = (index: number): boolean => isLevel(index) && / (&&|\|\||\?\?|\+)$/.test(lines[index]!.text);
  // The operands of a test break together with its parentheses.
  const isTest = /\b(if|while) \($/.test(lines[start - 1]?.text ?? "");
  if (!isTest && !continuesRun(start - 1)) while (continuesRun(end - 1) && isLevel(end)) end++;
  return end;
}
