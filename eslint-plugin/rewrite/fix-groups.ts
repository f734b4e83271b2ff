import { startOf, tasksOf } from "../analysis/fan-out/fan-out.js";
import type { Spawner } from "../analysis/nesting.js";
import type { Node } from "../analysis/reading/expressions.js";
import { holdingOf, type Unbounded } from "../analysis/verdict.js";
import type { Blocker } from "./can-rewrite.js";

/** A finding for which a rewrite exists. */
export interface Member extends Spawner {
  finding: Unbounded;
  /** The node at which the limiter call will stand. */
  place: Node;
  /** Where its edits start. */
  start: number;
  blocker?: Blocker;
}

export function memberFor(finding: Unbounded, blocker: Blocker | undefined): Member {
  const { site, fanOut } = finding;
  const holding = holdingOf(finding);
  const task = tasksOf(fanOut)[0]!;
  const place = holding && !holding.canMove ? holding.declarator : site.call;
  return { finding, call: site.call, task, place, start: startOf(fanOut) ?? site.call.range[0], blocker };
}

export function isSafe({ finding: { fanOut, deferral }, blocker }: Member): boolean {
  return !blocker && !fanOut.obstacle && deferral.kind !== "unsafe";
}

/**
 * Groups the sites whose edits overlap, each group innermost first. ESLint applies one of two overlapping fixes in a
 * pass and stops after ten passes, so a group gets one fix.
 */
export function groupOverlapping(members: Member[]): Member[][] {
  const groups: Member[][] = [];
  let end = -1;
  for (const member of members.toSorted((left, right) => left.start - right.start)) {
    if (member.start >= end) groups.push([]);
    groups.at(-1)!.push(member);
    end = Math.max(end, member.call.range[1]);
  }
  return groups.map((group) => group.sort((left, right) => left.call.range[1] - right.call.range[1]));
}
