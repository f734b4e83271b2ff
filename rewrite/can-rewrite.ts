import { arityOf } from "../analysis/fan-out/arity.js";
import type { Mapping } from "../analysis/fan-out/fan-out.js";
import { pathOf, unwrap } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { isFunction } from "../analysis/syntax/tree.js";
import { reassignmentsOf, variableOf } from "../analysis/syntax/variables.js";
import type { Unbounded } from "../analysis/verdict.js";
import { writtenResultType } from "./result-type.js";

/** Why the call cannot be written, or not exactly. Only `arguments` leaves a suggestion. */
export type RewriteBlocker = "types" | "arguments" | "shape";

export function findRewriteBlocker(finding: Unbounded, source: Source): RewriteBlocker | undefined {
  const { site, fanOut, producer } = finding;
  if (fanOut.kind === "composite" || site.call.arguments.length > 1) return "shape";
  if (fanOut.kind === "task-list") return undefined;
  if (writtenResultType(finding, source) === "untranslatable") return "types";
  return producer.kind === "array-from" && !canKeepArguments(producer, source) ? "arguments" : undefined;
}

/** A callback that may see a third argument gets a wrapper, which evaluates it again for each item. */
function canKeepArguments({ callback }: Mapping, source: Source): boolean {
  const arity = arityOf(callback, source);
  if (arity !== undefined && arity <= 2) return true;
  // TypeScript refuses a wrapper that passes more arguments than the function declares.
  if (arity === undefined && source.isTypeScript) return false;
  const variable = variableOf(callback, source);
  const isStable = pathOf(callback) !== undefined && (!variable || reassignmentsOf(variable, source).length === 0);
  return isStable || isFunction(unwrap(callback));
}
