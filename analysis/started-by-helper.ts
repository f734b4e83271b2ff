// `Promise.all(startAll(pages))`: the fan-out is in a function, of this file or another, that returns its promises.
import { composite, itemsOf, producersOf, STARTED_ELSEWHERE, type FanOut } from "./fan-out/fan-out.js";
import { findFanOut } from "./fan-out/find-fan-out.js";
import { unboundedTasksOf } from "./load.js";
import { isProbablyShort } from "./risk.js";
import { summarised } from "./summaries/summarise.js";
import { definitionOf } from "./syntax/definitions.js";
import { unwrap, type Node } from "./syntax/expressions.js";
import { locationOf } from "./syntax/location.js";
import type { Source } from "./syntax/source.js";
import { returnedBy } from "./syntax/traversal.js";
import { isFunction } from "./syntax/tree.js";
import { asParameter, variableOf } from "./syntax/variables.js";

export function startedByHelper(list: Node, source: Source): FanOut {
  const value = definitionOf(list, source);
  const call = value.type === "AwaitExpression" ? unwrap(value.argument) : value;
  if (call.type === "ArrayExpression") {
    const spread = call.elements.flatMap((element) => (element?.type === "SpreadElement" ? element.argument : []));
    const calls = spread.filter(({ type }) => type !== "Identifier").map((each) => startedByHelper(each, source));
    return calls.find(({ kind }) => kind === "composite") ?? STARTED_ELSEWHERE;
  }
  const summary = call.type === "CallExpression" && unboundedResults.behind(call.callee, source).find(Boolean);
  if (!summary) return STARTED_ELSEWHERE;
  const items = call.arguments[summary.position ?? -1] ?? call;
  return composite(
    [{ kind: "map", call, items, callback: call.callee, isSeenToWork: true }],
    "helper",
    locationOf(call.callee, source),
  );
}

/** For a function that returns the promises of an unbounded fan-out: the parameter that has the items, if one does. */
const unboundedResults = summarised<{ position?: number } | undefined>(undefined, (fn, source) => {
  if (!isFunction(fn) || fn.generator) return undefined;
  const producers = returnedBy(fn, source).flatMap((list) => {
    const fanOut = findFanOut(list, source);
    return producersOf("producers" in fanOut ? fanOut : startedByHelper(list, source));
  });
  const load = unboundedTasksOf(producers, source, isProbablyShort);
  if (load.kind === "silent") return undefined;
  const variable = variableOf(itemsOf(load.producer), source);
  const parameter = variable && asParameter(variable);
  return parameter?.fn === fn && parameter.pattern.type === "Identifier" ? { position: parameter.position } : {};
});
