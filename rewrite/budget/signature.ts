// The parts of a function's text, for writing a second function that stands in for it.
import type { TSESTree } from "@typescript-eslint/utils";
import type { Node } from "../../analysis/syntax/expressions.js";
import type { Source } from "../../analysis/syntax/source.js";
import { allNodes } from "../../analysis/syntax/traversal.js";
import { ancestorsOf, contains, isFunction, type FunctionNode } from "../../analysis/syntax/tree.js";
import { parametersOf, variablesIn } from "../../analysis/syntax/variables.js";
import type { Draft, Range } from "../draft.js";
import { commentsIn, indentAt, styleOf } from "../file-style.js";
import { freeName } from "../free-name.js";
import { arrange } from "../layout/arrange.js";
import { layOutList, linesOf, moveTo, textOf, type Taken } from "../layout/in-file.js";
import { isNameInUse } from "./budget-names.js";

function arrowToken(fn: FunctionNode, source: Source): TSESTree.Token {
  return source.code.getTokenBefore(fn.body, ({ value }) => value === "=>")!;
}

/** An arrow function's body, from right after its `=>`. */
export function bodyRangeOf(arrow: TSESTree.ArrowFunctionExpression, source: Source): Range {
  return [arrowToken(arrow, source).range[1], arrow.range[1]];
}

/** The parameters with their parentheses, if they have any. */
export function parameterRangeOf(fn: FunctionNode, source: Source): Range {
  const next = fn.returnType ?? (fn.type === "ArrowFunctionExpression" ? arrowToken(fn, source) : fn.body);
  const last = source.code.getTokenBefore(next)!;
  if (last.value !== ")") return last.range;
  return [source.code.getTokenBefore(fn.params[0] ?? last)!.range[0], last.range[1]];
}

/** The expression that is an arrow function's body, as a statement. */
export function returnStatement(
  arrow: TSESTree.ArrowFunctionExpression,
  indent: string,
  draft: Draft,
  source: Source,
): string {
  const { lineEnd, semicolon } = styleOf(source);
  const [start, end] = bodyRangeOf(arrow, source);
  const { range } = arrow.body;
  const comments = [...commentsIn([start, range[0]], source), ...commentsIn([range[1], end], source)];
  const above = comments.map((comment) => draft.take(comment.range) + lineEnd + indent).join("");
  return above + moveTo(indent, { text: `return ${draft.take(range)}${semicolon}`, from: range[0] }, draft, source);
}

export interface Forwarding {
  /** The list of parameters as it was, but with a name in place of each pattern. */
  list: string;
  /** What passes them all on. */
  values: string[];
}

export function forwardingOf(fn: FunctionNode, draft: Draft, source: Source): Forwarding {
  const { text } = source.code;
  const passed = parametersOf(fn);
  const values: string[] = [];
  const isUsed = (name: string): boolean => values.includes(name) || isNameInUse(name, [fn], source);
  const parameters = fn.params.map((parameter): Taken => {
    const target = targetOf(parameter);
    const [from, to] = parameter.range;
    const name = target.type === "Identifier" ? target.name : freeName(values.length > 0 ? "options" : "input", isUsed);
    if (passed.includes(parameter)) values.push(parameter.type === "RestElement" ? `...${name}` : name);
    if (target.type === "Identifier") return { from, text: text.slice(from, to) };
    const patternEnd = ("typeAnnotation" in target && target.typeAnnotation?.range[0]) || target.range[1];
    return { from, text: text.slice(from, target.range[0]) + name + text.slice(patternEnd, to) };
  });
  const list = hasPattern(fn)
    ? parametersInPlace(fn, parameters, draft, source)
    : text.slice(...parameterRangeOf(fn, source));
  return { list, values };
}

export function hasPattern(fn: FunctionNode): boolean {
  return fn.params.some((parameter) => targetOf(parameter).type !== "Identifier");
}

export function parametersInPlace(fn: FunctionNode, parameters: Taken[], draft: Draft, source: Source): string {
  const items = parameters.map((parameter) => linesOf(parameter, draft, source));
  return layOutList({ head: "(", items, tail: ")", isParameters: true }, parameterRangeOf(fn, source), source);
}

function targetOf(parameter: Node): Node {
  if (parameter.type === "AssignmentPattern") return parameter.left;
  return parameter.type === "RestElement" ? parameter.argument : parameter;
}

