// A browser empties the data of a drop or a paste when the event's handler returns, and late tasks find nothing there.
import { summarised } from "../summaries/summarise.js";
import { annotationOf, itemType, typeName } from "../syntax/annotations.js";
import { definitionOf, usesOfFunction } from "../syntax/definitions.js";
import { asMethodCall, callOf, lastName, type Node } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { ancestorsOf, isFunction } from "../syntax/tree.js";
import { parametersOf } from "../syntax/variables.js";
import { EARLY, reads } from "./effects/effect.js";
import type { Hazard } from "./hazard.js";
import { ANY, ownerIdOf, type AbstractLocation, type Key } from "./locations/location.js";
import { pointsTo } from "./locations/points-to.js";
import type { Task } from "./task.js";

const EVENT_DATA = /^(dataTransfer|clipboardData)$/;
/** Only a `DataTransferItem` has these. */
const ITEM_METHODS = /^(getAs(File|String|Entry|FileSystemHandle)|webkitGetAsEntry)$/;
const PATHS_OF_TYPES: Record<string, Key[]> = {
  DataTransfer: [],
  DataTransferItemList: ["items"],
  "DataTransferItem[]": ["items"],
};
const MAX_CALLERS = 3;

export function findEventData({ code, effects, items }: Task, source: Source): Hazard | undefined {
  const pathsOf = (location: AbstractLocation): Key[][] => pathsInEventData(location, code, source);
  const use = effects.find((effect) => {
    const { kind, phase, location } = effect;
    if (!(phase & EARLY) || !reads(effect)) return false;
    if (kind === "call" && ITEM_METHODS.test(String(location.path.at(-1)))) return true;
    // The event's `currentTarget` becomes null then too, but the element stays if it was taken out.
    if (location.path.indexOf("currentTarget") >= location.captured) return true;
    const unread = location.path.length - location.captured;
    return pathsOf(location).some((path) => isGoneAfterEvent(path, unread));
  });
  if (use) return { reason: "event-data", at: use.at };
  return items && listsOfEvents.of(items, source) ? { reason: "event-data", at: locationOf(items, source) } : undefined;
}

/** Whether a list holds an event's `items`, or a function returns such a list. */
const listsOfEvents = summarised<boolean>(false, (list, source): boolean => {
  const isOne = (node: Node | undefined): boolean => !!node && listsOfEvents.of(node, source);
  if (isFunction(list)) return returnedBy(list, source).some(isOne);
  const entries = pointsTo(list, source, [ANY]).flatMap((entry) => pathsInEventData(entry, list, source));
  if (entries.some((path) => path.length === 2 && path[0] === "items")) return true;
  const made = definitionOf(list, source);
  if (made.type !== "CallExpression") return false;
  const { method = "", receiver } = asMethodCall(made) ?? {};
  if (/^(filter|slice)$/.test(method)) return isOne(receiver);
  // `Array.prototype.slice.call(items)`
  if (method === "call" && /^(filter|slice)$/.test(lastName(receiver!))) return isOne(made.arguments[0]);
  return listsOfEvents.behind(made.callee, source).includes(true);
});

/** The files, the strings and the entries that were taken out beforehand stay valid. */
function isGoneAfterEvent(path: Key[], unread: number): boolean {
  if (path[0] === "items") return path.length <= 3 && !ITEM_METHODS.test(String(path[2]));
  return path.length > 0 && unread >= path.length;
}

/** The steps from an event's data to a location, if it lies in there. A parameter is what the file's callers pass. */
function pathsInEventData(location: AbstractLocation, near: Node, source: Source, depth = 0): Key[][] {
  const { root, path } = location;
  const start = path.findIndex((key) => typeof key === "string" && EVENT_DATA.test(key));
  if (start >= 0) return [path.slice(start + 1)];
  const { given } = root;
  const fn = given && ancestorsOf(near).find((above) => isFunction(above) && ownerIdOf(above, source) === given.owner);
  const parameter = isFunction(fn) && parametersOf(fn)[given!.slot];
  if (!parameter || depth === MAX_CALLERS) return [];
  const declared = EVENT_DATA.test(lastName(parameter)) ? [] : pathOfType(parameter, source);
  if (declared) return [[...declared, ...path]];
  return usesOfFunction(fn, source)
    .references.slice(0, MAX_CALLERS)
    .flatMap((use) => callOf(use)?.arguments[given!.slot] ?? [])
    .flatMap((node) =>
      pointsTo(node, source, path).flatMap((passed) => pathsInEventData(passed, node, source, depth + 1)),
    );
}

function pathOfType(parameter: Node, source: Source): Key[] | undefined {
  const type = source.isTypeScript ? annotationOf(parameter, source) : undefined;
  const item = type && itemType(type, source);
  const name = item ? `${typeName(item)}[]` : type && typeName(type);
  return name && Object.hasOwn(PATHS_OF_TYPES, name) ? PATHS_OF_TYPES[name] : undefined;
}
