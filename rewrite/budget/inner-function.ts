// A function that calls only itself moves into an inner one, which sees the budget. So `this` and `super` keep working,
// and its class or object gains no member.
import { nameOf, type CallEdge } from "../../analysis/nesting/call-graph.js";
import type { Source } from "../../analysis/syntax/source.js";
import type { FunctionNode } from "../../analysis/syntax/tree.js";
import { parametersOf } from "../../analysis/syntax/variables.js";
import type { Draft, Range } from "../draft.js";
import { arrowHead, commentsIn, indentAt, styleOf } from "../file-style.js";
import { freeName } from "../free-name.js";
import { moveTo } from "../layout/in-file.js";
import { isNameInUse } from "./budget-names.js";
import { forwardingBlock, forwardingOf, hasPattern, listAfter, parameterRangeOf } from "./signature.js";
import type { BudgetMaker, Step } from "./step.js";

export function moveInside(fn: FunctionNode, edges: CallEdge[], budget: string, source: Source): Step[] {
  const stem = nameOf(fn).replace(/^#/, "");
  const wanted = /^[A-Za-z_$][\w$]*$/.test(stem) ? `${stem}WithBudget` : "withBudget";
  const name = freeName(wanted, (candidate) => isNameInUse(candidate, [fn], source));
  const renames = edges.map(({ at: { range } }): Step => ({ range, write: (draft) => draft.replace(range, name) }));
  const range: Range = [parameterRangeOf(fn, source)[0], fn.range[1]];
  const write = (draft: Draft, maker: BudgetMaker): void => {
    const statements = [`const ${budget} = ${maker.call}`, innerFunction(fn, name, draft, source)];
    const { list, values } = forwardingOf(fn, draft, source);
    const block = forwardingBlock(statements, name, values, fn, draft, source);
    if (hasPattern(fn)) draft.replace(parameterRangeOf(fn, source), list);
    draft.replace(fn.body.range, block);
  };
  return [...renames, { range, write }];
}

function innerFunction(fn: FunctionNode, name: string, draft: Draft, source: Source): string {
  const { code } = source;
  const indent = indentAt(fn.range[0], source) + styleOf(source).indentUnit;
  // `<T>(` would start JSX.
  const generics = fn.typeParameters
    ? code.getText(fn.typeParameters).replace(/^<\w+(?=>)/, source.path.endsWith("x") ? "$&," : "$&")
    : "";
  const head = `const ${name} = ${fn.async ? "async " : ""}${generics}`;
  const tail = `${fn.returnType ? code.getText(fn.returnType) : ""} => `;
  const signature = signatureOf(fn, head, tail, indent, draft, source);
  return signature + moveTo(indent, { text: draft.take(fn.body.range), from: fn.range[0] }, draft, source);
}

function signatureOf(
  fn: FunctionNode,
  head: string,
  tail: string,
  indent: string,
  draft: Draft,
  source: Source,
): string {
  const list = parameterRangeOf(fn, source);
  const parameters = parametersOf(fn);
  const [only] = parameters;
  const isPlain =
    parameters.length === 1 && /^[\w$]+$/.test(source.code.getText(only)) && !fn.returnType && !fn.typeParameters;
  if (isPlain) return head + arrowHead(source.code.getText(only), source);
  // Comments stay on the outer function's list, unless that is written anew.
  if (hasPattern(fn) && commentsIn(list, source).length > 0 && parameters.length === fn.params.length)
    return head + draft.reindent(draft.take(list), indentAt(fn.range[0], source), indent) + tail;
  const items = parameters.map(({ range }) => ({ text: draft.take(range), from: range[0] }));
  return listAfter(head, items, `${tail}{`, indent, draft, source) + tail;
}
