// Types that the author wrote on the parts that the fix removes. They move to the callback, or to a cast.
import { storedListOf, type Unbounded } from "../analysis/verdict.js";
import { isPromiseType, itemType, typeArgumentsOf } from "../analysis/syntax/annotations.js";
import { isEmptyArray, isWrapper, type Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import type { FunctionNode } from "../analysis/syntax/tree.js";
import type { Draft } from "./draft.js";

export interface ResultType {
  /** What each callback's result resolves to. */
  value: string;
  /** What a callback that is not `async` may return. */
  returned: string;
  /** The author overruled the compiler, once or through `unknown`, so the fix has to as well. */
  assertion?: "as" | "as unknown as";
}

/** Undefined where no type is written; "untranslatable" where one is, and the fix cannot say the same. */
export function writtenResultType(finding: Unbounded, source: Source): ResultType | "untranslatable" | undefined {
  if (!source.isTypeScript) return undefined;
  const { site, producer } = finding;
  const [explicit] = site.call.typeArguments?.params ?? [];
  if (explicit) return fromTypeArgument(explicit, source);
  const stored = storedListOf(finding);
  const annotation = stored?.declarator.id.typeAnnotation?.typeAnnotation;
  const initial = stored && !annotation ? [stored.declarator.init!] : [];
  const casts = [site.argument, ...initial].flatMap(castsOn);
  const cast = casts[0];
  const list = cast?.typeAnnotation ?? annotation;
  if (list) {
    const type = fromListType(list, source);
    // A cast on the empty list that a loop fills is an annotation by another name.
    const asserts = cast && cast.type !== "TSSatisfiesExpression" && !isEmptyArray(cast);
    const isDouble = casts.some((each) => each !== cast && /^TS(Unknown|Any)Keyword$/.test(each.typeAnnotation.type));
    return type === "untranslatable" || !asserts ? type : { ...type, assertion: isDouble ? "as unknown as" : "as" };
  }
  const mapped = producer.kind === "push" ? undefined : producer.call.typeArguments?.params.at(-1);
  return mapped && fromItemType(mapped, source);
}

function castsOn(node: Node): (Node & { typeAnnotation: Node })[] {
  const casts: (Node & { typeAnnotation: Node })[] = [];
  for (; isWrapper(node); node = node.expression) {
    if (node.type === "TSAsExpression" || node.type === "TSTypeAssertion" || node.type === "TSSatisfiesExpression")
      casts.push(node);
  }
  return casts;
}

function fromTypeArgument(type: Node, source: Source): ResultType {
  // `Promise.all<Promise<Row>[]>` names the whole list, and `Promise.all<Row>` one result.
  const item = itemType(type, source);
  if (item && (isPromiseType(item) || item.type === "TSAnyKeyword")) return fromItemType(item, source);
  const value = source.code.getText(type);
  return { value, returned: `${grouped(value)} | PromiseLike<${value}>` };
}

function fromListType(list: Node, source: Source): ResultType | "untranslatable" {
  const item = list.type === "TSAnyKeyword" ? list : itemType(list, source);
  // An alias's item type may use the alias's own parameters.
  const isGenericAlias = item && item.range[0] < list.range[0] && typeArgumentsOf(list).length > 0;
  return item && !isGenericAlias ? fromItemType(item, source) : "untranslatable";
}

function fromItemType(item: Node, source: Source): ResultType {
  const returned = source.code.getText(item);
  const [promised] = isPromiseType(item) ? typeArgumentsOf(item) : [];
  if (promised) return { value: source.code.getText(promised), returned };
  return { value: item.type.endsWith("Keyword") ? returned : `Awaited<${returned}>`, returned };
}

function grouped(type: string): string {
  return /=>|\?.*:|^keyof |^readonly /.test(type) ? `(${type})` : type;
}

export function returnAnnotation({ value, returned }: ResultType, isAsync: boolean): string {
  return `: ${isAsync ? `Promise<${value}>` : returned}`;
}

export function annotateReturn(fn: FunctionNode, type: ResultType, draft: Draft, source: Source): void {
  const annotation = returnAnnotation(type, fn.async);
  const arrow =
    fn.type === "ArrowFunctionExpression" && source.code.getTokenBefore(fn.body, ({ value }) => value === "=>");
  const last = source.code.getTokenBefore(arrow || fn.body)!;
  draft.replace(last.range, last.value === ")" ? `)${annotation}` : `(${source.code.getText(last)})${annotation}`);
}

export function castResult(call: string, type: ResultType, isSettled: boolean): string {
  const item = isSettled
    ? `PromiseSettledResult<${type.value}>`
    : /[|&]/.test(type.value)
      ? `(${type.value})`
      : grouped(type.value);
  return `${call} ${type.assertion ?? "as"} Promise<${item}[]>`;
}
