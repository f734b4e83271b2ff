import type { TSESTree } from "@typescript-eslint/utils";
import type { Push } from "../analysis/fan-out/fan-out.js";
import { isDense } from "../analysis/sites/collections.js";
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import type { Argument } from "./call-layout.js";
import type { Draft, Range } from "./draft.js";
import { arrowHead, commentsIn, indentAt, styleOf } from "./file-style.js";
import { returnAnnotation, type ResultType } from "./result-type.js";
import { rangeToKeep } from "./rewrite-mapping.js";

export interface LoopArguments {
  items: Argument;
  callback: Argument;
  /** The parts of the loop that live on in the arguments, with their comments. */
  kept: Range[];
}

/** The limiter's arguments for `for (const item of items) list.push(value)`. */
export function argumentsOfLoop(
  loop: TSESTree.ForOfStatement,
  push: Push,
  type: ResultType | undefined,
  draft: Draft,
  source: Source,
): LoopArguments {
  const pattern = (loop.left as TSESTree.VariableDeclaration).declarations[0].id;
  const list = rangeToKeep(loop.right, source);
  const listText = draft.take(list);
  // `for...of` visits holes and ignores a `map` of the list's own, as a spread does.
  const items = { text: isDense(loop.right, source) ? listText : `[...${listText}]`, from: list[0] };
  const { isAsync, body } = bodyOfCallback(loop, push, draft, source);
  const parameter = draft.take(pattern.range);
  const arrow = type ? `(${parameter})${returnAnnotation(type, isAsync)} => ` : arrowHead(parameter, source);
  const head = isAsync ? `async ${arrow}` : arrow;
  const text = draft.take(body);
  const callback = {
    text: head + (text.startsWith("{") && !isAsync && body !== loop.body.range ? `(${text})` : text),
    from: body[0],
  };
  return { items, callback, kept: [pattern.range, list, body] };
}

function bodyOfCallback(
  loop: TSESTree.ForOfStatement,
  { call, value }: Push,
  draft: Draft,
  source: Source,
): { isAsync: boolean; body: Range } {
  const kept = rangeToKeep(value, source);
  const hasComments = commentsIn(loop.body.range, source).length > commentsIn(kept, source).length;
  const needsBlock = loop.body.type === "BlockStatement" && (loop.body.body.length > 1 || hasComments);
  if (needsBlock) {
    returnInsteadOfPush(call, kept, draft, source);
    return { isAsync: false, body: loop.body.range };
  }
  // `push((async () => { ... })())` becomes the callback itself.
  const immediate = value.type === "CallExpression" && value.arguments.length === 0 ? value.callee : undefined;
  const isPlainTask =
    immediate?.type === "ArrowFunctionExpression" &&
    immediate.async &&
    immediate.params.length === 0 &&
    !immediate.returnType;
  if (!isPlainTask || immediate.body.type !== "BlockStatement") return { isAsync: false, body: kept };
  const shadowsItem = source.code
    .getDeclaredVariables(loop.left)
    .some(({ name }) => source.code.getScope(immediate).set.has(name));
  return shadowsItem ? { isAsync: false, body: kept } : { isAsync: true, body: immediate.body.range };
}

/** A comment after `return` could end the statement, so those in the call move above it. */
function returnInsteadOfPush(call: Node, value: Range, draft: Draft, source: Source): void {
  const indent = indentAt(call.range[0], source);
  const comments = [...commentsIn([call.range[0], value[0]], source), ...commentsIn([value[1], call.range[1]], source)];
  const above = comments.map((comment) => draft.take(comment.range) + styleOf(source).lineEnd + indent).join("");
  draft.replace(call.range, `${above}return ${draft.reindent(draft.take(value), indentAt(value[0], source), indent)}`);
}
