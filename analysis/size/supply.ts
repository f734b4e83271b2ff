// Calls that fetch a list from outside the program, and how much of it they ask for.
import {
  ALL_PAGES,
  DIRECTORY_CALLS,
  GLOB_CALLS,
  GLOB_PACKAGES,
  PAGE_HOLDERS,
  PAGE_METHODS,
  PAGE_OPTIONS,
  QUERY_METHODS,
  RANGE_METHODS,
} from "../guesses/sizes.js";
import { constantNumber } from "../summaries/constants.js";
import { definitionOf } from "../syntax/definitions.js";
import { asMethodCall, keyName, lastName, methodCallOn, pathOf, unwrap, type Node } from "../syntax/expressions.js";
import { importOf, originalName, packageOf } from "../syntax/imports.js";
import type { Source } from "../syntax/source.js";
import { isFunction, statementOf } from "../syntax/tree.js";
import { readsOf, valuesOf, variableOf } from "../syntax/variables.js";
import { sizeOfPage, sizeOfSql } from "./page-size.js";
import { gathersPages } from "./result-size.js";
import { known, short, unknown, type Size } from "./size.js";

type Calling = Node & { callee: Node; arguments: Node[] };

/** The calls that build a query, from the last back: in one chain, or on a variable in statements of their own. */
function linksOf(last: Calling, source: Source): Calling[] {
  const links = [last];
  for (let link = asMethodCall(last); link && links.length < 20; link = asMethodCall(links.at(-1)!)) {
    const variable = variableOf(link.receiver, source);
    const receiver = unwrap((variable && valuesOf(variable, source)[0]) ?? link.receiver);
    for (const read of variable ? readsOf(variable, source).slice(0, 30) : []) {
      const step = methodCallOn(read)?.call;
      if (step && isStepBefore(step, last)) links.push(...chainFrom(step));
    }
    // A `then` may turn a page into anything.
    if (receiver.type !== "CallExpression" || lastName(receiver.callee) === "then" || links.includes(receiver)) break;
    links.push(receiver);
  }
  return links;
}

/** `query.limit(10);` or `query = query.limit(10);`, where it is sure to have run. */
function isStepBefore(step: Node, use: Node): boolean {
  const statement = statementOf(step);
  const isSure = statement.type === "ExpressionStatement" && statement.parent.range[1] >= use.range[1];
  return isSure && step.range[1] <= use.range[0] && statement.expression.type !== "AwaitExpression";
}

function chainFrom(first: Calling): Calling[] {
  const next = methodCallOn(first)?.call;
  return next ? [...chainFrom(next), first] : [first];
}

/** The cap that a call, or the chain that it ends, puts on its rows: `{ take: 20 }`, `.limit(20)`, `LIMIT 20`. */
export function pageAskedBy(call: Calling, source: Source): Size | undefined {
  // Beside a task, `limit` is a number of tasks.
  if (ALL_PAGES.test(lastName(call.callee)) || call.arguments.some(isFunction)) return undefined;
  const request = requestBehind(call, source);
  if (request) return pageAskedBy(request, source);
  for (const link of linksOf(call, source)) {
    // The options of an earlier call may have made a client, and not this query.
    const asksForRows = link === call || /^(find|select|query|search|list|prepare)/.test(lastName(link.callee));
    const size = capOfMethod(link, source) ?? (asksForRows ? capInArguments(link, source) : undefined);
    if (size) return size;
  }
  return undefined;
}

/** `fetch(url)`, for `(await fetch(url)).json()`. */
function requestBehind(call: Calling, source: Source): Calling | undefined {
  const body = asMethodCall(call);
  const response = body?.method === "json" ? definitionOf(body.receiver, source) : undefined;
  const request = response?.type === "AwaitExpression" ? unwrap(response.argument) : response;
  return request?.type === "CallExpression" && request.range[1] < call.range[1] ? request : undefined;
}

