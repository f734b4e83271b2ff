// What a host may ask of one file's fixes, beyond the options. `--verify` needs both to try fixes apart.
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";

/** A site goes by the offset at which its report starts. */
export interface Choice {
  /** No fix is shared with a site that is not among these. */
  only?: ReadonlySet<number>;
  /** The code to write in place of the limiter's name. */
  wrapLimiter?(name: string, start: number): string;
}

const choices = new WeakMap<Source, Choice>();

export function choose(choice: Choice, source: Source): void {
  choices.set(source, choice);
}

/** The part of a site's call that its report underlines. */
export function reportedPart(call: Node): Node {
  return call.type === "CallExpression" ? call.callee : call;
}

export function isLeftOut(call: Node, source: Source): boolean {
  return choices.get(source)?.only?.has(reportedPart(call).range[0]) === false;
}

/** What the rewrite of a site calls, given the name under which the file has the limiter. */
export function limiterCalledAt(call: Node, name: string, source: Source): string {
  return choices.get(source)?.wrapLimiter?.(name, reportedPart(call).range[0]) ?? name;
}
