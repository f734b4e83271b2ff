// A limit makes outside work take longer, and a transaction that is given only so much time is then rolled back.
import type { Producer } from "../fan-out/fan-out.js";
import { TIME_LIMITS, TIMED_TRANSACTION_TYPES, TIMED_TRANSACTIONS, TRANSACTIONS } from "../guesses/hazards.js";
import { hasTrait } from "../packages/known-calls.js";
import { summarised } from "../summaries/summarise.js";
import { annotationOf, typeName } from "../syntax/annotations.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import { callOf, callTaking, keyName, lastName, unwrap, type Node } from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { ancestorsOf, isFunction, ownerOf } from "../syntax/tree.js";
import { isDeclaredIn, parametersOf, readsOf, variableOf, variablesIn } from "../syntax/variables.js";
import { isConnection } from "../work/one-connection.js";
import { resourcesOf } from "../work/resources.js";
import { awaitedIn } from "../work/started-work.js";
import { callersOf, searchOfOtherCallers } from "./callers.js";
import type { Hazard } from "./hazard.js";

export function findTimedTransaction(site: Node, producers: Producer[], source: Source): Hazard | undefined {
  let transaction = transactionAround(site, source);
  for (const fn of new Set(callersOf(site, source).map(({ at }) => ownerOf(at))))
    transaction ??= isFunction(fn) ? (typedTransactionOf(fn, source) ?? transactionElsewhere(fn, source)) : undefined;
  const work = transaction && producers.map((producer) => outsideWorkOf(producer, source)).find(Boolean);
  return work && { reason: "timed-transaction", at: work, other: transaction };
}

function transactionAround(node: Node, source: Source): Location | undefined {
  for (const { at } of callersOf(node, source)) {
    const transaction = at.type === "CallExpression" ? undefined : transactionRunning(at, source);
    if (transaction) return transaction;
  }
  return undefined;
}

const transactionElsewhere = searchOfOtherCallers("ransaction", transactionAround);

/** The timed transaction that a callback is handed to, directly or through a function of the project's. */
function transactionRunning(callback: Node, source: Source): Location | undefined {
  const call = callTaking(callback);
  if (!call) return undefined;
  const name = lastName(call.callee);
  const hasTimeLimit = (argument: Node): boolean => {
    const options = definitionOf(argument, source);
    return (
      options.type === "ObjectExpression" && options.properties.some((each) => TIME_LIMITS.test(keyName(each) ?? ""))
    );
  };
  const isTimed =
    TIMED_TRANSACTIONS.test(name) ||
    (TRANSACTIONS.test(name) && (call.arguments.some(hasTimeLimit) || hasTrait(call.callee, "timesOut", source)));
  if (isTimed) return locationOf(call.callee, source);
  const slot = call.arguments.findIndex((argument) => unwrap(argument) === callback);
  return wrappers.behind(call.callee, source).find((slots) => slots[slot])?.[slot];
}

/** For each parameter of a function, the timed transaction in which it is run. */
const wrappers = summarised<(Location | undefined)[]>([], (fn, source) =>
  (isFunction(fn) ? parametersOf(fn) : []).map((parameter) => {
    const variable = variableOf(parameter, source);
    const uses = variable && /transaction|\btx\b/i.test(source.code.getText(fn)) ? readsOf(variable, source) : [];
    const runs = uses.flatMap((use) => (callOf(use) ? ancestorsOf(use).filter(isFunction) : [use]));
    return runs.map((run) => transactionRunning(run, source)).find(Boolean);
  }),
);

function typedTransactionOf(fn: Node, source: Source): Location | undefined {
  const parameters = isFunction(fn) && source.isTypeScript ? parametersOf(fn) : [];
  const handle = parameters.find((parameter) => isTypedAsTransaction(parameter, source));
  return handle && locationOf(handle, source);
}

function isTypedAsTransaction(value: Node, source: Source): boolean {
  const type = source.isTypeScript ? annotationOf(value, source) : undefined;
  return !!type && TIMED_TRANSACTION_TYPES.test(typeName(type) ?? "");
}

/** Queries on the transaction itself run one at a time, with a limit or without. */
function outsideWorkOf(producer: Producer, source: Source): Location | undefined {
  const code = producer.kind === "push" ? producer.value : producer.callback;
  const fn = producer.kind === "push" ? undefined : functionOf(code, source);
  const isOnTransaction = (node: Node): boolean =>
    [...variablesIn(node, source)].some((variable) => {
      const name = variable.identifiers[0]!;
      const lender = name.parent && transactionRunning(name.parent, source);
      const isHandle = !!lender || isConnection(variable, source) || isTypedAsTransaction(name, source);
      return isHandle && !isDeclaredIn(variable, fn ?? code);
    });
  const waitedFor = fn ? [...awaitedIn(fn, source), ...returnedBy(fn, source)] : [code];
  const uses = resourcesOf([producer], source);
  const other = uses.find(({ resource, isGuessed }) => resource !== "query" && !isGuessed);
  if (other) return other.at;
  const outside = waitedFor.find((each) => (!fn || unwrap(each).type === "CallExpression") && !isOnTransaction(each));
  const isOnlyResult = !!fn?.async && !!outside && outside.parent!.type === "ReturnStatement" && isOnTransaction(fn);
  return outside && !isOnlyResult ? locationOf(outside, source) : undefined;
}
