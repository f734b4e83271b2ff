// `pMap(items, fn)` and its kin, which run everything at once unless they are told otherwise.
import { isPromiseToolName, POSITIONAL_LIMITS } from "../guesses/fan-outs.js";
import type { ConcurrentMap } from "../packages/entry.js";
import { entryOf, isAmong } from "../packages/look-up.js";
import { constantNumber } from "../summaries/constants.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import { asMethodCall, lastName, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { importOf, originalName } from "../syntax/imports.js";
import { locationOf } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { originOf } from "../summaries/origin.js";
import { limiterIn } from "../work/limiters.js";
import { runningItems } from "../work/running-items.js";
import { composite, type FanOut, type Producer } from "../fan-out/fan-out.js";
import { concurrencyIn, findInfinity } from "./infinite-limit.js";
import { otherSite, type Site } from "../fan-out/site.js";
import { waitedValues, waitsForItem } from "../fan-out/waited-values.js";
import { producersIn } from "./wrappers.js";

/** A call that maps under a limit, or could. */
export interface LibraryMap {
  items: Node;
  /** None where the items are themselves the tasks. */
  callback?: Node;
  /** A number, a limiter, or options. */
  limit?: Node;
  /** Whether a `concurrency` can be added, as the options or among them. */
  takesOptions: boolean;
}

export function libraryMapOf(call: Call, source: Source): LibraryMap | undefined {
  const [first, second, third] = call.arguments;
  if (!first || call.arguments.some(({ type }) => type === "SpreadElement")) return undefined;
  if (third && POSITIONAL_LIMITS.test(originalName(call.callee, source)))
    return { items: first, limit: second, callback: third, takesOptions: false };
  const known = concurrentMapOf(call.callee, source);
  if (known) {
    const callback = known.callback === undefined ? undefined : call.arguments[known.callback];
    const limit = call.arguments[known.options];
    return { items: first, callback, limit, takesOptions: !!limit || call.arguments.length === known.options };
  }
  const { method, receiver } = asMethodCall(call) ?? {};
  if (/^(map|addAll)$/.test(method ?? "") && (second || method === "addAll") && limiterIn(receiver!, source))
    return { items: first, callback: method === "map" ? second : undefined, limit: receiver, takesOptions: false };
  const items = method === "map" || method === "filter" ? listInBluebird(receiver!, source) : undefined;
  return items && { items, callback: first, limit: second, takesOptions: true };
}

function concurrentMapOf(callee: Node, source: Source): ConcurrentMap | undefined {
  // To trace every callee would read most of the files that this one imports.
  const imported = importOf(callee, source);
  const isWorthTracing = (imported && entryOf(imported)?.concurrentMaps) || isPromiseToolName(lastName(callee));
  const origin = isWorthTracing ? originOf(callee, source) : undefined;
  return origin && entryOf(origin)?.concurrentMaps?.find(({ calls }) => isAmong(origin, calls));
}

/** `ids` in `Bluebird.resolve(ids)`, whose `map` is Bluebird's own. */
function listInBluebird(receiver: Node, source: Source): Node | undefined {
  const call = unwrap(receiver);
  const imported = call.type === "CallExpression" ? importOf(call.callee, source) : undefined;
  return imported?.module === "bluebird" && imported.name === "resolve" ? (call as Call).arguments[0] : undefined;
}

export function asLibraryMap(call: Call, source: Source): Site | undefined {
  const map = libraryMapOf(call, source);
  const fanOut = map && fanOutOf(map, call, source);
  return fanOut && otherSite(call, map.items, fanOut);
}

function fanOutOf({ items, callback, limit }: LibraryMap, call: Call, source: Source): FanOut | undefined {
  const made = producersIn(items, source);
  const tasks = callback ? [] : made.flatMap((producer) => calledLater(producer, source));
  const hasStarted = callback
    ? runningItems(items, source) === "all" || waitsForItem(callback, source)
    : tasks.length === 0;
  if (hasStarted && made.length > 0) return composite(made, "started-work", locationOf(items, source));

  const infinity = limit && findInfinity(limit, source);
  if (!infinity && limit && concurrencyIn(definitionOf(limit, source))) return undefined;
  if ((constantNumber(items, source) ?? Infinity) <= source.options.maxItems) return undefined;
  const producers: Producer[] = callback ? [{ kind: "map", call, items, callback }] : tasks;
  return composite(producers, infinity ? "infinite-limit" : "no-concurrency", infinity);
}

/** What a producer of functions starts when they are called. */
function calledLater(producer: Producer, source: Source): Producer[] {
  if (producer.kind === "push") {
    const task = functionOf(producer.value, source);
    return task
      ? waitedValues(task, source)
          .map((value) => ({ ...producer, value }))
          .slice(0, 1)
      : [];
  }
  const maker = functionOf(producer.callback, source);
  const task = maker && returnedBy(maker, source).map(unwrap).find(isFunction);
  return task ? [{ ...producer, callback: task }] : [];
}
