// `items.forEach(async (item) => { ... })` becomes `await mapLimit(items, 16, async (item) => { ... })`.
import type { Project } from "../project/project-files.js";
import { arityOf } from "../analysis/fan-out/arity.js";
import type { Mapping } from "../analysis/fan-out/fan-out.js";
import { isIndexName } from "../analysis/guesses/fan-outs.js";
import { ARRAY_METHODS, collectionOf } from "../analysis/sites/collections.js";
import { takesCallback, type Floating } from "../analysis/sites/floating.js";
import { definitionOf } from "../analysis/syntax/definitions.js";
import { asMethodCall, lastName, type Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { isFunction, ownerOf } from "../analysis/syntax/tree.js";
import { parametersOf } from "../analysis/syntax/variables.js";
import { importFor } from "./add-import.js";
import { layOutCall } from "./call-layout.js";
import { Draft, type Edit } from "./draft.js";
import { argumentsOfMapping } from "./rewrite-mapping.js";

export interface FloatingRewrite {
  edits: Edit[];
  /** False in a function that is not `async`, where the work goes on in the background as it did. */
  waits: boolean;
}

export function rewriteFloating(
  floating: Floating,
  limit: string,
  project: Project,
  source: Source,
): FloatingRewrite | undefined {
  const { mapping } = floating;
  const { call } = mapping;
  const outer = /^(Await|Unary)Expression$/.test(call.parent.type) ? call.parent : call;
  const owner = ownerOf(call);
  const isPlain = mapping.kind === "array-from" || asMethodCall(call)!.receiver === mapping.items;
  const isAlone = outer.parent!.type === "ExpressionStatement" || (isFunction(owner) && owner.body === outer);
  if (!isPlain || !isAlone || call.optional) return undefined;
  const draft = new Draft(source);
  const view = viewOf(mapping, source);
  const binding = view && returnEachStart(floating, draft, source) && importFor(["mapLimit"], call, project, source);
  if (!binding) return undefined;

  const waits = isFunction(owner) ? owner.async : outer.type === "AwaitExpression" || /\.m[jt]s$/.test(source.path);
  const keyword = waits ? "await " : "void ";
  const parts = argumentsOfMapping(mapping, outer.range, false, draft, source);
  const isSimple = /^(Identifier|MemberExpression|CallExpression|NewExpression)$/.test(mapping.items.type);
  if (view === "values") parts.items.text = `[...${isSimple ? parts.items.text : `(${parts.items.text})`}.values()]`;
  const callee = keyword + binding.names.get("mapLimit")!;
  draft.replace(
    outer.range,
    layOutCall({ ...parts, callee, limit, position: outer.range[0], end: outer.range[1] }, draft, source),
  );
  return { edits: [...binding.edits, ...draft.finish()], waits };
}

/** The limiter can only count work whose promise it is given. */
function returnEachStart({ mapping, producers }: Floating, draft: Draft, source: Source): boolean {
  const { callback } = mapping;
  const values = producers.flatMap((each) =>
    each === mapping ? [] : each.kind === "push" ? each.value : each.callback,
  );
  const dropped = values.filter((value) => value.parent!.type !== "ReturnStatement" && !isFunction(value.parent));
  if (values.some((value) => takesCallback(value, source))) return false;
  if (dropped.length === 0) return true;
  const [value] = dropped as [Node];
  const start = value.parent!.type === "UnaryExpression" ? value.parent! : value;
  const isLast =
    isFunction(callback) && callback.body.type === "BlockStatement" && callback.body.body.at(-1) === start.parent;
  if (dropped.length > 1 || !isLast || callback.returnType) return false;
  const keyword = source.code.getFirstToken(start.parent!)!;
  const isVoid = start !== value;
  draft.replace(keyword.range, `${callback.async ? "await" : "return"}${isVoid ? "" : ` ${keyword.value}`}`);
  return true;
}

/** A `Map`'s `forEach` gives its values, where the limiter would give its entries. */
function viewOf(mapping: Mapping, source: Source): "items" | "values" | undefined {
  const { call, items, callback } = mapping;
  if (lastName(call.callee) !== "forEach" || isArray(items, source)) return "items";
  if ((arityOf(callback, source) ?? 1) <= 1) return "values";
  const second = isFunction(callback) ? parametersOf(callback)[1] : undefined;
  return second && isIndexName(lastName(second)) ? "items" : undefined;
}

function isArray(list: Node, source: Source): boolean {
  const method = asMethodCall(definitionOf(list, source))?.method ?? "";
  return ARRAY_METHODS.has(method) || collectionOf(list, source) === "array";
}
