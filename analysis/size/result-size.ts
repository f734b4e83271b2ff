// The size of what a function returns, wherever it is written.
import type { Call, Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction, type FunctionNode } from "../syntax/tree.js";
import { sizeOf } from "./input-size.js";
import { sizeOfPage } from "./page-size.js";
import { sizeAt } from "./part-size.js";
import { atEachPath, type Path } from "./paths.js";
import { growsWithData, largest, TOO_DEEP, type Size } from "./size.js";

const resultsAt = atEachPath<Size>(TOO_DEEP, (fn, path, source) => {
  const returned = isFunction(fn) && !fn.generator ? returnedBy(fn, source) : [];
  if (returned.length === 0) return TOO_DEEP;
  const size = largest(returned.map((value) => sizeAt(value, path, source)));
  // A method that only returns `[]` is there to be overridden.
  if (size.kind === "known" && size.most === 0 && fn.parent?.type === "MethodDefinition") return TOO_DEEP;
  return "parameter" in size && size.parameter?.fn !== fn.range[0] ? { ...size, parameter: undefined } : size;
});

/** What a function of this file returns, where that says anything. */
export function sizeOfResult(fn: FunctionNode, path: Path, source: Source): Size | undefined {
  return informative(resultsAt(path).of(fn, source));
}

/** The list at a path in a call's result, going by the bodies of all that it may call. */
export function sizeOfReturned(call: Call, path: Path, source: Source): Size | undefined {
  const sizes = resultsAt(path).behind(call.callee, source);
  const seen = sizes.flatMap((size) => sizeAtCall(size, call, source) ?? []);
  if (seen.length === 0) return undefined;
  return seen.length === sizes.length ? largest(seen) : seen.find(growsWithData);
}

/** Whether a function builds its list up bit by bit, as one does that fetches every page. */
export function gathersPages(callee: Node, source: Source): boolean {
  const sizes = resultsAt([]).behind(callee, source);
  return sizes.some((size) => size.kind === "unknown" && ["grown", "reassigned"].includes(size.reason));
}

/** The names inside a function mean nothing to its callers. */
function informative(size: Size): Size | undefined {
  if (size.kind === "short") return { ...size, parameter: undefined };
  return size.kind !== "unknown" || growsWithData(size) ? size : undefined;
}

/** Where a parameter sets the size, the argument decides. `pageAskedBy` reads an object of options. */
function sizeAtCall(size: Size, call: Call, source: Source): Size | undefined {
  const argument = "parameter" in size && size.parameter && call.arguments[size.parameter.position];
  if (!argument || call.arguments.some(({ type }) => type === "SpreadElement")) return informative(size);
  if (size.kind === "unknown") return sizeOf(argument, source);
  return argument.type === "ObjectExpression" ? undefined : sizeOfPage(argument, call.callee, source);
}
