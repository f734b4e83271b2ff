// The size of what a function returns, wherever it is written.
import { definitionOf } from "../syntax/definitions.js";
import { keyName, type Call, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction, type FunctionNode } from "../syntax/tree.js";
import { sizeOf } from "./input-size.js";
import { sizeOfPage } from "./page-size.js";
import { sizeAt } from "./part-size.js";
import { atEachPath, type Path } from "./paths.js";
import { growsWithData, known, largest, TOO_DEEP, type Passed, type Size } from "./size.js";

const resultsAt = atEachPath<Size>(TOO_DEEP, (fn, path, source) => {
  const returned = isFunction(fn) && !fn.generator ? returnedBy(fn, source) : [];
  if (returned.length === 0) return TOO_DEEP;
  const size = largest(returned.map((value) => sizeAt(value, path, source)));
  // A method that only returns `[]` is there to be overridden.
  if (size.kind === "known" && size.most === 0 && fn.parent?.type === "MethodDefinition") return TOO_DEEP;
  return "passed" in size && size.passed?.fn !== fn.range[0] ? { ...size, passed: undefined } : size;
});

/** What a function or a getter of this file returns, where that says anything. */
export function sizeOfResult(fn: FunctionNode, path: Path, source: Source): Size | undefined {
  return telling(resultsAt(path).of(fn, source));
}

/** The list at a path in a call's result, going by the bodies of all that it may call. */
export function sizeOfReturned(call: Call, path: Path, source: Source): Size | undefined {
  const sizes = resultsAt(path).behind(call.callee, source);
  const given = sizes.map((size) =>
    "passed" in size && size.passed ? sizeGiven(size, size.passed, call, source) : telling(size),
  );
  const seen = given.filter((size) => !!size);
  if (seen.length === 0) return undefined;
  return seen.length === sizes.length ? largest(seen) : seen.find(growsWithData);
}

/** Whether a function builds its list up bit by bit, as one does that fetches every page. */
export function gathersPages(callee: Node, source: Source): boolean {
  const sizes = resultsAt([]).behind(callee, source);
  return sizes.some((size) => size.kind === "unknown" && /^(grown|reassigned)$/.test(size.reason));
}

/** The names inside a function mean nothing to its callers. */
function telling(size: Size): Size | undefined {
  if (size.kind === "short") return { ...size, passed: undefined };
  return size.kind !== "unknown" || growsWithData(size) ? size : undefined;
}

function sizeGiven(size: Size, { position, as, key, otherwise }: Passed, call: Call, source: Source): Size | undefined {
  if (call.arguments.some(({ type }) => type === "SpreadElement")) return telling(size);
  const argument: Node | undefined = call.arguments[position];
  if (as === "list") return argument ? sizeOf(argument, source) : (otherwise ?? known(0));
  if (!argument) return otherwise;
  if (key === undefined) return sizeOfPage(argument, call.callee, source);
  const options = definitionOf(argument, source);
  if (options.type !== "ObjectExpression") return telling(size);
  const property = options.properties.findLast((each) => each.type === "SpreadElement" || keyName(each) === key);
  if (property?.type === "Property") return sizeOfPage(property.value, call.callee, source);
  return property ? telling(size) : otherwise;
}
