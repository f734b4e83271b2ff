// Some of a loop's code starts later, and the rest stays where it is. Does either part notice?
import type { Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ancestorsOf, isFunction, isLoop } from "../syntax/tree.js";
import { changes, EARLY, type Access } from "./conduct/conduct.js";
import { record } from "./conduct/control-flow.js";
import { locate, Recording, type Entry } from "./conduct/recording.js";
import type { Hazard } from "./hazard.js";
import { isMadeIn } from "./places/place.js";
import { notices } from "./shared-state.js";

const MAX_ENTRIES = 500;

/** The nodes of `eager` and of `deferred` must not overlap. */
export function findClash(eager: Node[], deferred: Node[], source: Source): Hazard | undefined {
  const staying = earlyEntriesOf(eager, source);
  for (const moved of earlyEntriesOf(deferred, source)) {
    const round = ancestorsOf(moved.step).find((above) => isLoop(above) || isFunction(above));
    // What a round does beforehand to a thing of its own is done in either case.
    const isPreparation = ({ step, place }: Entry): boolean =>
      step.range[1] <= moved.step.range[0] && !!round && isMadeIn(place.root, round, source);
    const stays = staying.find((each) => clash(each, moved) && !isPreparation(each));
    if (stays) return { reason: "loop-state", at: locate(moved, source).at, other: locate(stays, source).at };
  }
  return undefined;
}

function earlyEntriesOf(nodes: Node[], source: Source): Entry[] {
  return nodes
    .flatMap((node) => {
      const recording = new Recording(source);
      record(node, recording);
      return recording.entries.filter(({ when }) => when & EARLY);
    })
    .slice(0, MAX_ENTRIES);
}

export function clash(one: Access<unknown>, other: Access<unknown>): boolean {
  return disturbs(one, other) || disturbs(other, one);
}

function disturbs(change: Access<unknown>, access: Access<unknown>): boolean {
  const isOrderBlind = change.act === access.act && /^(count|add|memo)$/.test(change.act);
  return changes(change) && !isOrderBlind && notices(access, change);
}
