import type { TSESTree } from "@typescript-eslint/utils";
import type { Source } from "../analysis/syntax/source.js";
import { coversOneLine } from "./line-comments.js";
import type { Draft } from "./draft.js";
import { breaksLine, indentAt, lineStartAt, startsLine, styleOf } from "./file-style.js";
import { layOutEnclosed } from "./layout/enclosing-parentheses.js";
import { canReflow, isUnderDirective, layOutList, linesOf, type Taken } from "./layout/in-file.js";
import { fits } from "./layout/lines.js";
import { unchained } from "./layout/member-chain.js";

export type Argument = Taken;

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
  /** Where the code that it replaces ends: the rest of that line has to fit too. */
  end?: number;
  /** The call that it replaces, where nothing is written around the new one. */
  replaced?: TSESTree.Node;
}

export function layOutCall(parts: CallParts, draft: Draft, source: Source): string {
  const { callee, items, limit, callback, comments, position } = parts;
  const hasComments = comments.flat().length > 0;
  if (!hasComments && isFormatted(parts, source) && canReflow(items.text + callback.text)) {
    const list = unchained(linesOf(items, draft, source), styleOf(source));
    const others = [{ text: limit, from: position }, callback].map((argument) => linesOf(argument, draft, source));
    const whole = { head: `${callee}(`, items: [list, ...others], tail: ")" };
    const enclosed = parts.replaced && layOutEnclosed(whole, parts.replaced, draft, source);
    return enclosed ?? layOutList(whole, [position, parts.end], source);
  }
  if (!hasComments && opensOnFirstLine(parts, source)) return compact(parts, draft, source);
  const needsLines = parts.isExpanded || comments.flat().some(({ type }) => type === "Line");
  return needsLines ? expanded(parts, draft, source) : compact(parts, draft, source);
}

/**
 * Code that ran past the margin before, or hangs as compilers write it, is under no formatter. And a line that a
 * directive covers must not be broken.
 */
function isFormatted({ isExpanded, items, callback, position }: CallParts, source: Source): boolean {
  if (isExpanded) return true;
  const style = styleOf(source);
  const start = lineStartAt(callback.from, source);
  const isHanging = items.text.includes("\n") && callback.from > items.from;
  return (
    fits("", source.code.text.slice(start, start + style.width + 2), style) &&
    !isHanging &&
    !isUnderDirective(position, source)
  );
}

/** A callback with JSX is not refitted, but it is hugged where its first line only opens its body. */
function opensOnFirstLine({ callee, items, limit, callback, position }: CallParts, source: Source): boolean {
  const [head] = /^.*=> [({](?=\r?\n)/.exec(callback.text) ?? [];
  if (!head || /\n|=>/.test(items.text)) return false;
  const start = Math.max(lineStartAt(position, source), position - styleOf(source).width);
  return fits(source.code.text.slice(start, position), `${callee}(${items.text}, ${limit}, ${head}`, styleOf(source));
}

function compact(
  { callee, items, limit, callback, comments, position }: CallParts,
  draft: Draft,
  source: Source,
): string {
  const [head, middle, tail] = comments.map((group) => group.map(({ range }) => draft.take(range)));
  const indent = indentAt(position, source);
  const list = draft.reindent(items.text, indentAt(items.from, source), indent);
  const lastIndent = /\n([ \t]*).*$/.exec(list)?.[1] ?? indent;
  const task = draft.reindent(callback.text, indentAt(callback.from, source), lastIndent);
  return `${callee}(${[...head!, list].join(" ")}, ${limit}, ${[...middle!, task, ...tail!].join(" ")})`;
}

function expanded(parts: CallParts, draft: Draft, source: Source): string {
  const { callee, items, limit, callback, comments, position } = parts;
  const indent = indentAt(position, source);
  const move = ({ text, from }: Argument, to: string): string => draft.reindent(text, indentAt(from, source), to);
  const textOf = (comment: TSESTree.Comment): string => draft.take(comment.range);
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
