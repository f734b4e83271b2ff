// Turns the code that makes a promise into a function that makes it when called.
import type { TSESTree } from "@typescript-eslint/utils";
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import type { Draft, Range } from "./draft.js";
import { commentsIn } from "./file-style.js";
import { canReflow, isUnderDirective, layOutList, linesOf, type Taken } from "./layout/in-file.js";
import { rangeToKeep } from "./rewrite-mapping.js";

/** What becomes of the function: it stays as it is, or is handed to a limiter. */
type Wrap = (task: string) => string;

/** `start(item)` becomes `() => start(item)`, which is written where `place` stands. */
export function deferValue(value: Node, place: Node, draft: Draft, source: Source, wrap?: Wrap): void {
  const range = rangeToKeep(value, source);
  const immediate = calledAtOnce(value, source);
  const text = draft.take(immediate?.range ?? range);
  const task = immediate ? text : `() => ${text.startsWith("{") ? `(${text})` : text}`;
  const taken = { text: wrap?.(task) ?? task, from: (immediate ?? value).range[0] };
  replaceArgument(rangeToKeep(place, source), place, taken, draft, source);
}

/** The only argument of a call is laid out anew, as a formatter would. */
function replaceArgument(range: Range, node: Node, taken: Taken, draft: Draft, source: Source): void {
  const parentheses = parenthesesAround(node, range, source);
  const isPinned = [range, parentheses ?? range].some(([start]) => isUnderDirective(start, source));
  if (!parentheses || isPinned || !canReflow(taken.text)) return draft.replace(range, taken.text);
  draft.replace(
    parentheses,
    layOutList({ head: "(", items: [linesOf(taken, draft, source)], tail: ")" }, parentheses, source),
  );
}

/** The function in `(async () => { ... })()`. */
function calledAtOnce(value: Node, source: Source): Node | undefined {
  const fn = value.type === "CallExpression" && value.arguments.length === 0 ? value.callee : undefined;
  if (fn?.type !== "ArrowFunctionExpression" || fn.params.length > 0) return undefined;
  return commentsIn(value.range, source).length === commentsIn(fn.range, source).length ? fn : undefined;
}

/** A call's parentheses, where they hold a node and nothing else. */
function parenthesesAround(node: Node, range: Range, source: Source): Range | undefined {
  const call = node.parent!;
  if (call.type !== "CallExpression" || call.arguments.length !== 1) return undefined;
  const opening = source.code.getTokenAfter(call.callee)!;
  const parentheses: Range = [opening.range[0], call.range[1]];
  const hasComments = commentsIn(parentheses, source).length > commentsIn(range, source).length;
  return opening.value === "(" && !hasComments ? parentheses : undefined;
}

/** `(item) => start(item)` becomes `(item) => () => start(item)`. */
export function deferCallback(callback: Node, draft: Draft, source: Source, wrap: Wrap = (task) => task): void {
  const { async, returnType, body, range } = callback as TSESTree.ArrowFunctionExpression;
  const arrow = source.code.getTokenBefore(body, ({ value }) => value === "=>")!;
  const headEnd = source.code.getTokenBefore(returnType ?? arrow)!.range[1];
  const head = draft.take([async ? range[0] + "async".length : range[0], headEnd]).trimStart();
  const task = (async ? "async ()" : "()") + draft.take([headEnd, range[1]]);
  replaceArgument(range, callback, { text: `${head} => ${wrap(task)}`, from: range[0] }, draft, source);
}
