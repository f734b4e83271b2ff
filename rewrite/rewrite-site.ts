import type { StoredList, Mapping, Push } from "../analysis/fan-out/fan-out.js";
import { joinsLines } from "../analysis/deferral/plain-loop.js";
import type { Source } from "../analysis/syntax/source.js";
import { isFunction } from "../analysis/syntax/tree.js";
import { storedListOf, type Unbounded } from "../analysis/verdict.js";
import { layOutCall } from "./call-layout.js";
import { coversOneLine } from "./line-comments.js";
import type { Draft, Range } from "./draft.js";
import { commentsIn } from "./file-style.js";
import { annotateReturn, writtenResultType, type ResultType } from "./result-type.js";
import { argumentsOfLoop } from "./rewrite-loop.js";
import { argumentsOfMapping, type Arguments } from "./rewrite-mapping.js";
import { argumentsOfTaskList } from "./rewrite-task-list.js";
import { removalOf } from "./statements.js";

/** Replaces a site, and the statements that held its promises, with `callee(items, limit, callback)`. */
export function rewriteSite(finding: Unbounded, callee: string, limit: string, draft: Draft, source: Source): void {
  const { site, fanOut, producer } = finding;
  const write = (parts: Arguments, [position, end]: Range): string =>
    layOutCall({ ...parts, callee, limit, position, end }, draft, source);
  const replaceSite = (parts: Arguments): void =>
    replaceExpression(site.call.range, write(parts, site.call.range), draft, source);
  if (fanOut.kind === "task-list") return replaceSite(argumentsOfTaskList(fanOut.list, site, draft, source));

  const stored = storedListOf(finding);
  const written = writtenResultType(finding, source);
  const type = written === "untranslatable" ? undefined : written;
  if (type && producer.kind !== "push" && isFunction(producer.callback))
    annotateReturn(producer.callback, type, draft, source);

  const siteComments = commentsIn(site.call.range, source);
  if (producer.kind === "push") {
    const parts = takeLoop(stored!, producer, type, draft, source);
    return replaceSite({ ...parts, comments: [[], [], siteComments], isExpanded: false, hasTrailingComma: false });
  }
  const take = (mapping: Mapping, region: Range): Arguments =>
    argumentsOfMapping(mapping, region, fanOut.kind === "single" && !!fanOut.defaultsToEmpty, draft, source);
  if (!stored) return replaceSite({ ...take(producer, site.call.range), argumentsFrom: site.argument.range[0] });

  const { id, parent: declaration } = stored.declarator;
  const isPinned = [...source.code.getCommentsBefore(declaration), ...source.code.getCommentsAfter(declaration)].some(
    coversOneLine,
  );
  if (!fanOut.obstacle && !isPinned && !joinsLines([declaration], source)) {
    const parts = take(producer, declaration.range);
    parts.comments[2].push(...siteComments);
    draft.replace(removalOf(declaration.range, source), "");
    return replaceSite(parts);
  }
  // The work starts where it did, and the variable now holds one promise.
  const region: Range = [id.typeAnnotation?.range[0] ?? id.range[1], stored.declarator.range[1]];
  const parts = take(producer, region);
  parts.comments[2].push(...siteComments);
  draft.replace(region, ` = ${write(parts, [region[0] + " = ".length, region[1]])}`);
  replaceExpression(site.call.range, source.code.text.slice(id.range[0], region[0]), draft, source);
}

function takeLoop(
  { declarator, loop }: StoredList,
  push: Push,
  type: ResultType | undefined,
  draft: Draft,
  source: Source,
): Pick<Arguments, "items" | "callback"> {
  const parts = argumentsOfLoop(loop!, push, type, draft, source);
  const [declaration, statement] = [declarator.parent.range, loop!.range];
  const areAdjacent = source.code.text.slice(declaration[1], statement[0]).trim() === "";
  const removed: Range[] = areAdjacent ? [[declaration[0], statement[1]]] : [declaration, statement];
  for (const range of removed) draft.replace(removalOf(range, source), "");
  return parts;
}

/** `return(Promise).all(...)` needs a space once it starts with a name. */
function replaceExpression(range: Range, text: string, draft: Draft, source: Source): void {
  draft.replace(range, /[\w$]/.test(source.code.text[range[0] - 1] ?? "") ? ` ${text}` : text);
}
