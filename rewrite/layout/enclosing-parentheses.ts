// In `(await call).flat()` and `list.push(...(await call))`, a formatter breaks the outer parentheses before the call's.
import type { Node } from "../../analysis/syntax/expressions.js";
import type { Source } from "../../analysis/syntax/source.js";
import type { Draft, Range } from "../draft.js";
import { breaksLine, commentsIn, indentAt, styleOf } from "../file-style.js";
import { arrange } from "./arrange.js";
import { layOutList, textOf } from "./in-file.js";
import type { List } from "./split-list.js";

/** Breaks or joins them, and gives the list as it then stands. Nothing, where there are none or they stay as they are. */
export function layOutEnclosed(
  list: Omit<List, "indent">,
  call: Node,
  draft: Draft,
  source: Source,
): string | undefined {
  const { code } = source;
  const awaited = call.parent!;
  const inner = awaited.parent?.type === "SpreadElement" ? awaited.parent : awaited;
  const isArgument = inner.parent?.type === "CallExpression" && inner.parent.callee !== inner;
  if (awaited.type !== "AwaitExpression" || !(isArgument || inner.parent?.type === "MemberExpression"))
    return undefined;
  const [open, close] = [code.getTokenBefore(inner), code.getTokenAfter(inner, ({ value }) => value !== ",")];
  if (open?.value !== "(" || close?.value !== ")") return undefined;
  const gaps: [Range, Range] = [
    [open.range[1], inner.range[0]],
    [inner.range[1], close.range[1]],
  ];
  if (gaps.some((gap) => commentsIn(gap, source).length > 0)) return undefined;

  const [before, after] = [
    code.text.slice(inner.range[0], call.range[0]),
    code.text.slice(call.range[1], inner.range[1]),
  ];
  const [head, tail] = [before + list.head, list.tail + after];
  const joined = layOutList({ ...list, head, tail: `${tail})` }, [open.range[1], close.range[1]], source);
  const fits = !joined.includes("\n");
  if (fits ? !breaksLine(gaps[0], source) : breaksLine([open.range[0], close.range[1]], source)) return undefined;

  const style = styleOf(source);
  const indent = indentAt(open.range[0], source);
  const comma = isArgument && style.trailingComma ? "," : "";
  draft.replace(gaps[0], fits ? "" : style.lineEnd + indent + style.indentUnit);
  draft.replace(gaps[1], fits ? ")" : `${comma}${style.lineEnd}${indent})`);
  if (fits) return joined.slice(before.length, -after.length - 1);
  const text = textOf(arrange({ ...list, indent: indent + style.indentUnit, head, tail: tail + comma }, style), source);
  return text.slice(before.length, text.length - (after + comma).length);
}
