// Which built-in collection a value is seen to be. Other objects have a `map` or a `forEach` that works otherwise.
import { hasTrait } from "../packages/known-calls.js";
import { annotationOf, resolveType, typeName, unionMembers } from "../syntax/annotations.js";
import { definitionOf } from "../syntax/definitions.js";
import { alternativesOf, asMethodCall, lastName, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { globalMethod } from "../syntax/variables.js";

type Collection = "array" | "map-or-set";

const CLASSES = new Map<string | undefined, Collection>([
  ["Array", "array"],
  ["ReadonlyArray", "array"],
  ...["Map", "Set", "ReadonlyMap", "ReadonlySet"].map((name) => [name, "map-or-set"] as const),
]);

/** An array's methods that give an array. A stream or a lazy sequence has some of them too. */
export const ARRAY_METHODS = new Set([
  ...["map", "filter", "slice", "splice", "concat", "flat", "flatMap"],
  ...["sort", "toSorted", "reverse", "toReversed"],
]);
const OBJECT_LISTS = new Set<string | undefined>(["keys", "values", "entries"]);

export const collectionOf: (value: Node, source: Source) => Collection | undefined = following(
  (): Collection | undefined => undefined,
  (value: Node, source) => {
    const written = source.isTypeScript ? annotationOf(value, source) : undefined;
    const declared = written && unionMembers(written, source).map((type) => collectionOfType(type, source));
    const known = declared?.find(Boolean);
    if (known) return known;
    const node = definitionOf(value, source);
    const made = node.type === "AwaitExpression" ? unwrap(node.argument) : node;
    if (made.type === "ArrayExpression") return "array";
    if (made.type === "NewExpression") return CLASSES.get(lastName(made.callee));
    if (made.type === "CallExpression") return givesArray(made, made !== node, source) ? "array" : undefined;
    return alternativesOf(made)
      ?.map((each) => collectionOf(each, source))
      .find(Boolean);
  },
);

function collectionOfType(written: Node, source: Source): Collection | undefined {
  const type = resolveType(written, source);
  if (type.type === "TSTypeOperator" && type.typeAnnotation) return collectionOfType(type.typeAnnotation, source);
  return type.type === "TSArrayType" || type.type === "TSTupleType" ? "array" : CLASSES.get(typeName(type));
}

function givesArray(call: Call, isAwaited: boolean, source: Source): boolean {
  const { method = "", receiver } = asMethodCall(call) ?? {};
  if (method === "split" || globalMethod(call, "Array", source)) return true;
  if (OBJECT_LISTS.has(globalMethod(call, "Object", source))) return true;
  if (ARRAY_METHODS.has(method) && collectionOf(receiver!, source)) return true;
  if (isAwaited && (globalMethod(call, "Promise", source) || hasTrait(call.callee, "listsRows", source))) return true;
  return (["listsFiles", "chunks", "maps"] as const).some((trait) => hasTrait(call.callee, trait, source));
}

/** Whether an expression is seen to make an array with no holes. */
export function isDense(list: Node, source: Source): boolean {
  const node = unwrap(list);
  if (node.type === "ArrayExpression") return node.elements.every(Boolean);
  const isMadeByGlobal =
    OBJECT_LISTS.has(globalMethod(node, "Object", source)) || globalMethod(node, "Array", source) === "from";
  return isMadeByGlobal || asMethodCall(node)?.method === "split";
}
