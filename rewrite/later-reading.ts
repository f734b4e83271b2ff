// Finds the second `Promise.all`, which does nothing but read the results of the first.
import { asSite, type Site } from "../analysis/fan-out/site.js";
import { functionOf } from "../analysis/syntax/definitions.js";
import { callTaking, methodCallOn, type Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { ancestorsInFunction, ownerOf, siblingsOf, statementOf } from "../analysis/syntax/tree.js";
import { isExported, readsOf, variableOf } from "../analysis/syntax/variables.js";

export interface Reading {
  /** The callback of the second `map`. */
  reader: Node;
  /** The code that one call can replace, and what must then stand before that call. */
  range: [number, number];
  lead: string;
}

export function readingAfter({ call, method }: Site, source: Source): Reading | undefined {
  const then = methodCallOn(call);
  const handler = then?.method === "then" && then.call.arguments.length === 1 ? then.call.arguments[0] : undefined;
  const [results] = handler?.type === "ArrowFunctionExpression" ? handler.params : [];
  const list = results
    ? onlyRead(results, source)
    : call.parent.type === "AwaitExpression" && useOf(call.parent, source);
  const mapping = list ? methodCallOn(list) : undefined;
  if (method !== "all" || call.typeArguments || mapping?.method !== "map") return undefined;
  const [reader, thisArgument] = mapping.call.arguments;
  const second = callTaking(useOf(mapping.call, source));
  if (!reader || thisArgument || functionOf(reader, source)?.params.length !== 1) return undefined;
  if (!second || second.typeArguments || asSite(second, source)?.method !== "all") return undefined;

  const isAwaited = second.parent.type === "AwaitExpression";
  const holder = isAwaited ? second.parent.parent! : second.parent;
  const isReturned = holder.type === "ReturnStatement" || holder.type === "ArrowFunctionExpression";
  if (results) {
    const isAlone = holder === handler || (holder.parent?.parent === handler && siblingsOf(holder)?.length === 1);
    return isReturned && isAlone ? { reader, range: then!.call.range, lead: "" } : undefined;
  }
  if (!isReturned && !(isAwaited && isDeclaredAlone(holder))) return undefined;
  // The requests were awaited, so a `catch` around them must still see them fail.
  const wait = !isAwaited && ancestorsInFunction(second).some(({ type }) => type === "TryStatement") ? "await " : "";
  if (statementOf(second) === statementOf(call)) return { reader, range: second.range, lead: wait };
  const lead = source.code.text.slice(statementOf(second).range[0], second.range[0]) + wait;
  const isPlain = /^(return|const|let|var)\b/.test(lead) && ownerOf(second) === ownerOf(call);
  return isPlain ? { reader, range: [statementOf(call).range[0], second.range[1]], lead } : undefined;
}

/** Where a value is used: in place, or in the next statement if that alone reads its variable. */
function useOf(value: Node, source: Source): Node {
  const declarator = value.parent!;
  const read =
    declarator.type === "VariableDeclarator" && isDeclaredAlone(declarator) && onlyRead(declarator.id, source);
  const statements = siblingsOf(declarator.parent!) ?? [];
  return read && statements[statements.indexOf(declarator.parent!) + 1] === statementOf(read) ? read : value;
}

function isDeclaredAlone(node: Node): boolean {
  return node.type === "VariableDeclarator" && node.parent.declarations.length === 1;
}

function onlyRead(name: Node, source: Source): Node | undefined {
  const variable = variableOf(name, source);
  const reads = variable && !isExported(variable) ? readsOf(variable, source) : [];
  return reads.length === 1 ? reads[0] : undefined;
}
