// Some of a loop's code starts later, and the rest stays where it is. Does either part notice?
import type { Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { record } from "./effects/control-flow.js";
import { changes, EARLY, type Effect } from "./effects/effect.js";
import { locate, Recording, type RecordedEffect } from "./effects/recording.js";
import type { Hazard } from "./hazard.js";
import { notices } from "./shared-state.js";

const MAX_ENTRIES = 500;

/** The nodes of `eager` and of `deferred` must not overlap. */
export function findLoopConflict(eager: Node[], deferred: Node[], source: Source): Hazard | undefined {
  const staying = earlyEntriesOf(eager, source);
  for (const moved of earlyEntriesOf(deferred, source)) {
    const stays = staying.find((each) => conflicts(each, moved));
    if (stays) return { reason: "loop-state", at: locate(moved, source).at, other: locate(stays, source).at };
  }
  return undefined;
}

function earlyEntriesOf(nodes: Node[], source: Source): RecordedEffect[] {
  return nodes
    .flatMap((node) => {
      const recording = new Recording(source);
      record(node, recording);
      return recording.entries.filter(({ phase }) => phase & EARLY);
    })
    .slice(0, MAX_ENTRIES);
}

export function conflicts(one: Effect<unknown>, other: Effect<unknown>): boolean {
  return disturbs(one, other) || disturbs(other, one);
}

function disturbs(change: Effect<unknown>, effect: Effect<unknown>): boolean {
  const isOrderBlind = change.kind === effect.kind && /^(count|add|memo)$/.test(change.kind);
  return changes(change) && !isOrderBlind && notices(effect, change);
}
