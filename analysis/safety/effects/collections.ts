// What the methods of arrays, maps, sets and `Object` read and change.
import {
  asMethodCall,
  callTaking,
  keyName,
  lastName,
  methodCallOn,
  PROMISE_HANDLERS,
  unwrap,
  withWrappers,
  type MethodCall,
  type Node,
} from "../../syntax/expressions.js";
import { asLimitedMap } from "../../syntax/limited-maps.js";
import type { Source } from "../../syntax/source.js";
import { isFunction, ownerOf } from "../../syntax/tree.js";
import { globalMethod, isGlobal } from "../../syntax/variables.js";
import type { Invocation } from "../locations/binding.js";
import { ANY, NEW_ENTRY, type AbstractLocation, type Key } from "../locations/location.js";
import { pointsTo } from "../locations/points-to.js";
import { keyOf } from "../locations/symbolic-values.js";
import { isCollection, isStateless } from "../locations/value-kinds.js";
import { namesCache } from "./caches.js";
import { recordStore } from "./changes.js";
import type { EffectKind } from "./effect.js";
import { isListedTask } from "./listed-tasks.js";
import { isUnused, readOrTest, recordEntries, recordLookUp, recordWhole } from "./reads.js";
import type { Recording } from "./recording.js";

export const ITERATING = /^(forEach|map|flatMap|filter|some|every|find(Last)?(Index)?|reduce(Right)?|sort|toSorted)$/;
const READING = /^(includes|indexOf|lastIndexOf|join|slice|concat|flat|keys|values|entries|toReversed)$/;

const TAKING = new Set(["pop", "shift", "splice", "next", "dequeue"]);
const KEYED_CHANGES = new Set(["set", "delete", "add"]);

/** The changes that need no key. */
const ON_ANY_ENTRY: Record<string, EffectKind> = {
  ...Object.fromEntries([...TAKING].map((method) => [method, "take"])),
  clear: "remove",
  sort: "set",
  reverse: "set",
  fill: "set",
};

/** Records a call of the language's own, and says whether it was one. */
export function recordBuiltIn(call: Invocation, recording: Recording): boolean {
  const found = asMethodCall(call);
  const { source } = recording;
  const isCopy = isGlobal(call.callee, "structuredClone", source) || globalMethod(call, "JSON", source) === "stringify";
  const whole = isCopy ? call.arguments[0] : /^to(String|JSON)$/.test(found?.method ?? "") && found?.receiver;
  if (whole) recordWhole(whole, call, recording);
  if (whole || !found) return !!whole;
  if (isGlobal(found.receiver, "Object", source) || isGlobal(found.receiver, "Reflect", source))
    return recordObjectMethod(found, recording);

  if (/^is(Array|Buffer)$/.test(found.method)) return true;
  if (globalMethod(call, "Array", source) === "from" && call.arguments[0]) {
    recordEntries(call.arguments[0], call, recording);
    return true;
  }
  if (!TAKING.has(found.method) && isStateless(found.receiver, source)) return PROMISE_HANDLERS.has(found.method);
  return (
    PROMISE_HANDLERS.has(found.method) || recordLentMethod(found, recording) || recordCollectionMethod(found, recording)
  );
}

/** `[].push.apply(all, names)` and `names.forEach(all.add, all)` fill the collection that is passed as `this`. */
function recordLentMethod({ call, method, receiver }: MethodCall, recording: Recording): boolean {
  const [first, second] = call.arguments;
  const [lent, holder] = /^(call|apply)$/.test(method)
    ? [receiver, first]
    : method === "forEach"
      ? [first, second]
      : [];
  const name = lent?.type === "MemberExpression" ? lastName(lent) : "";
  if (!holder || !/^(push|unshift|add)$/.test(name)) return false;
  const [kind, key] = name === "add" ? (["add", ANY] as const) : (["append", NEW_ENTRY] as const);
  recording.note(kind, pointsTo(holder, recording.source, [key]), call);
  return method !== "forEach";
}

