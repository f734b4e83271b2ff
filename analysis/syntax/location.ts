import type { Node } from "./expressions.js";
import type { Source } from "./source.js";

/** Where some code stands, in this file or another. It is plain data, so it outlives the file's tree. */
export interface Location {
  /** Absolute. */
  file: string;
  range: [start: number, end: number];
  /** Lines count from 1 and columns from 0, as in ESTree. */
  start: { line: number; column: number };
  end: { line: number; column: number };
  /** The code, ready for a message. */
  quote: string;
}

export function locationOf(node: Node, source: Source): Location {
  const { start, end } = node.loc;
  return {
    file: source.path,
    range: [node.range[0], node.range[1]],
    start: { line: start.line, column: start.column },
    end: { line: end.line, column: end.column },
    quote: quote(node, source),
  };
}

const MAX_QUOTE = 40;

/** The user's code as one short line of text. */
export function quote(node: Node, source: Source): string {
  if (node.type === "Identifier") return `\`${node.name}\``;
  const [start, end] = node.range;
  const text = source.code.text
    .slice(start, Math.min(end, start + MAX_QUOTE * 10))
    .replace(/\s*\n\s*(?=\??\.)/g, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replaceAll("`", "'");
  const characters = [...text];
  return `\`${characters.length > MAX_QUOTE ? `${characters.slice(0, MAX_QUOTE - 1).join("")}…` : text}\``;
}
