// What one task of a fan-out does, in terms of its item, its index and the locations that all tasks share.
import { itemsOf, type Producer } from "../fan-out/fan-out.js";
import { argumentsFor, definitionOf } from "../syntax/definitions.js";
import { asMethodCall, lastName, type Call, type Node } from "../syntax/expressions.js";
import { listMappedBy } from "../syntax/limited-maps.js";
import { cached, type Source } from "../syntax/source.js";
import { ancestorsOf, isFunction, isLoop } from "../syntax/tree.js";
import { globalMethod, variableOf } from "../syntax/variables.js";
import { isPerTask } from "./aliasing.js";
import { recordBatching } from "./effects/batching.js";
import { recordCallback, withBoundArguments, withoutBind } from "./effects/callbacks.js";
import { recordCallee } from "./effects/calls.js";
import { candidatesFor } from "./effects/candidates.js";
import { record } from "./effects/control-flow.js";
import { EARLY, type Effect, type IntrinsicHazards } from "./effects/effect.js";
import { Recording, type RecordedEffect } from "./effects/recording.js";
import { effectsIn, summariesBehind, summaryOfFunction } from "./effects/summary.js";
import type { Value } from "./locations/assignments.js";
import { valueOf } from "./locations/binding.js";
import {
  capturedBut,
  INDEX,
  isAllocatedIn,
  ITEM,
  locationAt,
  ownerIdOf,
  type AbstractLocation,
  type Root,
} from "./locations/location.js";
import { pointsTo } from "./locations/points-to.js";
import { entriesGivenTo } from "./thunks.js";

export interface Task {
  code: Node;
  effects: Effect[];
  hazards: IntrinsicHazards;
  /** False where the callback's body is out of sight. */
  isSeen: boolean;
  /** The expression that gives the items, and the locations that it may stand for. */
  items?: Node;
  list: AbstractLocation[];
  /** The id of the location that counts the tasks off, besides the index itself. */
  position?: string;
}

/** Nested loops give a task for each: what is an item to the inner loop is one of many entries to the outer. */
export function tasksOf(producer: Producer, source: Source): Task[] {
  if (producer.kind !== "push") return [taskOfCallback(producer.callback, itemsOf(producer), source)];
  const tasks = producer.repeaters.toReversed().map((repeater) => taskOfRound(repeater, source));
  const isThePush = ({ at }: Effect): boolean =>
    at.file === source.path && at.range.join() === producer.call.range.join();
  return tasks.map((task) => ({ ...task, effects: task.effects.filter((effect) => !isThePush(effect)) }));
}

/** One round of a loop, or one call of a callback that runs for each item. */
export const taskOfRound = cached((round: Node, source: Source): Task =>
  isLoop(round) ? taskOfLoop(round, source) : taskOfCallback(round, listMappedBy(round), source),
);

/** Code that runs once beside the tasks, such as a plain element of their list. */
export function taskOfCode(code: Node, source: Source): Task {
  const recording = new Recording(source);
  record(code, recording);
  return finish(recording, code, undefined, true);
}

function taskOfCallback(callback: Node, items: Node | undefined, source: Source): Task {
  const recording = new Recording(source);
  const values = [itemOf(items, source), locationAt(INDEX), items && valueOf(items)];
  const parameter = variableOf(callback, source);
  let isSeen = false;
  for (const fn of (parameter && argumentsFor(parameter, source)?.slice(0, 8)) ?? [callback]) {
    // A cycle that is entered at the callback would be worked out again for each site in it.
    const summaries = isFunction(fn) ? [summaryOfFunction(fn, source)] : summariesBehind(withoutBind(fn), source);
    for (const summary of summaries.length > 0 ? summaries : candidatesFor(fn, source))
      recordCallee(summary, withBoundArguments(fn, values), fn, recording);
    if (summaries.length === 0) recordBatching(fn, fn, recording);
    isSeen ||= summaries.length > 0;
  }
  const callsItem = ({ kind, location }: RecordedEffect): boolean => kind === "call" && location.id === ITEM.id;
  if (items && recording.entries.some(callsItem)) {
    for (const thunk of entriesGivenTo(items, source)) recordThunk(thunk, recording);
  }
  if (items) recordSharedParts(items, recording);
  // What the callback's own expression makes, as in `map(step(new Map()))`, is made once for all tasks.
  return finish(recording, callback, items, isSeen, () => false);
}

