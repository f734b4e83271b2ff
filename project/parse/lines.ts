export interface Position {
  /** From 1. */
  line: number;
  /** From 0. */
  column: number;
}

export const LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/g;

/** Turns offsets into lines and columns. Lines end where they do in JavaScript. */
export class Lines {
  readonly #text: string;
  #knownStarts: number[] | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  get #starts(): number[] {
    if (this.#knownStarts) return this.#knownStarts;
    const starts = [0];
    const lineBreak = new RegExp(LINE_BREAK);
    while (lineBreak.test(this.#text)) starts.push(lineBreak.lastIndex);
    return (this.#knownStarts = starts);
  }

  positionAt(offset: number): Position {
    const starts = this.#starts;
    const line = firstWhere(starts, (start) => start > offset);
    return { line, column: offset - starts[line - 1]! };
  }
}

/** The first index at which a test holds, in a list where it holds from there on. The length, if it never does. */
export function firstWhere<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (holds(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
