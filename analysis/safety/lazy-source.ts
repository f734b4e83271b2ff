// Natively, a generator runs between one task's start and the next. After a fix it has ended before the first starts.
import { summarised } from "../summaries/summarise.js";
import { definitionOf } from "../syntax/definitions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import { ancestorsInFunction, contains, isFunction, isLoop } from "../syntax/tree.js";
import { withinDepth } from "./call-depth.js";
import { record } from "./effects/control-flow.js";
import { changes, EARLY } from "./effects/effect.js";
import { locate, Recording } from "./effects/recording.js";
import type { Hazard } from "./hazard.js";
import { isAllocatedIn, isWithin, ITEM } from "./locations/location.js";
import { pointsTo } from "./locations/points-to.js";
import { conflicts } from "./loop-conflict.js";
import type { Task } from "./task.js";

export function findLazySource({ items, effects }: Task, source: Source): Hazard | undefined {
  const call = items && definitionOf(items, source);
  const generator = call?.type === "CallExpression" && withinDepth(generators, call.callee, source).find(Boolean);
  if (!generator) return undefined;
  const early = effects.filter(({ phase }) => phase & EARLY);
  const { reusedAt } = generator;
  const useOfItem = early.find(({ location }) => location.root.id === ITEM.id);
  if (reusedAt) return { reason: "loop-state", at: useOfItem?.at ?? locationOf(items!, source), other: reusedAt };

  const recording = new Recording(source);
  record(call, recording);
  for (const step of recording.entries) {
    const noticing = early.find((effect) => conflicts(step, effect));
    if (noticing) return { reason: "loop-state", at: noticing.at, other: locate(step, source).at };
  }
  return undefined;
}

/** `reusedAt` is where a generator changes an object that it has already yielded. */
const generators = summarised<{ reusedAt?: Location } | undefined>(undefined, (fn, source) => {
  if (!isFunction(fn) || !fn.generator) return undefined;
  const recording = new Recording(source);
  record(fn.body, recording);
  const changed = recording.entries.filter(changes);
  for (const step of ownSteps(fn, source)) {
    if (step.type !== "YieldExpression" || step.delegate || !step.argument) continue;
    const loop = ancestorsInFunction(step).find(isLoop);
    for (const yielded of pointsTo(step.argument, source)) {
      // A parameter may be yielded by one call of a recursion, and changed by another.
      const isPassedIn = !!yielded.root.given && !(loop && isAllocatedIn(yielded.root, loop, source));
      const change = changed.find(({ location, step: at }) => {
        const isInLaterRound = !!loop && contains(loop, at) && !isAllocatedIn(yielded.root, loop.body, source);
        const comesLater = isPassedIn || isInLaterRound || at.range[0] >= step.range[1];
        return comesLater && isWithin(location, yielded) && location.path.length > yielded.path.length;
      });
      if (change) return { reusedAt: locate(change, source).at };
    }
  }
  return {};
});
