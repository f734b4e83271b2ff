import type { Node } from "../../syntax/expressions.js";
import { locationOf, type Location } from "../../syntax/location.js";
import type { Source } from "../../syntax/source.js";
import type { HazardReason } from "../hazard.js";
import { bind, bindingOfCall, bindSymbolic, type Arguments, type Binding } from "../locations/binding.js";
import type { AbstractLocation } from "../locations/location.js";
import {
  changes,
  EARLY,
  LATE,
  NEVER,
  type Effect,
  type EffectKind,
  type EffectSummary,
  type IntrinsicHazards,
  type Phase,
} from "./effect.js";

export interface RecordedEffect extends Effect<Node | Location> {
  /** The node of the recorded code that does it, or whose call leads there. */
  step: Node;
  /** How many pauses were written before it. */
  pauses: number;
  /** How many branches it is in. Those of a callee count as one. */
  depth: number;
}

/** Past this many entries only changes are taken over from callees, and past twice as many nothing is. */
const MAX_ENTRIES = 5000;

/** Effects on the value that a location held, which happen even if that was read from it beforehand. */
const ON_VALUE = new Set<EffectKind>([
  "call",
  "close",
  "stop",
  "wait",
  "listen",
  "subscribe",
  "settle",
  "race",
  "recur",
]);

/** What some code does, in the order in which it runs. */
export class Recording {
  entries: RecordedEffect[] = [];
  readonly hazards: IntrinsicHazards = {};
  phase: Phase = EARLY;
  pauses = 0;
  /** How many branches, loops and `try` blocks with a `catch` are open. */
  branches = 0;
  loops = 0;
  catches = 0;
  /** The phases at which control has left by `throw`, by `return`, and by `break` or `continue`. */
  exits = { thrown: NEVER, returned: NEVER, jumped: NEVER };
  isInPeak = false;
  /** The blocks in which the code has by now waited for I/O. */
  readonly afterIo: Node[] = [];

  constructor(readonly source: Source) {}

  pause(): void {
    this.pauses++;
    if (this.phase !== NEVER) this.phase = LATE;
  }

  note(
    kind: EffectKind,
    locations: AbstractLocation[],
    at: Node,
    details?: Partial<Pick<Effect, "phase" | "value" | "passed" | "isConditional" | "isCached">>,
  ): void {
    const isConditional = this.branches > 0;
    for (const location of locations)
      this.add({ kind, location, phase: this.phase, at, isConditional, ...details }, at);
  }

  flag(reason: HazardReason, at: Node): void {
    this.hazards[reason] ??= locationOf(at, this.source);
  }

  /** Takes over what a function does when it is called at `phase`. A call never pauses its caller: only `await` does. */
  include(summary: EffectSummary, given: Arguments, step: Node, phase = this.phase): void {
    const binding = bindingOfCall(summary, given);
    for (const effect of phase === NEVER ? [] : summary.effects) {
      if (this.entries.length > MAX_ENTRIES * (changes(effect) ? 2 : 1)) continue;

      const shifted = (effect.phase & LATE) | (effect.phase & EARLY ? phase : NEVER);
      for (const each of this.bound(effect, binding)) {
        each.phase = shifted;
        each.isConditional ||= this.branches > 0;
        this.add(each, step, Number(effect.isConditional));
      }
    }
  }

  /** Fills in a loop's variables in the entries from `start` on. */
  bindFrom(start: number, binding: Binding): void {
    for (const entry of this.entries.splice(start))
      for (const each of this.bound(entry, binding))
        if (isNoticeable(each)) this.entries.push(recorded(each, entry.step, entry.pauses, entry.depth));
  }

  private bound<At>(effect: Effect<At>, binding: Binding): Effect<At>[] {
    const { kind, phase, at, isConditional, isCached } = effect;
    const value = effect.value && bindSymbolic(effect.value, binding, this.source);
    const passed = effect.passed?.map((location) => location && bind(location, binding, this.source)[0]);
    const inputs = effect.setUp?.map((location) => bind(location, binding, this.source));
    const setUp = inputs?.every(({ length }) => length > 0) ? inputs.flat() : undefined;
    return bind(effect.location, binding, this.source).map((location) => ({
      kind,
      location,
      phase,
      at,
      isConditional,
      value,
      passed,
      setUp,
      isCached,
    }));
  }

  private add(effect: Effect<Node | Location>, step: Node, calleeDepth = 0): void {
    if (effect.phase === NEVER || !isNoticeable(effect)) return;
    const entry = recorded(effect, step, this.pauses, this.branches + calleeDepth);
    if (this.isInPeak && (entry.kind === "read" || entry.kind === "test")) entry.kind = "peak";
    this.entries.push(entry);
  }
}

/** Field by field: spreading gives the entries many hidden classes, which slows all code that reads them. */
function recorded(effect: Effect<Node | Location>, step: Node, pauses: number, depth: number): RecordedEffect {
  const { kind, location, phase, at, isConditional, value, passed, setUp, isCached } = effect;
  return { kind, location, phase, at, isConditional, value, passed, setUp, isCached, step, pauses, depth };
}

/** To use a variable's copy of a value, or to replace that copy, touches nothing that others see. */
function isNoticeable({ kind, location }: Effect<unknown>): boolean {
  return location.captured < location.path.length || ON_VALUE.has(kind) || location.root.valueKind === "signal";
}

export function locate(
  { kind, location, phase, at, isConditional, value, passed, setUp, isCached }: RecordedEffect,
  source: Source,
): Effect {
  const place = "type" in at ? locationOf(at, source) : at;
  return { kind, location, phase, at: place, isConditional, value, passed, setUp, isCached };
}