function recordObjectMethod({ call, method }: MethodCall, recording: Recording): boolean {
  const { source } = recording;
  const [object, ...others] = call.arguments;
  if (!object) return true;
  const at = (key: Key): AbstractLocation[] => pointsTo(object, source, [key]);
  const key = others[0] ? keyOf(others[0], source) : ANY;
  if (method === "assign") {
    for (const other of others) {
      const literal = unwrap(other);
      const members = literal.type === "ObjectExpression" ? literal.properties : [];
      const keys = members.map((each) => (each.type === "Property" ? (keyName(each) ?? keyOf(each.key, source)) : ANY));
      recordEntries(other, call, recording);
      recording.note("set", (members.length > 0 ? keys : [ANY]).flatMap(at), call);
    }
  } else if (/^(set|defineProperty|deleteProperty)$/.test(method)) recording.note("set", at(key), call);
  else if (/^(hasOwn|has|get)$/.test(method)) recording.note("test", at(key), call);
  else recordEntries(object, call, recording);
  return true;
}

function recordCollectionMethod({ call, method, receiver }: MethodCall, recording: Recording): boolean {
  const { source } = recording;
  const [first, second] = call.arguments;
  const entry = (key: Key = first ? keyOf(first, source) : ANY): AbstractLocation[] =>
    pointsTo(receiver, source, [key]);
  const isPassedOn = KEYED_CHANGES.has(method) && isCollectedAsPromise(call, source);
  const answersLater =
    (isWaitedFor(call) || isPassedOn || isBuiltUpon(call, method) || (method === "set" && call.arguments.length > 3)) &&
    !isCollection(receiver, source);
  const isRemote = answersLater && !TAKING.has(method);
  switch (method) {
    case "get":
    case "at":
      recordLookUp(call, entry(), recording);
      return !isRemote;
    case "has":
    case "hasOwnProperty":
      recording.note("test", entry(), call);
      return !isRemote;
    case "set":
    case "delete":
      if (isRemote) recording.note("store", entry(), call);
      else if (method === "set" && second) recordStore(entry(), second, call, recording);
      else
        recording.note(method === "set" ? "set" : "remove", entry(), call, {
          isCached: method === "delete" && namesCache(call),
        });
      if (method === "delete" && !isRemote && !isUnused(call)) recording.note("test", entry(), call);
      return !isRemote;
    case "add":
      if (!isRemote) recording.note("add", entry(), call);
      return !isRemote;
    case "push":
    case "unshift":
    case "enqueue":
      if (!isRemote) recording.note("append", entry(NEW_ENTRY), call);
      if (!isRemote && !isUnused(call)) recordEntries(receiver, call, recording);
      return !isRemote;
  }
  // A plain sort leaves the same, however often it runs.
  const change = (method !== "sort" || !!first) && Object.hasOwn(ON_ANY_ENTRY, method) && ON_ANY_ENTRY[method];
  if (change && !isRemote) recording.note(change === "take" && isUnused(call) ? "remove" : change, entry(ANY), call);
  const isRead = ITERATING.test(method) || READING.test(method);
  if (isRead) recordEntries(receiver, call, recording, readOrTest(call, source));
  return (!!change || isRead) && !isRemote;
}

/** It is put in a list, as promises are, or returned from an `async` function. */
function isCollectedAsPromise(call: Node, source: Source): boolean {
  const parent = withWrappers(call).parent!;
  if (parent.type === "ArrayExpression" || asMethodCall(parent)?.method === "push") return true;
  const fn = parent.type === "ReturnStatement" ? ownerOf(parent) : parent;
  if (!isFunction(fn)) return false;
  const taker = callTaking(fn);
  return (
    fn.async || /^(flatM|m)ap$/.test(lastName(taker?.callee ?? fn)) || !!asLimitedMap(taker) || isListedTask(fn, source)
  );
}

/** A collection in memory answers at once, so `await api.delete(id)` is something else. */
function isWaitedFor(call: Node): boolean {
  const { parent } = withWrappers(call);
  const isHandled = PROMISE_HANDLERS.has(methodCallOn(call)?.method ?? "");
  return isHandled || parent?.type === "AwaitExpression" || parent?.type === "YieldExpression";
}

/** `db.delete(table).where(...)` builds a query. A collection answers with a boolean, or with itself. */
function isBuiltUpon(call: Node, method: string): boolean {
  const next = methodCallOn(call)?.method;
  return KEYED_CHANGES.has(method) && !!next && !KEYED_CHANGES.has(next);
}
