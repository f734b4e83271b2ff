import { arityOf } from "../analysis/fan-out/arity.js";
import type { Source } from "../analysis/syntax/source.js";
import type { Unbounded } from "../analysis/verdict.js";
import { writtenResultType } from "./result-type.js";

/** Why the call cannot be written. */
export type RewriteBlocker = "types" | "arguments" | "shape";

export function findRewriteBlocker(finding: Unbounded, source: Source): RewriteBlocker | undefined {
  const { site, fanOut, producer } = finding;
  if (fanOut.kind === "composite" || site.call.arguments.length > 1) return "shape";
  if (fanOut.kind === "task-list") return undefined;
  if (writtenResultType(finding, source) === "untranslatable") return "types";
  // `Array.from` passes no third argument, and the limiter does.
  return producer.kind === "array-from" && (arityOf(producer.callback, source) ?? Infinity) > 2
    ? "arguments"
    : undefined;
}
