// `Promise.all` under a name of the project's own, or of a library's: `waitForAll(items.map(start))`.
import { alternativesOf, asMethodCall, lastName, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { allSteps, returnedBy } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { asParameter, globalMethod, initializerOf, reassignmentsOf, variableOf } from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";
import { limiterOfCall } from "../work/limiters.js";
import { composite, producersOf, type Producer } from "../fan-out/fan-out.js";
import { findFanOut } from "../fan-out/find-fan-out.js";
import { asSite, otherSite, type Site } from "../fan-out/site.js";
import { waitsForItem } from "../fan-out/waited-values.js";
import { isAllByOtherName } from "./promise-aliases.js";

export function asWrapperCall(call: Call, source: Source): Site | undefined {
  for (const [position, argument] of call.arguments.entries()) {
    const list = argument.type === "SpreadElement" ? argument.argument : argument;
    const producers = producersIn(list, source).filter((producer) => mayStartWork(producer, source));
    if (producers.length === 0) continue;
    const wait = waitsOf(call, source).find((each) => takes(each, position, list !== argument));
    const obstacle = wait && isAllByOtherName(call.callee, source) ? "other-promise" : "wrapper";
    if (wait) return otherSite(call, list, composite(producers, obstacle, wait.at));
  }
  return undefined;
}

/** Also the values of an object, which Bluebird's `props` and its like take. */
export function producersIn(list: Node, source: Source): Producer[] {
  const node = unwrap(list);
  const variable = variableOf(node, source);
  const made = unwrap((variable && initializerOf(variable)) ?? node);
  if (made.type === "CallExpression") {
    const [first, second] = made.arguments;
    const isFromEntries = globalMethod(made, "Object", source) === "fromEntries";
    if (first && isFromEntries) return producersOf(findFanOut(first, source));
    if (first && second && lastName(made.callee) === "mapValues")
      return [{ kind: "map", call: made, items: first, callback: second }];
  }
  return producersOf(findFanOut(node, source));
}

/** A cheap look that spares reading the callee's file for `render(rows.map((row) => row.name))`. */
function mayStartWork(producer: Producer, source: Source): boolean {
  const code = producer.kind === "push" ? producer.value : producer.callback;
  if (isFunction(code) && !code.async) return returnedBy(code, source).some(mayBePromise);
  return mayBePromise(code) || isFunction(code) || producer.kind !== "push";
}

function mayBePromise(value: Node): boolean {
  const node = unwrap(value);
  if (node.type === "ArrayExpression") return node.elements.some((element) => element && mayBePromise(element));
  return (
    alternativesOf(node)?.some(mayBePromise) ??
    /^((Call|New|Import|TaggedTemplate)Expression|Identifier)$/.test(node.type)
  );
}

/** A parameter whose promises a function waits for all at once. */
interface Wait {
  position: number;
  isRest: boolean;
  at: Location;
}

function takes(wait: Wait, position: number, isSpread: boolean): boolean {
  return wait.isRest ? isSpread && position >= wait.position : !isSpread && position === wait.position;
}

function waitsOf(call: Call, source: Source): Wait[] {
  if (asSite(call, source) || isAllByOtherName(call.callee, source))
    return [{ position: 0, isRest: false, at: locationOf(call.callee, source) }];
  return limiterOfCall(call, source) ? [] : waits.behind(call.callee, source).flat();
}

const waits = summarised<Wait[]>([], (fn, source) => {
  if (!isFunction(fn)) return [];
  return allSteps(fn, source).flatMap((call) => {
    if (call.type !== "CallExpression") return [];
    return call.arguments.flatMap((argument, position): Wait[] => {
      const isSpread = argument.type === "SpreadElement";
      const variable = variableOf(listPassedOn(isSpread ? argument.argument : argument, source), source);
      const parameter = variable && reassignmentsOf(variable, source).length === 0 && asParameter(variable);
      if (!parameter || parameter.fn !== fn || /^(Array|Object)Pattern$/.test(parameter.pattern.type)) return [];
      const wait = waitsOf(call, source).find((each) => takes(each, position, isSpread));
      return wait
        ? [{ position: parameter.position, isRest: parameter.pattern.type === "RestElement", at: wait.at }]
        : [];
    });
  });
});

/** `promises` in `[...promises]`, `Object.values(promises)` or `promises.map((each) => each.catch(log))`. */
function listPassedOn(wrapped: Node, source: Source, depth = 0): Node {
  const node = unwrap(wrapped);
  const variable = variableOf(node, source);
  const { call, method, receiver } = asMethodCall(node) ?? {};
  let inner = variable && initializerOf(variable);
  if (node.type === "ArrayExpression" && node.elements[0]?.type === "SpreadElement") inner = node.elements[0].argument;
  else if (globalMethod(node, "Array", source) ?? globalMethod(node, "Object", source)) inner = call!.arguments[0];
  else if (/^(filter|flat|values|slice)$/.test(method ?? "")) inner = receiver;
  else if (method === "map" && call!.arguments[0] && waitsForItem(call!.arguments[0], source)) inner = receiver;
  return inner && depth < 10 ? listPassedOn(inner, source, depth + 1) : node;
}
