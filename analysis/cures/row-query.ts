// Where a task is one query of one row, one query for all the rows can replace the fan-out.
import type { Producer } from "../fan-out/fan-out.js";
import { isNamedAsRowQuery } from "../guesses/cures.js";
import { namesOnTheWayTo } from "../summaries/stand-ins.js";
import { summarised } from "../summaries/summarise.js";
import { definitionOf } from "../syntax/definitions.js";
import { stringValue, unwrap, type Node } from "../syntax/expressions.js";
import type { Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { ownSteps, returnedBy } from "../syntax/traversal.js";
import { isFunction, isLoop } from "../syntax/tree.js";
import { guessedUse, tracedUse } from "../work/resource-use.js";

export function rowQueryOf(producer: Producer, source: Source): Location | undefined {
  if (producer.kind === "push") return asRowQuery(producer.value, source);
  return onlyQueries.behind(producer.callback, source)[0];
}

const onlyQueries = summarised<Location | undefined>(undefined, (fn, source): Location | undefined => {
  const steps = isFunction(fn) ? ownSteps(fn, source) : [];
  if (!isFunction(fn) || steps.some(isLoop)) return undefined;
  const awaited = steps.flatMap((step) => (step.type === "AwaitExpression" ? [step.argument] : []));
  const returned = returnedBy(fn, source).filter((value) => unwrap(value).type === "CallExpression");
  const [only, ...others] = [...awaited, ...returned];
  return only && others.length === 0 ? asRowQuery(only, source) : undefined;
});

function asRowQuery(value: Node, source: Source): Location | undefined {
  const call = unwrap(value);
  if (call.type !== "CallExpression") return undefined;
  const use = tracedUse(call.callee, call, source) ?? guessedUse(call.callee, call, source);
  if (!use) return onlyQueries.behind(call.callee, source)[0];
  const sql = stringValue(call.arguments[0] && definitionOf(call.arguments[0], source)) ?? "";
  const isOfRow = /^\s*(insert\s|(select|update|delete)\s[^]*\swhere\s)/i.test(sql);
  return use.resource === "query" && (isOfRow || namesOnTheWayTo(call).some(isNamedAsRowQuery)) ? use.at : undefined;
}
