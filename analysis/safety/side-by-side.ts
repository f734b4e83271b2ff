// A site in a callback of `map` runs several times at once. Natively, one run starts all its tasks before the next run
// does anything. A limit mixes them, so even the early parts of the tasks change their order.
import { callTaking, lastName, type Node } from "../syntax/expressions.js";
import { listMappedBy } from "../syntax/limited-maps.js";
import { cached, type Source } from "../syntax/source.js";
import { ancestorsInFunction, contains, isLoop } from "../syntax/tree.js";
import { globalMethod } from "../syntax/variables.js";
import { callersOf, enteredAtOnce, searchOfOtherCallers, type Caller } from "./callers.js";
import { EARLY, LATE, type Effect } from "./effects/effect.js";
import type { Hazard } from "./hazard.js";
import { isAllocatedIn, type Root } from "./locations/location.js";
import { useOfResult, waitFor } from "./result-use.js";
import { findConflict, findSharedState } from "./shared-state.js";
import { taskOfRound, type Task } from "./task.js";

/** Code that leads to the site, and is started for each item of a list without waiting for the one before. */
interface Round extends Caller {
  /** A loop, or a callback. */
  code: Node;
  items?: Node;
}

const MAX_ROUNDS = 4;

export function findStateOfRuns(site: Node, task: Task, source: Source): Hazard | undefined {
  for (const round of roundsAround(site, source).slice(0, MAX_ROUNDS)) {
    const hazard = (round.isAtOnce && amongRuns(task, round, source)) || withRestOfRound(task, round, source);
    if (hazard) return hazard;
  }
  const twin = twinAmong(callersOf(site, source));
  const ofTwins = twin && amongRuns(task, { ...twin, code: twin.at }, source);
  if (ofTwins) return ofTwins;
  for (const caller of callersOf(site, source)) {
    const fn = enteredAtOnce(caller, source);
    const hazard = fn && amongRuns(task, { ...caller, through: [...caller.through, fn], code: fn }, source);
    if (hazard && runsForEachItemElsewhere(fn, source)) return hazard;
  }
  return undefined;
}

/** The second call in `Promise.all([run(left), run(right)])`. */
function twinAmong(callers: Caller[]): Caller | undefined {
  const listed = callers.filter(({ at, isAtOnce }) => isAtOnce && at.parent?.type === "ArrayExpression");
  return listed.find(({ at }, index) => listed.slice(0, index).some((other) => other.at.parent === at.parent));
}

const runsForEachItemElsewhere = searchOfOtherCallers("", (start, source) =>
  roundsAround(start, source).some(({ isAtOnce }) => isAtOnce),
);

const roundsAround = cached((site: Node, source: Source): Round[] =>
  callersOf(site, source).flatMap((caller): Round[] => {
    const { at, isAtOnce } = caller;
    const taker = at.type === "CallExpression" ? undefined : callTaking(at);
    const isFrom = taker && globalMethod(taker, "Array", source) === "from";
    const items = taker && (isFrom ? taker.arguments[0] : listMappedBy(at));
    // A `reduce` that pauses is a chain, in which each waits for the one before.
    if (items) return isAtOnce || lastName(taker.callee) !== "reduce" ? [{ ...caller, code: at, items }] : [];
    const loop = ancestorsInFunction(at).find(isLoop);
    return loop && contains(loop.body, at) && goesOnFrom(taker ?? at, loop, source) ? [{ ...caller, code: loop }] : [];
  }),
);

function goesOnFrom(call: Node, loop: Node, source: Source): boolean {
  const { kind, expression } = useOfResult(call, source);
  const wait = waitFor(expression, source);
  return kind !== "awaited" && kind !== "returned" && !(wait && contains(loop, wait));
}

/** The tasks of one run, and those of another. */
function amongRuns(task: Task, { code, items, through }: Round, source: Source): Hazard | undefined {
  const run = isLoop(code) ? code : items && through.at(-1);
  const outlivesRun = (root: Root): boolean =>
    !(run && isAllocatedIn(root, run, source)) &&
    (!!root.given || !through.some((fn) => isAllocatedIn(root, fn, source)));
  const effects = task.effects.filter((effect) => isEarly(effect) && outlivesRun(effect.location.root)).map(atAnyTime);
  const mixed = { ...task, effects, items: undefined };
  const hazard = findSharedState(mixed, mixed, source);
  return hazard && { ...hazard, reason: "side-by-side" };
}

/** The tasks of one run, and what another does before or after its own. */
function withRestOfRound(task: Task, { code }: Round, source: Source): Hazard | undefined {
  const ofTask = new Set(task.effects.map(placeOf));
  const early = new Set(task.effects.filter(isEarly).map(placeOf));
  if (early.size === 0) return undefined;
  const round = taskOfRound(code, source);
  const effects = round.effects.map((effect) => (early.has(placeOf(effect)) ? atAnyTime(effect) : effect));
  const isAcross = (one: Effect, other: Effect): boolean => early.has(placeOf(one)) && !ofTask.has(placeOf(other));
  const mixed = { ...round, effects };
  const conflict = findConflict(mixed, mixed, source, (one, other) => isAcross(one, other) || isAcross(other, one));
  if (!conflict) return undefined;
  const [own, other] = isAcross(...conflict) ? conflict : [conflict[1], conflict[0]];
  return { reason: "side-by-side", at: own.at, other: other.at };
}

const isEarly = ({ kind, phase }: Effect): boolean => !!(phase & EARLY) && kind !== "peak";
const atAnyTime = (effect: Effect): Effect => ({ ...effect, phase: EARLY | LATE });
const placeOf = ({ at }: Effect): string => `${at.file} ${at.range.join()}`;
