// Each function of a recursion takes the budget as its first parameter, under a new name. A function with the old name
// and the old parameters stays for its other callers, and makes the budget.
import { nameOf, type CallEdge } from "../../analysis/nesting/call-graph.js";
import { usesOfFunction } from "../../analysis/syntax/definitions.js";
import type { Source } from "../../analysis/syntax/source.js";
import { isFunction, siblingsOf, statementOf, type FunctionNode } from "../../analysis/syntax/tree.js";
import { parametersOf } from "../../analysis/syntax/variables.js";
import type { Draft, Range } from "../draft.js";
import { commentsIn, indentAt, styleOf } from "../file-style.js";
import type { BudgetNames } from "./budget-names.js";
import { passAt, refitLines } from "./pass-budget.js";
import { forwardingBlock, forwardingOf, listAfter, ownUses, parameterRangeOf, parametersInPlace } from "./signature.js";
import type { BudgetMaker, Step } from "./step.js";

/** Whether a second function can stand right after this one. */
export function canHaveTwin(fn: FunctionNode, source: Source): boolean {
  const { parent } = fn;
  if (ownUses(fn, source).length > 0 || !/^[A-Za-z_$][\w$]*$/.test(nameOf(fn))) return false;
  if (fn.type === "FunctionDeclaration") return !!siblingsOf(parent.type.startsWith("Export") ? parent : fn);
  if (
    (fn.id && source.code.getDeclaredVariables(fn)[0]!.references.length > 0) ||
    source.code.getTokenBefore(fn)!.value !== "="
  )
    return false;
  const statement = statementOf(fn);
  if (parent.type === "AssignmentExpression")
    return parent.operator === "=" && parent.parent === statement && statement.type === "ExpressionStatement";
  const declaration = parent.type === "VariableDeclarator" ? parent.parent : undefined;
  const isAlone = declaration?.declarations.length === 1;
  return isAlone && (declaration === statement || declaration.parent.type === "ExportNamedDeclaration");
}

export interface ParameterPlan {
  functions: FunctionNode[];
  edges: CallEdge[];
  budget: string;
  names: BudgetNames;
  /** Code that the file does not show may call the functions at its top level. */
  sharesTopLevel: boolean;
}

export function addParameter(
  { functions, edges, budget, names, sharesTopLevel }: ParameterPlan,
  source: Source,
): Step[] {
  const rewritten = new Set(edges.map(({ at }) => at));
  const isOnlyUsedWithin = (fn: FunctionNode): boolean => {
    const { references, isPrivate } = usesOfFunction(fn, source);
    const isShared = sharesTopLevel && !isFunction(source.code.getScope(fn.parent).variableScope.block);
    return isPrivate && !isShared && references.every((mention) => rewritten.has(mention));
  };
  const entries = functions.filter((fn) => !isOnlyUsedWithin(fn));
  const twins = new Map((entries.length > 0 ? entries : functions).map((fn) => [fn, names.twinOf(nameOf(fn))]));
  return [
    ...edges.map((edge) => passAt(edge, twins.get(edge.to), budget, source)),
    ...refitLines(edges, source),
    ...functions.map((fn) => {
      const range: Range = [fn.range[0], parameterRangeOf(fn, source)[1]];
      const write = (draft: Draft, maker: BudgetMaker): void => {
        const name = twins.get(fn);
        const parameter = source.isTypeScript ? `${budget}: ReturnType<typeof ${maker.name}>` : budget;
        const entry = name && entryFor(fn, name, maker, draft, source);
        const head = name ? twinHeadOf(fn, name, source) : undefined;
        const list = withParameter(fn, parameter, head, draft, source);
        if (entry) draft.replace(range, entry + separatorBefore(fn, budget, maker, source) + list);
        else draft.replace(parameterRangeOf(fn, source), list);
      };
      return { range, write };
    }),
  ];
}

/** The function that stays under the old name. */
function entryFor(fn: FunctionNode, twin: string, maker: BudgetMaker, draft: Draft, source: Source): string {
  const { list, values } = forwardingOf(fn, draft, source);
  const head = source.code.text.slice(fn.range[0], parameterRangeOf(fn, source)[0]) + list;
  const returnType = fn.returnType ? source.code.getText(fn.returnType) : "";
  const budget = maker.call;
  const block = forwardingBlock([], twin, [budget, ...values], fn, draft, source);
  const arrow = fn.type === "ArrowFunctionExpression" ? " =>" : "";
  return `${head}${returnType}${arrow} ${block}${fn.type === "FunctionDeclaration" ? "" : styleOf(source).semicolon}`;
}

/** A blank line, and the types where JavaScript has them in a comment. */
function separatorBefore(fn: FunctionNode, budget: string, maker: BudgetMaker, source: Source): string {
  const { lineEnd } = styleOf(source);
  const indent = indentAt(fn.range[0], source);
  const comment = source.isTypeScript ? undefined : source.code.getCommentsBefore(statementOf(fn)).at(-1);
  const tags = comment?.type === "Block" ? (comment.value.match(/@(template|(param|returns?) \{).*/g) ?? []) : [];
  if (tags.length === 0) return lineEnd + lineEnd + indent;
  const lines = [`@param {ReturnType<typeof ${maker.name}>} ${budget}`, ...tags].map((tag) => ` * ${tag.trim()}`);
  return lineEnd + ["", "/**", ...lines, " */", ""].join(lineEnd + indent);
}

function twinHeadOf(fn: FunctionNode, name: string, source: Source): string {
  const generics = fn.typeParameters ? source.code.getText(fn.typeParameters) : "";
  const async = fn.async ? "async " : "";
  if (fn.type === "FunctionDeclaration") return `${async}function ${name}${generics}`;
  return `const ${name} = ${async}${fn.type === "FunctionExpression" ? "function " : ""}${generics}`;
}

/** The parameter list with one more in front: after a new head, or else where it stands. */
function withParameter(
  fn: FunctionNode,
  parameter: string,
  head: string | undefined,
  draft: Draft,
  source: Source,
): string {
  const list = parameterRangeOf(fn, source);
  if (commentsIn(list, source).length > 0) {
    const rest = draft.take(list).slice(1);
    return `${head ?? ""}(${/^\s*/.exec(rest)![0]}${parameter},${/^\s/.test(rest) ? "" : " "}${rest}`;
  }
  const items = fn.params.map(({ range }) => ({ text: draft.take(range), from: range[0] }));
  items.splice(fn.params.length - parametersOf(fn).length, 0, { text: parameter, from: list[0] });
  if (head === undefined) return parametersInPlace(fn, items, draft, source);
  const tail = /^.*/.exec(source.code.text.slice(list[1], fn.body.range[0] + 1))![0];
  return listAfter(head, items, tail, indentAt(fn.range[0], source), draft, source);
}
