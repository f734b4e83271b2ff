import { annotationOf } from "../syntax/annotations.js";
import { declaredArity } from "../syntax/checker.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import type { Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { parametersOf, variableOf } from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";

/** How many arguments a callback can see. */
export function arityOf(callback: Node, source: Source): number | undefined {
  const declared = variableOf(definitionOf(callback, source), source)?.defs[0]?.node;
  const signature =
    functionOf(callback, source) ??
    (declared?.type === "TSDeclareFunction" ? declared : annotationOf(callback, source));
  const [only, other] = signature ? [arities.of(signature, source)] : arities.behind(callback, source);
  return (other === undefined ? only : undefined) ?? declaredArity(callback, source);
}

const arities = summarised<number | undefined>(undefined, (signature, source) => {
  if (!("params" in signature) || signature.type.startsWith("TSTypeParameter")) return undefined;
  const parameters = parametersOf(signature as Parameters<typeof parametersOf>[0]);
  const readsArguments =
    isFunction(signature) &&
    allNodes(signature, source).some((node) => node.type === "Identifier" && node.name === "arguments");
  return readsArguments || parameters.some(({ type }) => type === "RestElement") ? Infinity : parameters.length;
});
