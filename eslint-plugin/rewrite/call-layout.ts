import type { TSESTree } from "@typescript-eslint/utils";
import type { Source } from "../analysis/reading/source.js";
import { coversOneLine } from "./disable-comments.js";
import type { Draft } from "./draft.js";
import { breaksLine, indentAt, startsLine, styleOf } from "./file-style.js";

/** An argument's new text, and where it stood: that line's indentation is what its other lines are relative to. */
export interface Argument {
  text: string;
  from: number;
}

export interface CallParts {
  callee: string;
  items: Argument;
  limit: string;
  callback: Argument;
  /** The comments that stood before the items, between the two arguments, and after the callback. */
  comments: [TSESTree.Comment[], TSESTree.Comment[], TSESTree.Comment[]];
  /** The original had its arguments on lines of their own. */
  isExpanded: boolean;
  hasTrailingComma: boolean;
  /** Where the replaced call's argument started, whose indentation the new ones keep. */
  argumentsFrom?: number;
  /** Where the call will stand. */
  position: number;
}

const COLUMNS = 80;

export function layOutCall(parts: CallParts, draft: Draft, source: Source): string {
  const { callee, items, limit, callback, comments, position } = parts;
  const indent = indentAt(position, source);
  const move = ({ text, from }: Argument, to: string): string => draft.reindent(text, indentAt(from, source), to);
  const textOf = (comment: TSESTree.Comment): string => draft.take(comment.range);

  const oneLine = `${callee}(${items.text}, ${limit}, ${callback.text})`;
  const fits = !oneLine.includes("\n") && source.code.getLocFromIndex(position).column + oneLine.length < COLUMNS;
  const needsLines = comments.flat().some(({ type }) => type === "Line");
  if (!needsLines && (!parts.isExpanded || (fits && comments.flat().length === 0))) {
    const [head, middle, tail] = comments.map((group) => group.map(textOf)) as [string[], string[], string[]];
    const list = move(items, indent);
    const lastIndent = /\n([ \t]*).*$/.exec(list)?.[1] ?? indent;
    return `${callee}(${[...head, list].join(" ")}, ${limit}, ${[...middle, move(callback, lastIndent), ...tail].join(" ")})`;
  }

  const { lineEnd, indentUnit } = styleOf(source);
  const { argumentsFrom = position } = parts;
  const isOnOwnLine = argumentsFrom > position && startsLine(argumentsFrom, source);
  const inner = isOnOwnLine ? indentAt(argumentsFrom, source) : indent + indentUnit;
  const newLine = lineEnd + inner;
  // A comment stays at the end of its line, or on a line of its own.
  const placed = (group: TSESTree.Comment[]): [trailing: string, below: string] => {
    const first = group.findIndex(
      (comment, index) => startsLine(comment.range[0], source) || group[index - 1]?.type === "Line",
    );
    const split = first < 0 ? group.length : first;
    const join = (some: TSESTree.Comment[], before: string): string =>
      some.map((each) => before + textOf(each)).join("");
    return [join(group.slice(0, split), " "), join(group.slice(split), newLine)];
  };
  const [afterItems, aboveCallback] = placed(comments[1]);
  const staysOneLine = comments.flat().some(coversOneLine) && !breaksLine([items.from, callback.from], source);
  const between = staysOneLine ? " " : newLine;
  return [
    `${callee}(${placed(comments[0]).join("")}`,
    `${newLine}${move(items, inner)},${afterItems}`,
    `${between}${limit},${aboveCallback}`,
    `${between}${move(callback, inner)}${parts.hasTrailingComma ? "," : ""}${placed(comments[2]).join("")}`,
    `${lineEnd}${indent})`,
  ].join("");
}
