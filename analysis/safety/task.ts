// What one task of a fan-out does, in terms of its item, its index and the places that all tasks share.
import { itemsOf, type Producer } from "../fan-out/fan-out.js";
import { argumentsFor, definitionOf } from "../syntax/definitions.js";
import { asMethodCall, lastName, type Call, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ancestorsOf, arrayIteratedBy, isFunction, isLoop } from "../syntax/tree.js";
import { globalMethod, variableOf } from "../syntax/variables.js";
import { recordBatching } from "./conduct/batching.js";
import { recordCallback, withBoundArguments, withoutBind } from "./conduct/callbacks.js";
import { recordCallee } from "./conduct/calls.js";
import { candidatesFor } from "./conduct/candidates.js";
import { EARLY, type Access, type Signs } from "./conduct/conduct.js";
import { record } from "./conduct/control-flow.js";
import { Recording, type Entry } from "./conduct/recording.js";
import { accessesIn, conductOfFunction, conductsBehind } from "./conduct/summary.js";
import { valueOf } from "./places/binding.js";
import type { Value } from "./places/origins.js";
import { heldBut, INDEX, isMadeIn, ITEM, ownerIdOf, placeAt, type Place, type Root } from "./places/place.js";
import { placesOf } from "./places/places-of.js";
import { entriesGivenTo } from "./thunks.js";

export interface Task {
  code: Node;
  accesses: Access[];
  signs: Signs;
  /** False where the callback's body is out of sight. */
  isSeen: boolean;
  /** The expression that gives the items, and the places that it may stand for. */
  items?: Node;
  list: Place[];
  /** The id of the place that counts the tasks off, besides the index itself. */
  position?: string;
}

/** Nested loops give a task for each: what is an item to the inner loop is one of many entries to the outer. */
export function tasksOf(producer: Producer, source: Source): Task[] {
  if (producer.kind !== "push") return [taskOfCallback(producer.callback, itemsOf(producer), source)];
  const tasks = producer.repeaters
    .toReversed()
    .map((repeater) =>
      isLoop(repeater) ? taskOfLoop(repeater, source) : taskOfCallback(repeater, arrayIteratedBy(repeater), source),
    );
  const isThePush = ({ at }: Access): boolean =>
    at.file === source.path && at.range.join() === producer.call.range.join();
  return tasks.map((task) => ({ ...task, accesses: task.accesses.filter((access) => !isThePush(access)) }));
}

/** Code that runs once beside the tasks, such as a plain element of their list. */
export function taskOfCode(code: Node, source: Source): Task {
  const recording = new Recording(source);
  record(code, recording);
  return finish(recording, code, undefined, true);
}

function taskOfCallback(callback: Node, items: Node | undefined, source: Source): Task {
  const recording = new Recording(source);
  const values = [itemOf(items, source), placeAt(INDEX), items && valueOf(items)];
  const parameter = variableOf(callback, source);
  let isSeen = false;
  for (const fn of (parameter && argumentsFor(parameter, source)?.slice(0, 8)) ?? [callback]) {
    // A cycle that is entered at the callback would be worked out again for each site in it.
    const conducts = isFunction(fn) ? [conductOfFunction(fn, source)] : conductsBehind(withoutBind(fn), source);
    for (const conduct of conducts.length > 0 ? conducts : candidatesFor(fn, source))
      recordCallee(conduct, withBoundArguments(fn, values), fn, recording);
    if (conducts.length === 0) recordBatching(fn, fn, recording);
    isSeen ||= conducts.length > 0;
  }
  const callsItem = ({ act, place }: Entry): boolean => act === "call" && place.id === ITEM.id;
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
  const ofItem = recording.entries.filter(({ place }) => place.root.id === ITEM.id && place.path.length > 1);
  for (const made of ofItem.length > 0 ? entriesGivenTo(items, source) : []) {
    const round = roundOf(made);
    if (!round || !/^(Object|New)Expression$/.test(made.type)) continue;
    for (const entry of ofItem) {
      const { path, held } = entry.place;
      const shared = placesOf(made, source, path).filter(
        (place) => !isMadeIn(place.root, round, source) && !place.id.includes(ownerIdOf(round, source)),
      );
      for (const place of shared) recording.entries.push({ ...entry, place: heldBut(path.length - held, place) });
    }
  }
}

/** The loop or the callback that runs an expression once for each item. */
function roundOf(node: Node): Node | undefined {
  const round = ancestorsOf(node).find((above) => isLoop(above) || isFunction(above));
  return round && (isLoop(round) || arrayIteratedBy(round)) ? round : undefined;
}

/** What the loop or callback that makes a thunk is given, or makes, is that task's own. */
function recordThunk(thunk: Node, recording: Recording): void {
  const { source } = recording;
  const start = recording.entries.length;
  recordCallback(thunk, { values: [] }, EARLY, recording);
  const round = roundOf(thunk);
  if (!round) return;
  recording.bindFrom(start, { owner: ownerIdOf(round, source), values: [placeAt(ITEM), placeAt(INDEX)] });
  const added = recording.entries.splice(start);
  recording.entries.push(...added.filter(({ place }) => !isMadeIn(place.root, round, source)));
}

function taskOfLoop(loop: Node & { body: Node }, source: Source): Task {
  const recording = new Recording(source);
  const items = "right" in loop ? (loop.right as Node) : undefined;
  record(loop.body, recording);
  recording.bindFrom(0, { owner: ownerIdOf(loop, source), values: [itemOf(items, source), placeAt(INDEX)] });
  return finish(recording, loop.body, items, true);
}

function finish(
  recording: Recording,
  code: Node,
  items: Node | undefined,
  isSeen: boolean,
  isOwn = (root: Root): boolean => isMadeIn(root, code, recording.source),
): Task {
  const { source, signs } = recording;
  const accesses = accessesIn(recording, isOwn);
  const position = items && positionIn(items, source)?.id;
  return { code, accesses, signs, isSeen, items, list: items ? placesOf(items, source) : [], position };
}

/** In `Array(n).fill(source)`, every task gets the same thing. */
function itemOf(items: Node | undefined, source: Source): Value {
  const { method, call } = (items && asMethodCall(definitionOf(items, source))) ?? {};
  return method === "fill" && call?.arguments[0] ? valueOf(call.arguments[0]) : placeAt(ITEM);
}

/** Where the items of `items.entries()`, `Array(n).keys()` and `range(n)` have their index. */
function positionIn(list: Node, source: Source): Place | undefined {
  let node = definitionOf(list, source);
  if (node.type === "ArrayExpression" && node.elements[0]?.type === "SpreadElement") node = node.elements[0].argument;
  else if (globalMethod(node, "Array", source) === "from") node = (node as Call).arguments[0] ?? node;
  if (node.type !== "CallExpression") return undefined;
  const method = lastName(node.callee);
  if (node.arguments.length > 0) return method === "range" ? placeAt(ITEM) : undefined;
  if (method === "entries") return placeAt(ITEM, ["0"]);
  const counted = method === "keys" ? asMethodCall(node)?.receiver : undefined;
  return counted && "callee" in counted && lastName(counted.callee) === "Array" ? placeAt(ITEM) : undefined;
}
