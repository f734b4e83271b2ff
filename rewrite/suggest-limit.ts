// Edits that give a limit to another library's call which has none.
import { libraryMapOf } from "../analysis/sites/library-maps.js";
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import type { Unbounded } from "../analysis/verdict.js";
import { insertion, type Edit } from "./draft.js";
import { indentAt, startsLine, styleOf } from "./file-style.js";

/** `pMap(items, fn)` becomes `pMap(items, fn, { concurrency: 16 })`. */
export function addConcurrency({ site, fanOut, limit }: Unbounded, source: Source): Edit[] | undefined {
  const map = fanOut.obstacle === "no-concurrency" ? libraryMapOf(site.call, source) : undefined;
  if (!map?.takesOptions) return undefined;
  const setting = `concurrency: ${limit}`;
  const { bracePadding } = styleOf(source);
  const options = `{${bracePadding}${setting}${bracePadding}}`;
  if (!map.limit) return [append(site.call.arguments.at(-1)!, options, source)];
  if (map.limit.type !== "ObjectExpression") return undefined;
  const last = map.limit.properties.at(-1);
  return [last ? append(last, setting, source) : insertion(map.limit.range[0] + 1, options.slice(1, -1))];
}

function append(last: Node, text: string, source: Source): Edit {
  let [first, end] = [source.code.getFirstToken(last)!, source.code.getLastToken(last)!];
  const isCallsOwn = (): boolean => source.code.getTokenAfter(end)!.range[1] === last.parent!.range[1];
  while (
    source.code.getTokenBefore(first)!.value === "(" &&
    source.code.getTokenAfter(end)!.value === ")" &&
    !isCallsOwn()
  )
    [first, end] = [source.code.getTokenBefore(first)!, source.code.getTokenAfter(end)!];
  const space = startsLine(first.range[0], source) ? styleOf(source).lineEnd + indentAt(first.range[0], source) : " ";
  return insertion(end.range[1], `,${space}${text}`);
}
