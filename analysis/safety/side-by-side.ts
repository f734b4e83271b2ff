// A site in a callback of `map` runs several times at once. Natively, one run starts all its tasks before the next run
// starts any. A limit mixes them, so even the early parts of the tasks change their order.
import { usesOfFunction } from "../syntax/definitions.js";
import { callOf, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import { arrayIteratedBy, isFunction, isPause, ownerOf, type FunctionNode } from "../syntax/tree.js";
import { EARLY, LATE } from "./effects/effect.js";
import type { Hazard } from "./hazard.js";
import { isAllocatedIn, type Root } from "./locations/location.js";
import { findSharedState } from "./shared-state.js";
import type { Task } from "./task.js";

export function findStateOfRuns(site: Node, task: Task, source: Source): Hazard | undefined {
  const fn = ownerOf(site);
  if (!isFunction(fn) || firstPauseIn(fn, source) < site.range[0] || !runsForEachItem(fn, source)) return undefined;
  const outlivesRun = (root: Root): boolean =>
    !isAllocatedIn(root, fn, source) || (!!root.given && !arrayIteratedBy(fn));
  const effects = task.effects
    .filter(({ kind, location, phase }) => phase & EARLY && kind !== "peak" && outlivesRun(location.root))
    .map((effect) => ({ ...effect, phase: EARLY | LATE }));
  const mixed = { ...task, effects, items: undefined };
  const hazard = findSharedState(mixed, mixed, source);
  return hazard && { ...hazard, reason: "side-by-side" };
}

const firstPauseIn = cached((fn: Node, source: Source): number =>
  ownSteps(fn, source).reduce((first, step) => (isPause(step) ? Math.min(first, step.range[1]) : first), Infinity),
);

const runsForEachItem = cached((fn: FunctionNode, source: Source): boolean =>
  [fn, ...usesOfFunction(fn, source).references].some((use) => arrayIteratedBy(callOf(use) ? ownerOf(use) : use)),
);