/** Items that are each given one and the same object, as in `ids.map((id) => ({ id, table }))`, share it. */
function recordSharedParts(items: Node, recording: Recording): void {
  const { source } = recording;
  const ofItem = recording.entries.filter(({ location }) => location.root.id === ITEM.id && location.path.length > 1);
  for (const made of ofItem.length > 0 ? entriesGivenTo(items, source) : []) {
    const round = roundOf(made);
    if (!round || !/^(Object|New)Expression$/.test(made.type)) continue;
    for (const entry of ofItem) {
      const { path, captured } = entry.location;
      const shared = pointsTo(made, source, path).filter(
        (location) => !isAllocatedIn(location.root, round, source) && !location.id.includes(ownerIdOf(round, source)),
      );
      for (const location of shared)
        recording.entries.push({ ...entry, location: capturedBut(path.length - captured, location) });
    }
  }
}

/** The loop or the callback that runs an expression once for each item. */
function roundOf(node: Node): Node | undefined {
  const round = ancestorsOf(node).find((above) => isLoop(above) || isFunction(above));
  return round && (isLoop(round) || listMappedBy(round)) ? round : undefined;
}

/** What the loop or callback that makes a thunk is given, or makes, is that task's own. */
function recordThunk(thunk: Node, recording: Recording): void {
  const { source } = recording;
  const start = recording.entries.length;
  recordCallback(thunk, { values: [] }, EARLY, recording);
  const round = roundOf(thunk);
  if (!round) return;
  recording.bindFrom(start, { owner: ownerIdOf(round, source), values: [locationAt(ITEM), locationAt(INDEX)] });
  const added = recording.entries.splice(start);
  recording.entries.push(...added.filter(({ location }) => !isAllocatedIn(location.root, round, source)));
}

function taskOfLoop(loop: Node & { body: Node }, source: Source): Task {
  const recording = new Recording(source);
  const items = "right" in loop ? (loop.right as Node) : undefined;
  record(loop.body, recording);
  recording.bindFrom(0, { owner: ownerIdOf(loop, source), values: [itemOf(items, source), locationAt(INDEX)] });
  return finish(recording, loop.body, items, true);
}

function finish(
  recording: Recording,
  code: Node,
  items: Node | undefined,
  isSeen: boolean,
  isOwn = (root: Root): boolean => isAllocatedIn(root, code, recording.source),
): Task {
  const { source, hazards } = recording;
  const isShared = (location: AbstractLocation): boolean => !isOwn(location.root) && !isPerTask(location);
  for (const entry of recording.entries) if (!entry.setUp?.every(isShared)) entry.setUp = undefined;
  const effects = effectsIn(recording, isOwn);
  const position = items && positionIn(items, source)?.id;
  return { code, effects, hazards, isSeen, items, list: items ? pointsTo(items, source) : [], position };
}

/** In `Array(n).fill(source)`, every task gets the same thing. */
function itemOf(items: Node | undefined, source: Source): Value {
  const { method, call } = (items && asMethodCall(definitionOf(items, source))) ?? {};
  return method === "fill" && call?.arguments[0] ? valueOf(call.arguments[0]) : locationAt(ITEM);
}

/** Where the items of `items.entries()`, `Array(n).keys()` and `range(n)` have their index. */
function positionIn(list: Node, source: Source): AbstractLocation | undefined {
  let node = definitionOf(list, source);
  if (node.type === "ArrayExpression" && node.elements[0]?.type === "SpreadElement") node = node.elements[0].argument;
  else if (globalMethod(node, "Array", source) === "from") node = (node as Call).arguments[0] ?? node;
  if (node.type !== "CallExpression") return undefined;
  const method = lastName(node.callee);
  if (node.arguments.length > 0) return method === "range" ? locationAt(ITEM) : undefined;
  if (method === "entries") return locationAt(ITEM, ["0"]);
  const counted = method === "keys" ? asMethodCall(node)?.receiver : undefined;
  return counted && "callee" in counted && lastName(counted.callee) === "Array" ? locationAt(ITEM) : undefined;
}
