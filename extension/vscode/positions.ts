import { Position } from "vscode";

/** `TextDocument.positionAt`, for a text that is not open. */
export function positionsIn(text: string): (offset: number) => Position {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
  return (offset) => {
    const line = lineStarts.findLastIndex((start) => start <= offset);
    return new Position(line, offset - lineStarts[line]!);
  };
}