/** `.limit(20)`, or `.range(0, 19)`. */
function capOfMethod(link: Calling, source: Source): Size | undefined {
  const { method = "" } = asMethodCall(link) ?? {};
  const [first] = link.arguments;
  if (first && PAGE_METHODS.test(method)) return sizeOfPage(first, link.callee, source);
  const [start, end] = RANGE_METHODS.test(method)
    ? link.arguments.slice(-2).map((each) => constantNumber(each, source))
    : [];
  return start !== undefined && end !== undefined && start >= 0 && end >= start ? known(end - start + 1) : undefined;
}

function capInArguments({ callee, arguments: given }: Calling, source: Source): Size | undefined {
  for (const argument of given) {
    // `client.send(new ListCommand({ MaxKeys: 20 }))`
    const options = (argument.type === "NewExpression" && argument.arguments[0]) || argument;
    const cap = optionIn(options, PAGE_OPTIONS, source);
    const size = cap ? sizeOfPage(cap, callee, source) : (sizeOfSql(argument, source) ?? capInUrl(argument, source));
    if (size) return gathersPages(callee, source) ? undefined : size;
  }
  return undefined;
}

function capInUrl(argument: Node, source: Source): Size | undefined {
  const url = definitionOf(argument, source);
  const text = url.type === "Literal" || url.type === "TemplateLiteral" ? source.code.getText(url) : "";
  const cap = Array.from(text.matchAll(/[?&]([\w$]+)=([1-9]\d*)\b/g)).find(([, name]) => PAGE_OPTIONS.test(name!));
  return cap && known(Number(cap[2]));
}

/** The value of an option in a literal, or in the `params` or the like that it holds. */
export function optionIn(options: Node, names: RegExp, source: Source, depth = 0): Node | undefined {
  const literal = definitionOf(options, source);
  if (literal.type !== "ObjectExpression" || depth > 2) return undefined;
  for (const property of literal.properties.toReversed()) {
    const name = keyName(property) ?? "";
    const value = property.type === "Property" ? property.value : property.argument;
    // `{ first: "Ada" }` and `{ batch: true }` are no numbers.
    const isNoNumber = value.type === "Literal" && typeof value.value !== "number" && !/^\d+$/.test(`${value.value}`);
    if (names.test(name) && !isNoNumber && value.type !== "ObjectExpression") return value;
    const inner =
      (property.type === "SpreadElement" || PAGE_HOLDERS.test(name)) && optionIn(value, names, source, depth + 1);
    if (inner) return inner;
  }
  return undefined;
}

/** What the name of a call says of where its list comes from. */
export function supplyOf(call: Calling, source: Source): Size | undefined {
  const { callee } = call;
  if (isGlobOfBuild(callee)) return short(call, source);
  const name = originalName(callee, source);
  const from = importOf(callee, source);
  if (DIRECTORY_CALLS.test(name)) return unknown(callee, source, "directory");
  if (GLOB_CALLS.test(name) || (from && GLOB_PACKAGES.test(packageOf(from)))) return unknown(callee, source, "glob");
  const method = asMethodCall(call);
  if (!method) return name === "readBody" ? unknown(call, source, "body") : undefined;
  if (name === "json" && call.arguments.length === 0)
    return unknown(call, source, /^(req|request)$/.test(lastName(method.receiver)) ? "body" : "response");
  const query = linksOf(call, source).findLast(isQuery);
  return query && unknown(query.callee, source, "query");
}

function isQuery(link: Calling): boolean {
  const name = lastName(link.callee);
  const [first] = link.arguments;
  const receiver = asMethodCall(link)?.receiver;
  if (!receiver) return false;
  // An array's `find` takes a function, and a model's name starts with a capital.
  const takesFilter = !first || first.type === "ObjectExpression" || /^[A-Z][a-z]/.test(lastName(receiver));
  return name === "find" ? takesFilter : QUERY_METHODS.test(name);
}

/** A bundler finds these files when it builds the program. */
function isGlobOfBuild(callee: Node): boolean {
  const isOnMeta = callee.type === "MemberExpression" && unwrap(callee.object).type === "MetaProperty";
  return isOnMeta ? /^(glob|globEager|webpackContext)$/.test(lastName(callee)) : pathOf(callee) === "require.context";
}
