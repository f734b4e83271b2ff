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
} from "../libraries/sizes.js";
import { definitionOf } from "../reading/definitions.js";
import { asMethodCall, keyName, lastName, methodCallOn, pathOf, unwrap, type Node } from "../reading/expressions.js";
import { importOf, originalName, packageOf } from "../reading/imports.js";
import type { Source } from "../reading/source.js";
import { isFunction, statementOf } from "../reading/tree.js";
import { readsOf, valuesOf, variableOf } from "../reading/variables.js";
import { sizeOfPage, sizeOfSql } from "./page-size.js";
import { short, unknown, type Size } from "./size.js";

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
  for (const link of linksOf(call, source)) {
    const [first] = link.arguments;
    const isCap = first && !!asMethodCall(link) && PAGE_METHODS.test(lastName(link.callee));
    if (isCap) return sizeOfPage(first, link.callee, source);
    // The options of an earlier call may have made a client, and not this query.
    if (link !== call && !/^find|^select|^query|^search|^list/.test(lastName(link.callee))) continue;
    for (const argument of link.arguments) {
      const cap = optionIn(argument, PAGE_OPTIONS, source);
      const size = cap ? sizeOfPage(cap, link.callee, source) : sizeOfSql(argument, source);
      if (size) return size;
    }
  }
  return undefined;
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
  const takesFilter = name === "find" && (!first || first.type === "ObjectExpression");
  return !!asMethodCall(link) && (takesFilter || QUERY_METHODS.test(name));
}

/** A bundler finds these files when it builds the program. */
function isGlobOfBuild(callee: Node): boolean {
  const isOnMeta = callee.type === "MemberExpression" && unwrap(callee.object).type === "MetaProperty";
  return isOnMeta ? /^(glob|globEager|webpackContext)$/.test(lastName(callee)) : pathOf(callee) === "require.context";
}