/** In TypeScript a copy would lose the types that a function gets from where it stands. */
function takesTypesFromContext(fn: FunctionNode): boolean {
  const { parent } = fn;
  if (fn.type === "FunctionDeclaration" || parent.type === "MethodDefinition") return false;
  if (parent.type === "VariableDeclarator") return !!parent.id.typeAnnotation;
  if (parent.type === "PropertyDefinition") return !!parent.typeAnnotation;
  return fn.params.some((parameter) => !hasType(parameter) && parameter.type !== "AssignmentPattern");
}

function hasType(parameter: Node): boolean {
  return [parameter, targetOf(parameter)].some((node) => "typeAnnotation" in node && !!node.typeAnnotation);
}

/** What keeps a second function from taking a function's arguments and handing them on unchanged. */
export function findUnforwardable(fn: FunctionNode, source: Source): Node | undefined {
  const { parent } = fn;
  const isAccessor = "kind" in parent && /^(get|set|constructor)$/.test(parent.kind);
  const isDecorated = [parent, ...fn.params].some((node) => "decorators" in node && node.decorators?.length);
  if (fn.generator || isAccessor || isDecorated || isOverloaded(fn, source)) return fn;
  if (source.isTypeScript && takesTypesFromContext(fn)) return fn;
  const patterns = fn.params.filter((parameter) => targetOf(parameter).type !== "Identifier");
  const readsPattern = (parameter: Node): boolean =>
    parameter.type === "AssignmentPattern" &&
    [...variablesIn(parameter.right, source)].some(({ identifiers: [name] }) =>
      patterns.some((pattern) => name && contains(pattern, name)),
    );
  const spansLinesInTemplate = (parameter: Node): boolean => /`[^`]*\n/.test(source.code.getText(parameter));
  return (
    fn.params.find((parameter) => readsPattern(parameter) || spansLinesInTemplate(parameter)) ??
    (source.isTypeScript ? patterns.find((pattern) => !hasType(pattern)) : undefined) ??
    ownUses(fn, source).find((node) => node.type === "Identifier")
  );
}

function isOverloaded(fn: FunctionNode, source: Source): boolean {
  const { parent } = fn;
  if (fn.type === "FunctionDeclaration") return !!fn.id && source.code.getDeclaredVariables(fn)[0]!.defs.length > 1;
  if (parent.type !== "MethodDefinition") return false;
  const members = parent.parent.body;
  const above = members[members.indexOf(parent) - 1];
  return above?.type === "MethodDefinition" && above.value.type === "TSEmptyBodyFunctionExpression";
}

/** Each `this`, `super` and `arguments` that a call of the function sets. */
export function ownUses(fn: FunctionNode, source: Source): Node[] {
  const isSetByCall = (node: Node): boolean =>
    node.type === "ThisExpression" ||
    node.type === "Super" ||
    (node.type === "Identifier" && node.name === "arguments");
  return allNodes(fn, source).filter((node) => isSetByCall(node) && binderOf(node) === fn);
}

/** The function or class field that gives `this` its value at a node. */
export function binderOf(node: Node): Node | undefined {
  return ancestorsOf(node).find(
    (above) =>
      (isFunction(above) && above.type !== "ArrowFunctionExpression") ||
      /^(PropertyDefinition|StaticBlock)$/.test(above.type),
  );
}

/** A list in parentheses on a new line. Only `head` and the list are returned: `tail` just has to fit. */
export function listAfter(
  head: string,
  items: Taken[],
  tail: string,
  indent: string,
  draft: Draft,
  source: Source,
): string {
  const list = {
    indent,
    head: `${head}(`,
    items: items.map((item) => linesOf(item, draft, source)),
    tail: `)${tail}`,
    isParameters: true,
  };
  const text = textOf(arrange(list, styleOf(source)), source);
  return text.slice(0, text.length - tail.length);
}

/** `{ return callee(values); }` with some statements before it, for a function on a line with this indentation. */
export function forwardingBlock(
  statements: string[],
  callee: string,
  values: string[],
  fn: FunctionNode,
  draft: Draft,
  source: Source,
): string {
  const { lineEnd, indentUnit, semicolon } = styleOf(source);
  const outer = indentAt(fn.range[0], source);
  const inner = outer + indentUnit;
  const items = values.map((text) => ({ text, from: fn.range[0] }));
  const call = listAfter(`return ${callee}`, items, semicolon, inner, draft, source);
  return `{${[...statements, call].map((text) => lineEnd + inner + text + semicolon).join("")}${lineEnd}${outer}}`;
}
