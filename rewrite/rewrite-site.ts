import type { StoredList, Mapping, Push } from "../analysis/fan-out/fan-out.js";
import { joinsLines } from "../analysis/deferral/plain-loop.js";
import { withWrappers, type Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { isFunction, statementOf } from "../analysis/syntax/tree.js";
import { storedListOf, type Unbounded } from "../analysis/verdict.js";
import { layOutCall } from "./call-layout.js";
import { coversOneLine } from "./line-comments.js";
import type { Draft, Range } from "./draft.js";
import { commentsIn, indentAt, styleOf } from "./file-style.js";
import { annotateReturn, castResult, writtenResultType, type ResultType } from "./result-type.js";
import { argumentsOfLoop } from "./rewrite-loop.js";
import { argumentsOfMapping, type Arguments } from "./rewrite-mapping.js";
import { argumentsOfTaskList } from "./rewrite-task-list.js";
import { removalOf } from "./statements.js";

/** Replaces a site, and the statements that held its promises, with `callee(items, limit, callback)`. */
export function rewriteSite(finding: Unbounded, callee: string, limit: string, draft: Draft, source: Source): void {
  const { site, fanOut, producer } = finding;
  if (fanOut.kind === "task-list") {
    const parts = argumentsOfTaskList(fanOut.list, site, draft, source);
    const call = layOutCall(
      { ...parts, callee, limit, position: site.call.range[0], end: site.call.range[1] },
      draft,
      source,
    );
    return replaceExpression(site.call.range, call, draft, source);
  }
  const stored = storedListOf(finding);
  const written = writtenResultType(finding, source);
  const type = written === "untranslatable" ? undefined : written;
  const fn = producer.kind === "push" ? undefined : producer.callback;
  const annotates = type && !type.assertion && (!fn || (isFunction(fn) && !fn.returnType && !fn.generator));
  if (annotates && isFunction(fn)) annotateReturn(fn, type, draft, source);

  const needsCast = type && !annotates;
  const write = (parts: Arguments, [position, end]: Range): string => {
    const replaced = !needsCast && position === site.call.range[0] ? site.call : undefined;
    const call = layOutCall({ ...parts, callee, limit, position, end, replaced }, draft, source);
    return needsCast ? castResult(call, type, site.method === "allSettled") : call;
  };
  const replaceSite = (parts: Arguments): void => {
    const text = write(parts, site.call.range);
    replaceExpression(site.call.range, needsCast ? parenthesized(text, site.call, source) : text, draft, source);
  };
  const siteComments = commentsIn(site.call.range, source);
  if (producer.kind === "push") {
    const parts = takeLoop(stored!, producer, annotates ? type : undefined, draft, source);
    return replaceSite({ ...parts, comments: [[], [], siteComments], isExpanded: false, hasTrailingComma: false });
  }
  const take = (mapping: Mapping, region: Range): Arguments =>
    argumentsOfMapping(mapping, region, fanOut.kind === "single" && !!fanOut.defaultsToEmpty, draft, source);
  if (!stored) return replaceSite({ ...take(producer, site.call.range), argumentsFrom: site.argument.range[0] });

  const { id, parent: declaration } = stored.declarator;
  const isPinned = [...source.code.getCommentsBefore(declaration), ...source.code.getCommentsAfter(declaration)].some(
    coversOneLine,
  );
  if (stored.canMove && !isPinned && !joinsLines([declaration], source)) {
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
  const { items, callback, kept } = argumentsOfLoop(loop!, push, type, draft, source);
  const [declaration, statement] = [declarator.parent.range, loop!.range];
  const areAdjacent = source.code.text.slice(declaration[1], statement[0]).trim() === "";
  const removed: Range[] = areAdjacent ? [[declaration[0], statement[1]]] : [declaration, statement];
  for (const range of removed) {
    const left = commentsIn(range, source).filter(
      (comment) => !kept.some(([start, end]) => start <= comment.range[0] && comment.range[0] < end),
    );
    const newLine = styleOf(source).lineEnd + indentAt(range[0], source);
    const endsLine = /^[ \t]*\r?\n/.test(source.code.text.slice(range[1], range[1] + 200));
    if (left.length === 0) draft.replace(removalOf(range, source), "");
    else
      draft.replace(range, left.map((comment) => draft.take(comment.range)).join(newLine) + (endsLine ? "" : newLine));
  }
  return { items, callback };
}

function parenthesized(cast: string, target: Node, source: Source): string {
  const { parent } = withWrappers(target);
  const standsAlone = /^(ReturnStatement|ArrowFunctionExpression|VariableDeclarator|ArrayExpression)$/.test(
    parent!.type,
  );
  if (standsAlone && target.parent === parent) return cast;
  const statement = statementOf(target);
  const previous = statement.range[0] === target.range[0] ? source.code.getTokenBefore(statement) : undefined;
  return `${previous && !/^[;{:]$/.test(previous.value) ? ";" : ""}(${cast})`;
}

/** `return(Promise).all(...)` needs a space once it starts with a name. */
function replaceExpression(range: Range, text: string, draft: Draft, source: Source): void {
  draft.replace(range, /[\w$]/.test(source.code.text[range[0] - 1] ?? "") ? ` ${text}` : text);
}
