// Tasks that each hold a connection and ask the pool for another deadlock once they hold them all.
import { isNamedAsHeldConnection, isNamedAsTransaction } from "../guesses/cures.js";
import { entryBehind, hasTrait } from "../packages/known-calls.js";
import { meaningsOf } from "../summaries/meanings-of.js";
import { RESULT } from "../summaries/meaning.js";
import { isDefinedInSight, originOf } from "../summaries/origin.js";
import { summarised, type Summarised } from "../summaries/summarise.js";
import { functionOf } from "../syntax/definitions.js";
import {
  callTaking,
  lastName,
  methodCallOn,
  pathOf,
  PROMISE_HANDLERS,
  unwrap,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { ancestorsInFunction, isFunction, ownerOf } from "../syntax/tree.js";
import {
  asParameter,
  declaratorOf,
  parametersOf,
  readsOf,
  variableOf,
  variablesIn,
  type Variable,
} from "../syntax/variables.js";
import { guessedUse, tracedUse } from "../work/resource-use.js";
import { callsIn, searchOfTasks, takes } from "./task-code.js";

/** What is known of the client that a call is made on. */
interface Client {
  package?: string;
  /** Where it is made. */
  id?: string;
  name?: string;
}

type Query = Client & { at: Location };

/** Enough to hold one on each of a program's pools. */
const MAX_QUERIES = 8;

/** These find the open transaction by async context. Sequelize 6 can be told to, and then needs no parameter. */
const JOINS_BY_CONTEXT = /^@(mikro-orm|sequelize)\//;

export const secondConnectionOf = searchOfTasks("query", (code, source) => {
  for (const holder of callsIn(code, source)) {
    const client = heldBy(holder, source);
    const second = client && queriesWhileHeld(holder, client, source).find((query) => isSameClient(client, query));
    if (second) return { held: locationOf(holder.callee, source), second: second.at };
  }
  return undefined;
});

function heldBy({ callee, arguments: given }: Call, source: Source): Client | undefined {
  const isGuessed = isNamedAsTransaction(lastName(callee)) && !originOf(callee, source);
  if (hasTrait(callee, "holdsConnection", source) || (isGuessed && !isDefinedInSight(callee, source)))
    return JOINS_BY_CONTEXT.test(originOf(callee, source)?.module ?? "") ? undefined : clientOf(callee, source);
  const takesHandle = given.some((argument) => isFunction(argument) && argument.params.length > 0);
  return takesHandle ? wrappers.behind(callee, source).find(Boolean) : undefined;
}

/** A function of the project's own, such as `withClient(work)`. */
const wrappers = summarised<Client | undefined>(undefined, (fn, source) => {
  const holder = callsIn(fn, source).find(({ callee }) => hasTrait(callee, "holdsConnection", source));
  return holder && heldBy(holder, source);
});

function queriesWhileHeld(holder: Call, client: Client, source: Source): Query[] {
  const callback = holder.arguments.map((argument) => functionOf(argument, source)).find(Boolean);
  if (callback) {
    const [handle] = parametersOf(callback);
    if (!handle && client.package === "sequelize") return [];
    return queriesAmong(callsIn(callback, source), handle, source);
  }
  // `client = await pool.connect()` holds it until the last `release`, or else the first `commit`.
  const [awaited, store] = ancestorsInFunction(holder);
  const handle = store?.type === "VariableDeclarator" ? store.id : store?.type === "AssignmentExpression" && store.left;
  const variable = awaited?.type === "AwaitExpression" && handle && variableOf(handle, source);
  if (!variable) return [];
  const callsOf = (name: string): Node[] =>
    readsOf(variable, source).filter((read) => methodCallOn(read)?.method === name);
  const end = (callsOf("release").at(-1) ?? callsOf("commit")[0])?.range[0] ?? 0;
  const calls = callsIn(ownerOf(holder), source).filter(({ range }) => holder.range[1] < range[0] && range[1] < end);
  return queriesAmong(calls, handle, source);
}

/** The queries that the calls make apart from the connection that `handle` declares. */
function queriesAmong(calls: Call[], handle: Node | undefined, source: Source): Query[] {
  const handles = new Set(handle && variablesIn(handle, source));
  const isHandle = (variable: Variable): boolean => {
    const maker = makerOf(variable, source);
    return handles.has(variable) || (!!maker && [...variablesIn(maker, source)].some((each) => handles.has(each)));
  };
  const mentionsHandle = (node: Node): boolean => [...variablesIn(node, source)].some(isHandle);
  const queries = calls.filter(isWaitedFor).flatMap((call): Query[] => {
    const { callee } = call;
    if (mentionsHandle(callee) || !takes(call, "query", source)) return [];
    const position = call.arguments.findIndex(mentionsHandle);
    const isDirect = (tracedUse(callee, call, source) ?? guessedUse(callee, call, source))?.resource === "query";
    if (!isDirect) return calleesGiven(position).behind(callee, source).flat();
    const client = clientOf(callee, source);
    const isOnPool = position < 0 && !isNamedAsHeldConnection(client.name ?? "");
    return isOnPool ? [{ ...client, at: locationOf(call, source) }] : [];
  });
  return queries.slice(0, MAX_QUERIES);
}

/** What makes options, a store or a nested transaction. What a query gives is only data. */
function makerOf(variable: Variable, source: Source): Node | undefined {
  const parameter = asParameter(variable);
  const value = parameter ? callTaking(parameter.fn)?.callee : declaratorOf(variable)?.init;
  const awaited = value?.type === "AwaitExpression" ? value.argument : undefined;
  return awaited?.type === "CallExpression" && tracedUse(awaited.callee, awaited, source)
    ? undefined
    : (value ?? undefined);
}

/** Not a link in a chain, a subquery, or work that is left to run. */
function isWaitedFor(call: Call): boolean {
  const { parent } = call;
  if (PROMISE_HANDLERS.has(methodCallOn(call)?.method ?? "")) return true;
  return /^(AwaitExpression|ReturnStatement|ArrowFunctionExpression|ArrayExpression)$/.test(parent.type);
}

const summariesByPosition = new Map<number, Summarised<Query[]>>();

/** The summaries of functions that get the connection as the argument at `position`, or not at all. */
function calleesGiven(position: number): Summarised<Query[]> {
  const summaries =
    summariesByPosition.get(position) ??
    summarised<Query[]>([], (fn, source) =>
      isFunction(fn) ? queriesAmong(callsIn(fn, source), parametersOf(fn)[position], source) : [],
    );
  summariesByPosition.set(position, summaries);
  return summaries;
}

function clientOf(callee: Node, source: Source): Client {
  let root = unwrap(callee);
  while (root.type === "CallExpression" || (root.type === "MemberExpression" && root.object.type !== "ThisExpression"))
    root = unwrap(root.type === "CallExpression" ? root.callee : root.object);
  const [meaning] = meaningsOf(root, source);
  const isMadeThere = originOf(root, source)?.path.filter((step) => step === RESULT).length === 1;
  const isClient = isMadeThere && meaning?.kind === "definition" && !meaning.id.startsWith("Await");
  const id = isClient ? `${meaning.file} ${meaning.id}` : undefined;
  return { package: entryBehind(callee, source)?.names[0], id, name: pathOf(root) };
}

function isSameClient(held: Client, asked: Client): boolean {
  if (held.id && asked.id) return held.id === asked.id;
  return held.package && asked.package ? held.package === asked.package : held.name === asked.name;
}
