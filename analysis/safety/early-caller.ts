// Does the caller wait for the result? If it goes on, a late callback sees a world that has moved.
import { TEARDOWNS } from "../guesses/hazards.js";
import { append, usesOfFunction } from "../syntax/definitions.js";
import { callOf, type Call, type Node } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import { cached, type Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import {
  ancestorsInFunction,
  contains,
  countBefore,
  isFunction,
  isLoop,
  ownerOf,
  siblingsOf,
  type FunctionNode,
  type Loop,
} from "../syntax/tree.js";
import { mayBeWithin } from "./aliasing.js";
import { record } from "./effects/control-flow.js";
import { changes, LATE, type Effect } from "./effects/effect.js";
import { Recording, type RecordedEffect } from "./effects/recording.js";
import type { Hazard } from "./hazard.js";
import { argumentsOf, bind, bindingOfCall, signatureOf } from "./locations/binding.js";
import { isAllocatedIn, parentOf, type AbstractLocation } from "./locations/location.js";
import { useOfResult, waitFor } from "./result-use.js";

/** `tasks` is what the site's tasks do. */
export function findEarlyCaller(call: Node, tasks: Effect[], source: Source): Hazard | undefined {
  const { kind, expression } = useOfResult(call, source);
  const goesOn = (at: Node | undefined): Hazard | undefined =>
    at && { reason: "caller-goes-on", at: locationOf(at, source) };
  if (kind === "left") return { reason: "not-awaited", at: locationOf(expression, source) };
  const sibling = changeWithin(expression, call, tasks, source);
  if (sibling) return goesOn(sibling);
  const cleanup = kind === "awaited" ? undefined : cleanupAround(expression, source);
  if (cleanup) return { reason: "past-cleanup", at: locationOf(cleanup, source) };
  if (kind !== "chained") return goesOn(changeInCallers(call, tasks, source));
  const { teardowns } = changesIn(ownerOf(call), source);
  const teardown = teardowns[countBefore(teardowns, expression.range[1])];
  return goesOn(changeAfter(expression, tasks, source) ?? teardown);
}

/** The `finally` block or `using` declaration that runs when a function returns from a node. */
function cleanupAround(node: Node, source: Source): Node | undefined {
  for (const above of [node, ...ancestorsInFunction(node)]) {
    if (above.type === "TryStatement" && above.finalizer && !contains(above.finalizer, node)) return above.finalizer;
    const head = above.type === "ForOfStatement" ? above.left : above.type === "ForStatement" ? above.init : undefined;
    const siblings = siblingsOf(above);
    const resource = head && isUsing(head) ? head : siblings && firstUsing(siblings, source);
    if (resource && resource.range[0] < node.range[0]) return resource;
  }
  return undefined;
}

function isUsing(node: Node): boolean {
  return node.type === "VariableDeclaration" && node.kind.endsWith("using");
}

const firstUsing = cached((statements: Node[]): Node | undefined => statements.find(isUsing));

interface Change {
  location: AbstractLocation;
  /** Code that holds the old value does not notice. */
  isReplaced: boolean;
  step: Node;
  range: Node["range"];
}

/** What the code of a function does that a late callback could notice, in source order. */
const changesIn = cached((owner: Node, source: Source): { byRoot: Map<string, Change[]>; teardowns: Node[] } => {
  const recording = new Recording(source);
  record(isFunction(owner) ? owner.body : owner, recording);
  const byRoot = new Map<string, Change[]>();
  const teardowns: Node[] = [];
  const isTeardown = ({ kind, location }: RecordedEffect): boolean =>
    kind === "call" && TEARDOWNS.test(String(location.path.at(-1)));
  for (const entry of recording.entries.toSorted((left, right) => left.step.range[0] - right.step.range[0])) {
    const { location, step } = entry;
    // A handler runs when its event comes, whatever the tasks are doing.
    if (isFunction(step) && entry.phase === LATE) continue;
    if (isTeardown(entry) && entry.at === step) teardowns.push(step);
    const changed = isTeardown(entry) ? parentOf(location) : changes(entry) && location;
    if (changed)
      append(byRoot, location.root.id, {
        location: changed,
        isReplaced: entry.kind === "set",
        step,
        range: step.range,
      });
  }
  return { byRoot, teardowns };
});

/** `await Promise.all([site, connection.close()])` */
function changeWithin(expression: Node, call: Node, tasks: Effect[], source: Source): Node | undefined {
  const steps = expression.range[1] > call.range[1] ? ownSteps(expression, source) : [];
  const siblings = steps.filter((step) => step.range[0] > call.range[1] && !isFunction(step));
  if (siblings.length === 0) return undefined;
  const change = changeBetween([call.range[1], expression.range[1]], ownerOf(call), tasks, source);
  return change && siblings.some((sibling) => contains(sibling, change)) ? change : undefined;
}

/** More changes than this to one object, none of which the tasks notice, are not worth going through for each site. */
const MAX_CHANGES = 50;

function changeBetween([start, end]: [number, number], owner: Node, tasks: Effect[], source: Source): Node | undefined {
  const { byRoot } = changesIn(owner, source);
  for (const { location } of tasks) {
    const all = byRoot.get(location.root.id) ?? [];
    const first = countBefore(all, start);
    const change = all
      .slice(first, first + MAX_CHANGES)
      .find(
        (each) =>
          each.range[0] < end &&
          mayBeWithin(location, each.location) &&
          !(each.isReplaced && each.location.path.length <= location.captured),
      );
    if (change) return change.step;
  }
  return undefined;
}

function changeAfter(expression: Node, tasks: Effect[], source: Source): Node | undefined {
  const owner = ownerOf(expression);
  const wait = waitFor(expression, source);
  const loop = ancestorsInFunction(expression).findLast(
    (above) => isLoop(above) && !(wait && contains(above, wait)),
  ) as Loop | undefined;
  // A `var` is one variable for all rounds, and is recorded as a change at the head of the loop.
  const lasting = loop && tasks.filter(({ location }) => !isAllocatedIn(location.root, loop.body, source));
  const inNextRound = lasting && changeBetween([loop.range[0], expression.range[0]], owner, lasting, source);
  return inNextRound ?? changeBetween([expression.range[1], wait?.range[1] ?? Infinity], owner, tasks, source);
}

/** `const saving = save(); table = "new";`, where the callbacks in `save` read `table`. */
function changeInCallers(site: Node, tasks: Effect[], source: Source): Node | undefined {
  const fn = ownerOf(site);
  if (!isFunction(fn)) return undefined;
  for (const { call, expression } of callsNotWaitedFor(fn, source)) {
    const binding = bindingOfCall(signatureOf(fn, source), argumentsOf(call, source));
    const outside = tasks
      .flatMap((effect) => bind(effect.location, binding, source).map((location) => ({ ...effect, location })))
      .filter(({ location }) => !isAllocatedIn(location.root, fn, source));
    const change = changeAfter(expression, outside, source);
    if (change) return change;
  }
  return undefined;
}

const callsNotWaitedFor = cached((fn: FunctionNode, source: Source): { call: Call; expression: Node }[] =>
  usesOfFunction(fn, source).references.flatMap((reference) => {
    const call = callOf(reference);
    const use = call && useOfResult(call, source);
    const waits = !use || use.kind === "awaited" || (use.kind === "returned" && !cleanupAround(use.expression, source));
    return waits ? [] : [{ call: call!, expression: use.expression }];
  }),
);
