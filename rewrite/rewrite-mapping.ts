import { arityOf } from "../analysis/fan-out/arity.js";
import type { Mapping } from "../analysis/fan-out/fan-out.js";
import { functionOf } from "../analysis/syntax/definitions.js";
import { pathOf, unwrap, type Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { parametersOf, variablesIn } from "../analysis/syntax/variables.js";
import type { CallParts } from "./call-layout.js";
import type { Draft, Range } from "./draft.js";
import { breaksLine, commentsIn, indentAt } from "./file-style.js";

export type Arguments = Omit<CallParts, "callee" | "limit" | "position">;

/** The limiter's arguments for a mapping. Everything else in `region` is dropped, but for its comments. */
export function argumentsOfMapping(
  mapping: Mapping,
  region: Range,
  defaultsToEmpty: boolean,
  draft: Draft,
  source: Source,
): Arguments {
  const items = rangeToKeep(mapping.items, source);
  const callback = rangeToKeep(mapping.callback, source);
  const thisArgument = mapping.thisArgument && rangeToKeep(mapping.thisArgument, source);
  const afterItems = source.code.text.slice(items[1], callback[0]);
  const opening = source.code.getTokenBefore(mapping.callback)!;
  const tail = commentsIn([callback[1], region[1]], source);
  // Where a callback closes to the left of its own first line, as compilers write it, no new layout suits its body.
  const isHanging = indentAt(callback[1], source).length < indentAt(callback[0], source).length;
  const isBrokenChain =
    !isHanging && breaksLine(items, source) && afterItems.includes("\n") && /^\s*(\/[/*]|\??\.)/.test(afterItems);
  const startsBelow =
    breaksLine([region[0], items[0]], source) && !/=\s*\(?\s*$/.test(source.code.text.slice(region[0], items[0]));
  const last = source.code.getTokenAfter(mapping.thisArgument ?? mapping.callback)!;
  return {
    items: { text: itemsText(mapping, draft.take(items), defaultsToEmpty, source), from: items[0] },
    callback: {
      text: callbackText(mapping, draft.take(callback), thisArgument && draft.take(thisArgument), source),
      from: callback[0],
    },
    comments: [
      commentsIn([region[0], items[0]], source),
      commentsIn([items[1], callback[0]], source),
      tail.filter(({ range }) => !thisArgument || range[0] < thisArgument[0] || range[0] >= thisArgument[1]),
    ],
    isExpanded: startsBelow || isBrokenChain || breaksLine([opening.range[1], callback[0]], source),
    hasTrailingComma: last.value === "," || source.code.getTokenAfter(mapping.call)?.value === ",",
  };
}

/** An argument needs no parentheses, unless it is a sequence or they make a JSDoc cast. */
export function rangeToKeep(node: Node, source: Source): Range {
  const [before, after] = [source.code.getTokenBefore(node), source.code.getTokenAfter(node)];
  if (before?.value !== "(" || after?.value !== ")") return node.range;
  const comment = source.code.getCommentsBefore(before).at(-1);
  if (comment?.type === "Block" && /^\*\s*@(type|satisfies)\b/.test(comment.value))
    return [comment.range[0], after.range[1]];
  return node.type === "SequenceExpression" ? [before.range[0], after.range[1]] : node.range;
}

function itemsText(
  { kind, call, items, callback }: Mapping,
  text: string,
  defaultsToEmpty: boolean,
  source: Source,
): string {
  if (kind === "array-from") {
    const itemType = call.typeArguments?.params[0] ?? typeOfFirstParameter(callback, source);
    return `${pathOf(call.callee)}${itemType ? `<${source.code.getText(itemType)}>` : ""}(${text})`;
  }
  if (!defaultsToEmpty) return text;
  return `${/^(Logical|Conditional|Assignment|Yield)Expression$/.test(items.type) ? `(${text})` : text} ?? []`;
}

/** Without its callback, `Array.from({ length })` has nothing from which to infer the type of its items. */
function typeOfFirstParameter(callback: Node, source: Source): Node | undefined {
  const fn = functionOf(callback, source);
  const [first] = fn && !fn.typeParameters ? parametersOf(fn) : [];
  const type = first && first.type !== "RestElement" && "typeAnnotation" in first ? first.typeAnnotation : undefined;
  const written = type?.type === "TSTypeAnnotation" ? type.typeAnnotation : undefined;
  const isInScope = fn === callback || written?.type.endsWith("Keyword");
  return isInScope && !/^TS(Any|Unknown)Keyword$/.test(written?.type ?? "") ? written : undefined;
}

function callbackText(mapping: Mapping, text: string, thisArgument: string | undefined, source: Source): string {
  const { kind, callback } = mapping;
  const callee = /^(Identifier|MemberExpression|CallExpression)$/.test(callback.type) ? text : `(${text})`;
  const arity = kind === "array-from" ? arityOf(callback, source) : 0;
  if (arity !== undefined && arity <= 2) return thisArgument ? `${callee}.bind(${thisArgument})` : text;

  // `Array.from` passes no third argument, and the limiter does.
  const taken = new Set(
    [...variablesIn(mapping.call, source)].map(({ name }) => name).concat(pathOf(callback)?.split(".") ?? []),
  );
  const free = (name: string): string => (taken.has(name) ? free(`_${name}`) : name);
  const both = `${free("item")}, ${free("index")}`;
  const hasReceiver = thisArgument !== undefined || unwrap(callback).type === "MemberExpression";
  return `(${both}) => ${hasReceiver ? `${callee}.call(${thisArgument ?? "undefined"}, ${both})` : `${callee}(${both})`}`;
}
