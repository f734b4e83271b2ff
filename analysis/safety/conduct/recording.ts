import type { Node } from "../../syntax/expressions.js";
import { locationOf, type Location } from "../../syntax/location.js";
import type { Source } from "../../syntax/source.js";
import type { HazardReason } from "../hazard.js";
import { bind, bindFormula, bindingOfCall, type Arguments, type Binding } from "../places/binding.js";
import type { Place } from "../places/place.js";
import {
  changes,
  EARLY,
  LATE,
  NEVER,
  type Access,
  type Act,
  type Conduct,
  type Moment,
  type Signs,
} from "./conduct.js";

import { isUnused } from "./reads.js";

export interface Entry extends Access<Node | Location> {
  /** The node of the recorded code that does it, or whose call leads there. */
  step: Node;
  /** How many pauses were written before it. */
  pauses: number;
}

/** Past this many entries only changes are taken over from callees, and past twice as many nothing is. */
const MAX_ENTRIES = 5000;

/** Acts on the value that a place held, which happen even if that was read from it beforehand. */
const ON_VALUE = new Set<Act>(["call", "close", "wait", "listen", "subscribe", "settle", "race", "recur"]);

/** What some code does, in the order in which it runs. */
export class Recording {
  entries: Entry[] = [];
  readonly signs: Signs = {};
  when: Moment = EARLY;
  pauses = 0;
  /** How many branches, loops and `try` blocks with a `catch` are open. */
  branches = 0;
  loops = 0;
  catches = 0;
  /** The moments at which control has left by `throw`, by `return`, and by `break` or `continue`. */
  exits = { thrown: NEVER, returned: NEVER, jumped: NEVER };
  isInGauge = false;

  constructor(readonly source: Source) {}

  pause(): void {
    this.pauses++;
    if (this.when !== NEVER) this.when = LATE;
  }

  note(
    act: Act,
    places: Place[],
    at: Node,
    details?: Partial<Pick<Access, "when" | "value" | "passed" | "isConditional" | "isResult">>,
  ): void {
    const isConditional = this.branches > 0;
    for (const place of places) this.add({ act, place, when: this.when, at, isConditional, ...details }, at);
  }

  sign(reason: HazardReason, at: Node): void {
    this.signs[reason] ??= locationOf(at, this.source);
  }

  /** Takes over what a function does when it is called at `when`. A call never pauses its caller: only `await` does. */
  include(conduct: Conduct, given: Arguments, step: Node, when = this.when): void {
    const binding = bindingOfCall(conduct, given);
    for (const access of when === NEVER ? [] : conduct.accesses) {
      if (this.entries.length > MAX_ENTRIES * (changes(access) ? 2 : 1)) continue;
      if (access.isResult && step.type === "CallExpression" && isUnused(step)) continue;
      const moment = (access.when & LATE) | (access.when & EARLY ? when : NEVER);
      const isConditional = access.isConditional || this.branches > 0;
      for (const each of this.bound(access, binding))
        this.add({ ...each, when: moment, isConditional, isResult: false }, step);
    }
  }

  /** Fills in a loop's variables in the entries from `start` on. */
  bindFrom(start: number, binding: Binding): void {
    for (const entry of this.entries.splice(start))
      for (const each of this.bound(entry, binding)) if (isNoticeable(each)) this.entries.push(each);
  }

  private bound<Kind extends Access<unknown>>(access: Kind, binding: Binding): Kind[] {
    const value = access.value && bindFormula(access.value, binding, this.source);
    const passed = access.passed?.map((place) => place && bind(place, binding, this.source)[0]);
    return bind(access.place, binding, this.source).map((place) => ({ ...access, place, value, passed }));
  }

  private add(access: Access<Node | Location>, step: Node): void {
    if (access.when === NEVER || !isNoticeable(access)) return;
    const act = this.isInGauge && (access.act === "read" || access.act === "test") ? "gauge" : access.act;
    this.entries.push({ ...access, act, step, pauses: this.pauses });
  }
}

/** To use a variable's copy of a value, or to replace that copy, touches nothing that others see. */
function isNoticeable({ act, place }: Access<unknown>): boolean {
  return place.held < place.path.length || ON_VALUE.has(act) || place.root.sort === "signal";
}

export function locate(
  { act, place, when, at, isConditional, value, passed, isResult }: Entry,
  source: Source,
): Access {
  return { act, place, when, at: "type" in at ? locationOf(at, source) : at, isConditional, value, passed, isResult };
}
