// A limit makes outside work take longer, and a transaction that is given only so much time is then rolled back.
import type { Producer } from "../fan-out/fan-out.js";
import { TIME_LIMITS, TIMED_TRANSACTION_TYPES, TIMED_TRANSACTIONS, TRANSACTIONS } from "../guesses/hazards.js";
import { hasTrait } from "../packages/known-calls.js";
import { summarised } from "../summaries/summarise.js";
import { annotationOf, typeName } from "../syntax/annotations.js";
import { argumentsFor, definitionOf, functionOf } from "../syntax/definitions.js";
import {
  asMethodCall,
  callOf,
  callTaking,
  keyName,
  lastName,
  PROMISE_HANDLERS,
  rootOf,
  unwrap,
  type Node,
} from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import { following, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { ancestorsOf, isFunction, ownerOf } from "../syntax/tree.js";
import {
  asParameter,
  declaratorOf,
  globalMethod,
  isDeclaredIn,
  parametersOf,
  readsOf,
  variableOf,
  variablesIn,
  type Variable,
} from "../syntax/variables.js";
import { isConnection } from "../work/one-connection.js";
import { resourcesOf } from "../work/resources.js";
import { awaitedIn } from "../work/started-work.js";
import { callersOf, searchOfOtherCallers } from "./callers.js";
import type { Hazard } from "./hazard.js";

export function findTimedTransaction(site: Node, producers: Producer[], source: Source): Hazard | undefined {
  let transaction = transactionAround(site, source);
  for (const fn of new Set(callersOf(site, source).map(({ at }) => ownerOf(at))))
    transaction ??= isFunction(fn) ? (typedTransactionOf(fn, source) ?? transactionElsewhere(fn, source)) : undefined;
  transaction ??= producers.map((producer) => indexedDbTransactionOf(producer, source)).find(Boolean);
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

/** An IndexedDB transaction ends as soon as it is idle, so a task that starts after outside work finds it closed. */
function indexedDbTransactionOf(producer: Producer, source: Source): Location | undefined {
  const task = definitionOf(producer.kind === "push" ? producer.value : producer.callback, source);
  const outer = [...variablesIn(task, source)].filter((variable) => !isDeclaredIn(variable, task));
  const opening = outer.map(indexedDbOpeningOf).find(Boolean);
  return opening && locationOf(opening, source);
}

/** `db.transaction("notes", "readwrite")`, or `transaction.objectStore("notes")`. */
function indexedDbOpeningOf(variable: Variable): Node | undefined {
  const value = declaratorOf(variable)?.init;
  const { call, method } = (value && asMethodCall(value)) ?? {};
  const mode = call?.arguments[1];
  const hasMode = mode?.type === "Literal" && (mode.value === "readwrite" || mode.value === "readonly");
  return method === "objectStore" || (method === "transaction" && hasMode) ? call!.callee : undefined;
}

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
  const other = resourcesOf([producer], source).find(({ resource, isGuessed }) => resource !== "query" && !isGuessed);
  if (other) return other.at;
  const code = producer.kind === "push" ? producer.value : producer.callback;
  const outside = callsWaitedForBy(code, source).find((call) => !usesTransaction(call, source));
  return outside && locationOf(outside, source);
}

/** `task` is a callback, or a promise. */
function callsWaitedForBy(task: Node, source: Source): Node[] {
  const fn = functionOf(task, source);
  if (!fn) return stepsOfChain(task, source);
  const awaited = awaitedIn(fn, source);
  // After a pause, `return present(row)` is likelier to shape the result than to start more work.
  const returned = returnedBy(fn, source).filter((value) => awaited.length === 0 || isOfOuterObject(value, fn, source));
  return [...awaited, ...returned]
    .filter((value) => unwrap(value).type === "CallExpression")
    .flatMap((value) => stepsOfChain(value, source));
}

function isOfOuterObject(value: Node, fn: Node, source: Source): boolean {
  const receiver = asMethodCall(value)?.receiver;
  const variable = receiver && variableOf(rootOf(receiver), source);
  return !!receiver && !(variable && isDeclaredIn(variable, fn));
}

/** The call that starts a chain of handlers, and those that its `then`s wait for. */
function stepsOfChain(promise: Node, source: Source): Node[] {
  const step = asMethodCall(promise);
  if (!step || !PROMISE_HANDLERS.has(step.method))
    return globalMethod(promise, "Promise", source) === "resolve" ? [] : [promise];
  const [handler] = step.call.arguments;
  const later = step.method === "then" && isFunction(handler) ? callsWaitedForBy(handler, source) : [];
  return [...stepsOfChain(step.receiver, source), ...later.filter((call) => isOfOuterObject(call, handler!, source))];
}

function usesTransaction(code: Node, source: Source): boolean {
  return [...variablesIn(code, source)].some((variable) => isTransaction(variable, source));
}

/** The handle that a transaction lends, or a part of it, under any name. */
const isTransaction: (variable: Variable, source: Source) => boolean = following(
  (): boolean => false,
  (variable: Variable, source) => {
    const name = variable.identifiers[0]!;
    const lender = asParameter(variable)?.fn;
    if (isConnection(variable, source) || isTypedAsTransaction(name, source) || indexedDbOpeningOf(variable))
      return true;
    if (lender && transactionRunning(lender, source)) return true;
    const values = argumentsFor(variable, source) ?? [declaratorOf(variable)?.init];
    return values.every((value) => {
      const holder = value && variableOf(rootOf(value), source);
      return !!holder && isTransaction(holder, source);
    });
  },
);
