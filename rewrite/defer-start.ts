// Turns the code that makes a promise into a function that makes it when called.
import type { TSESTree } from "@typescript-eslint/utils";
import { arityOf } from "../analysis/fan-out/arity.js";
import type { Mapping } from "../analysis/fan-out/fan-out.js";
import { pathOf, type Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { isFunction, type FunctionNode } from "../analysis/syntax/tree.js";
import type { Draft, Range } from "./draft.js";
import { arrowHead, commentsIn, indentAt, styleOf } from "./file-style.js";
import { freeName } from "./free-name.js";
import { canReflow, isUnderDirective, layOutList, linesOf, type Taken } from "./layout/in-file.js";
import { rangeToKeep } from "./rewrite-mapping.js";

/** What becomes of the function: it stays as it is, or is handed to a limiter. */
type Wrap = (task: string) => string;

/** `start(item)` becomes `() => start(item)`. */
export function deferValue(value: Node, draft: Draft, source: Source, wrap?: Wrap): void {
  const range = rangeToKeep(value, source);
  const immediate = calledAtOnce(value, source);
  const text = draft.take(immediate?.range ?? range);
  const task = immediate ? text : `() => ${text.startsWith("{") ? `(${text})` : text}`;
  replaceArgument(range, value, { text: wrap?.(task) ?? task, from: (immediate ?? value).range[0] }, draft, source);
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
export function deferCallback(mapping: Mapping, draft: Draft, source: Source, wrap: Wrap = (task) => task): void {
  const { callback } = mapping;
  const write = (text: string): void =>
    replaceArgument(callback.range, callback, { text, from: callback.range[0] }, draft, source);
  if (!isFunction(callback)) {
    const { head, call } = callByName(callback, draft.take(callback.range), source);
    return write(head + wrap(`() => ${call}`));
  }
  const first = source.code.getFirstToken(callback)!;
  const afterAsync = callback.async ? first.range[1] : first.range[0];
  const headEnd = endOfParameters(callback, source).range[1];
  const head = draft.take([afterAsync, headEnd]).trimStart();
  const start = callback.async ? "async ()" : "()";
  if (callback.type === "ArrowFunctionExpression")
    return write(`${head} => ${wrap(start + draft.take([headEnd, callback.range[1]]))}`);

  // An arrow function inside it sees the same `this` and `arguments`.
  const { lineEnd, indentUnit, semicolon } = styleOf(source);
  const indent = indentAt(callback.range[0], source);
  const type = draft.take([headEnd, callback.body.range[0]]).replace(/ +$/, "");
  const body = draft.reindent(draft.take(callback.body.range), indent, indent + indentUnit);
  const returned = `return ${wrap(`${start}${type.trim() && type} => ${body}`)}${semicolon}`;
  draft.replace(callback.range, `${head} {${lineEnd}${indent}${indentUnit}${returned}${lineEnd}${indent}}`);
}

function endOfParameters(fn: FunctionNode, source: Source): TSESTree.Token {
  const arrow =
    fn.type === "ArrowFunctionExpression" && source.code.getTokenBefore(fn.body, ({ value }) => value === "=>");
  return source.code.getTokenBefore(fn.returnType ?? (arrow || fn.body))!;
}

/** A call that gives a named callback what `map` would have: its arguments, and no `this`. */
function callByName(callback: Node, text: string, source: Source): { head: string; call: string } {
  // A recursion's budget may have put an arrow function, or a bound one, in the name's place.
  const [, head, body] = /^(.*?=> )([^]*)$/.exec(text) ?? [];
  if (head) return { head, call: body! };
  const [, callee = text, self, budget] = /^(.+)\.bind\((.+), ([\w$]+)\)$/.exec(text) ?? [];

  const arity = arityOf(callback, source) ?? Infinity;
  const free = (name: string): string => freeName(name, (candidate) => pathOf(callback)!.split(".")[0] === candidate);
  const parameters = arity > 2 ? `...${free("args")}` : ["item", "index"].slice(0, arity).map(free).join(", ");
  const receiver = callback.type === "MemberExpression" ? (self ?? "undefined") : undefined;
  const given = [receiver, budget, parameters].filter(Boolean).join(", ");
  return { head: arrowHead(parameters, source), call: `${callee}${receiver ? ".call" : ""}(${given})` };
}
