import type { TSESTree } from "@typescript-eslint/utils";
import { cached, type Source } from "../analysis/syntax/source.js";
import { countBefore } from "../analysis/syntax/tree.js";

export type Range = TSESTree.Range;

export interface Edit {
  range: Range;
  text: string;
}

export function insertion(position: number, text: string): Edit {
  return { range: [position, position], text };
}

/** The length of the one range into which ESLint merges some edits. */
export function spanOf(edits: Edit[]): number {
  const start = edits.reduce((least, { range }) => Math.min(least, range[0]), Infinity);
  return edits.reduce((most, { range }) => Math.max(most, range[1] - start), 0);
}

/** Text that the file does not hold. It marks line starts that re-indenting must leave alone. */
const markOf = cached((text: string): string => {
  let mark = "\uE000";
  while (text.includes(mark)) mark += "\uE001";
  return mark;
});

/** Edits to one stretch of a file. An edit may take up the text of earlier ones, as an outer site does an inner. */
export class Draft {
  readonly #source: Source;
  readonly #mark: string;
  readonly #edits: Edit[] = [];

  constructor(source: Source) {
    this.#source = source;
    this.#mark = markOf(source.code.text, source);
  }

  replace(range: Range, text: string): void {
    let index = countBefore(this.#edits, range[0] + 1);
    // An insertion goes before the replacement that starts where it does.
    const previous = this.#edits[index - 1];
    if (previous && previous.range[1] > range[1]) index--;
    this.#edits.splice(index, 0, { range, text });
  }

  /** The text of a range with the edits in it, which are now the caller's to place. */
  take([start, end]: Range): string {
    const first = countBefore(this.#edits, start);
    let text = "";
    let position = start;
    for (const edit of this.#edits.splice(first, countBefore(this.#edits, end) - first)) {
      text += this.#original(position, edit.range[0]) + edit.text;
      position = edit.range[1];
    }
    return text + this.#original(position, end);
  }

  finish(): Edit[] {
    return this.#edits.map(({ range, text }) => ({ range, text: text.replaceAll(this.#mark, "") }));
  }

  /** Moves the lines after the first from one indentation to another. */
  reindent(text: string, from: string, to: string): string {
    if (from === to) return text;
    const isMovable = (line: string): boolean =>
      line.startsWith(from) && !line.startsWith(this.#mark) && line.trim() !== "";
    return text
      .split("\n")
      .map((line, index) => (index > 0 && isMovable(line) ? to + line.slice(from.length) : line))
      .join("\n");
  }

  /** Splits text that was taken where its lines may move. */
  linesIn(text: string): string[] {
    return text.split(new RegExp(`\\r?\\n(?!${this.#mark})`));
  }

  /** A line that starts inside a template, a string or a comment is part of its value, but for a margin of stars. */
  #original(start: number, end: number): string {
    const { text, ast } = this.#source.code;
    const isInside = (parts: readonly (TSESTree.Token | TSESTree.Comment)[], position: number): boolean => {
      const part = parts[countBefore(parts, position) - 1];
      if (!part || position >= part.range[1]) return false;
      if (part.type === "Block") return /\n[ \t]*[^*\s]|\n[ \t]*\r?\n/.test(part.value);
      return part.type !== "JSXText" || /^["']/.test(part.value);
    };
    return text.slice(start, end).replace(/\n/g, (newline, offset: number) => {
      const lineStart = start + offset + 1;
      return isInside(ast.tokens, lineStart) || isInside(ast.comments, lineStart) ? newline + this.#mark : newline;
    });
  }
}
