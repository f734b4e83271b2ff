import { useOfResult } from "../analysis/safety/result-use.js";
import { startOf, tasksOf } from "../analysis/fan-out/fan-out.js";
import type { SiteRecursion } from "../analysis/nesting/recursion.js";
import { definitionOf } from "../analysis/syntax/definitions.js";
import { unwrap, type Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import type { Unbounded } from "../analysis/verdict.js";
import type { Budget } from "./budget/step.js";
import type { RewriteBlocker } from "./can-rewrite.js";
import { isDisabledAt } from "./disable-comments.js";
import type { Range } from "./draft.js";

/** A finding for which a rewrite exists. */
export interface Member {
  finding: Unbounded;
  call: Node;
  /** The code that will run under the limit. */
  tasks: Node[];
  /** What its own edits span. */
  range: Range;
  nesting?: SiteRecursion;
  blocker?: RewriteBlocker;
}

export function memberFor(
  finding: Unbounded,
  nesting: SiteRecursion | undefined,
  blocker: RewriteBlocker | undefined,
): Member {
  const { site, fanOut } = finding;
  const [start, end] = site.call.range;
  const range: Range = [Math.min(startOf(fanOut) ?? start, start), end];
  return { finding, call: site.call, tasks: tasksOf(fanOut), range, nesting, blocker };
}

export function isSafe({ finding: { fanOut, deferral }, blocker }: Member): boolean {
  return !blocker && !fanOut.obstacle && deferral.kind !== "unsafe";
}

/**
 * The members that one run of the fix rewrites. In `list.push(Promise.all(...))` the loop goes on before the result
 * arrives, but not once that loop's own fix has made a task of it.
 */
export function fixedTogether(members: Member[], source: Source): Set<Member> {
  const together = new Set<Member>();
  const pushedValues = new Set<Node>();
  const isPushed = ({ call }: Member): boolean => pushedValues.has(unwrap(useOfResult(call, source).expression));
  // A pushed site is inside the range of its loop's, so it comes after it.
  for (const member of members.toSorted((left, right) => left.range[0] - right.range[0])) {
    const { fanOut, deferral } = member.finding;
    const onlyLacksWaiter =
      deferral.kind === "unsafe" && deferral.reason === "not-awaited" && !member.blocker && !fanOut.obstacle;
    const isFixable = isSafe(member) || (onlyLacksWaiter && isPushed(member));
    if (!isFixable || isDisabledAt(member.call, source)) continue;
    together.add(member);
    for (const producer of fanOut.producers)
      if (producer.kind === "push") pushedValues.add(definitionOf(producer.value, source));
  }
  return together;
}

/**
 * Groups the sites that share a new budget, or whose edits overlap. ESLint makes one range of a fix's edits, applies one
 * of two overlapping fixes in a pass, and stops after ten passes. So a group gets one fix.
 */
export function groupOverlapping(members: Member[], budgets: Map<Member, Budget>): Member[][] {
  const spans = new Map<Budget | Member, Range>();
  const ownerOf = (member: Member): Budget | Member => budgets.get(member) ?? member;
  for (const member of members) {
    const known = spans.get(ownerOf(member));
    const ranges = known ? [known] : (budgets.get(member)?.steps ?? []).map(({ range }) => range);
    spans.set(ownerOf(member), ranges.reduce(covering, member.range));
  }
  const spanOf = (member: Member): Range => spans.get(ownerOf(member))!;

  const groups: Member[][] = [];
  let end = -1;
  for (const member of members.toSorted((left, right) => spanOf(left)[0] - spanOf(right)[0])) {
    if (spanOf(member)[0] >= end) groups.push([]);
    groups.at(-1)!.push(member);
    end = Math.max(end, spanOf(member)[1]);
  }
  return groups;
}

function covering(one: Range, other: Range): Range {
  return [Math.min(one[0], other[0]), Math.max(one[1], other[1])];
}
