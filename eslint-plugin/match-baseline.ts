// Which calls of a file the entries of a baseline stand for.
import { append } from "../analysis/syntax/definitions.js";
import type { Node } from "../analysis/syntax/expressions.js";
import { originalName } from "../analysis/syntax/imports.js";
import type { Source } from "../analysis/syntax/source.js";
import { allSteps } from "../analysis/syntax/traversal.js";
import { identityKey, type CallIdentity } from "../project/baseline.js";
import { identityOf, wordsIn } from "./call-identity.js";

/** A nested fan-out, or what the fix makes of one: a limiter, and a budget that it hands down a recursion. */
const FAN_OUT = /^(?:Promise|map(?:Settled)?Limit\d*|budget\d*|\w*[wW]ithBudget\d*)$/;

/** What stays of a call when one inside it is fixed: its function, and its text up to the end of its list. */
function looseKey({ function: name, text }: CallIdentity): string {
  const words = wordsIn(text);
  const end = words.findIndex((word, index) => index > 1 && (word === "map" || FAN_OUT.test(word)));
  return `${words.slice(0, end < 0 ? undefined : end).join(" ")} in ${name.normalize()}`;
}

function holdsFanOut(call: Node, others: ReadonlySet<Node>, source: Source): boolean {
  const inner = allSteps(call, source).slice(1);
  return inner.some(
    (step) =>
      step.type === "CallExpression" &&
      (others.has(step) || [step.callee, ...step.arguments].some((it) => FAN_OUT.test(originalName(it, source)))),
  );
}

/**
 * Each entry takes one call, so a new twin is left over. `tests` say whether a call needs an entry at all: those that
 * pass an earlier one are served first. They are asked only of a call that an entry fits, because they are costly.
 */
export function matchBaseline(
  entries: readonly CallIdentity[],
  calls: Node[],
  tests: ((call: Node) => boolean)[],
  source: Source,
): Map<Node, CallIdentity> {
  const unused = new Set(entries);
  const matched = new Map<Node, CallIdentity>();

  function matchBy(keyOf: (identity: CallIdentity) => string, mayMatch: (call: Node) => boolean): void {
    const byKey = new Map<string, CallIdentity[]>();
    for (const entry of unused) append(byKey, keyOf(entry), entry);
    for (const needsEntry of tests) {
      for (const call of calls) {
        if (unused.size === 0) return;
        const fitting = byKey.get(keyOf(identityOf(call, source)));
        if (!fitting?.length || matched.has(call) || !mayMatch(call) || !needsEntry(call)) continue;
        const entry = fitting.pop()!;
        unused.delete(entry);
        matched.set(call, entry);
      }
    }
  }

  const all = new Set(calls);
  matchBy(identityKey, () => true);
  matchBy(looseKey, (call) => holdsFanOut(call, all, source));
  return matched;
}
