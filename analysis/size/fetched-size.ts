// Calls that fetch a list from outside the program, and how much of it they ask for.
import type { TSESTree } from "@typescript-eslint/utils";
import {
  soundsLikeAllPages,
  soundsLikeListingFiles,
  soundsLikeListingRows,
  soundsLikeModel,
  soundsLikeNestedOptions,
  soundsLikeOneId,
  soundsLikePageMethod,
  soundsLikePageOption,
  soundsLikeQueryStart,
  soundsLikeRangeMethod,
  soundsLikeRequest,
  soundsLikeShapingRows,
} from "../guesses/sizes.js";
import { entryBehind, hasTrait } from "../packages/known-calls.js";
import { constantNumber } from "../summaries/constants.js";
import { isDefinedInSight } from "../summaries/origin.js";
import { definitionOf } from "../syntax/definitions.js";
import {
  asMethodCall,
  keyName,
  lastName,
  methodCallOn,
  pathOf,
  rootOf,
  unwrap,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { importOf, originalName } from "../syntax/imports.js";
import { following, type Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";
import { isFunction, statementOf } from "../syntax/tree.js";
import { isDeclaredIn, readsOf, valuesOf, variableOf, variablesIn } from "../syntax/variables.js";
import { sizeOfPage, sizeOfSql } from "./page-size.js";
import { gathersPages } from "./result-size.js";
import { known, short, unknown, type Size } from "./size.js";

/** The calls that build a query, from the last back: in one chain, or on a variable in statements of their own. */
function linksOf(last: Call, source: Source): Call[] {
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

function chainFrom(first: Call): Call[] {
  const next = methodCallOn(first)?.call;
  return next ? [...chainFrom(next), first] : [first];
}

/** The cap that a call, or the chain that it ends, puts on its rows: `{ take: 20 }`, `.limit(20)`, `LIMIT 20`. */
export function pageAskedBy(call: Call, source: Source): Size | undefined {
  // Beside a task, `limit` is a number of tasks.
  if (soundsLikeAllPages(lastName(call.callee)) || call.arguments.some(isFunction)) return undefined;
  const request = requestBehind(call, source);
  if (request) return pageAskedBy(request, source);
  for (const link of linksOf(call, source)) {
    // The options of an earlier call may have made a client, and not this query.
    const asksForRows = link === call || soundsLikeQueryStart(lastName(link.callee));
    const size = capOfMethod(link, source) ?? (asksForRows ? capInArguments(link, source) : undefined);
    if (size) return size.kind === "unknown" ? { ...size, isNarrow: asksForOneParent(call, source) } : size;
  }
  return undefined;
}

/** `fetch(url)`, for `(await fetch(url)).json()`. */
function requestBehind(call: Call, source: Source): Call | undefined {
  const body = asMethodCall(call);
  const response = body?.method === "json" ? definitionOf(body.receiver, source) : undefined;
  const request = response?.type === "AwaitExpression" ? unwrap(response.argument) : response;
  return request?.type === "CallExpression" && request.range[1] < call.range[1] ? request : undefined;
}

/** `.limit(20)`, or `.range(0, 19)`. */
function capOfMethod(link: Call, source: Source): Size | undefined {
  const { method = "" } = asMethodCall(link) ?? {};
  const [first] = link.arguments;
  if (first && soundsLikePageMethod(method)) return sizeOfPage(first, link.callee, source);
  const [start, end] = soundsLikeRangeMethod(method)
    ? link.arguments.slice(-2).map((each) => constantNumber(each, source))
    : [];
  return start !== undefined && end !== undefined && start >= 0 && end >= start ? known(end - start + 1) : undefined;
}

function capInArguments({ callee, arguments: given }: Call, source: Source): Size | undefined {
  for (const argument of given) {
    // `client.send(new ListCommand({ MaxKeys: 20 }))`
    const options = (argument.type === "NewExpression" && argument.arguments[0]) || argument;
    const cap = optionIn(options, soundsLikePageOption, source);
    const size = cap ? sizeOfPage(cap, callee, source) : (sizeOfSql(argument, source) ?? capInUrl(argument, source));
    if (size) return gathersPages(callee, source) ? undefined : size;
  }
  return undefined;
}

function capInUrl(argument: Node, source: Source): Size | undefined {
  const url = definitionOf(argument, source);
  const text = url.type === "Literal" || url.type === "TemplateLiteral" ? source.code.getText(url) : "";
  const cap = Array.from(text.matchAll(/[?&]([\w$]+)=([1-9]\d*)\b/g)).find(([, name]) => soundsLikePageOption(name!));
  return cap && known(Number(cap[2]));
}

/** The value of an option in a literal, or in the `params` or the like that it holds. */
export function optionIn(
  options: Node,
  isWanted: (name: string) => boolean,
  source: Source,
  depth = 0,
): Node | undefined {
  const literal = definitionOf(options, source);
  if (literal.type !== "ObjectExpression" || depth > 2) return undefined;
  for (const property of literal.properties.toReversed()) {
    const name = keyName(property) ?? "";
    const value = property.type === "Property" ? property.value : property.argument;
    // `{ first: "Ada" }` and `{ batch: true }` are no numbers.
    const isNoNumber = value.type === "Literal" && Number.isNaN(Number(String(value.value)));
    if (isWanted(name) && !isNoNumber && value.type !== "ObjectExpression") return value;
    const inner =
      (property.type === "SpreadElement" || soundsLikeNestedOptions(name)) &&
      optionIn(value, isWanted, source, depth + 1);
    if (inner) return inner;
  }
  return undefined;
}

/** The evidence that a call's result grows with users' data. */
export function dataSourceOf(call: Call, source: Source): Size | undefined {
  const { callee } = call;
  if (isGlobOfBuild(callee)) return short(call, source);
  const name = originalName(callee, source);
  if (lists(callee, "listsFiles", soundsLikeListingFiles(name), source))
    return { ...unknown(callee, source, "files"), isNarrow: namesOwnFolder(call, source) };
  const method = asMethodCall(call);
  if (method?.method === "json" && call.arguments.length === 0)
    return unknown(call, source, soundsLikeRequest(lastName(method.receiver)) ? "body" : "response");
  const query = linksOf(call, source).findLast((link) => lists(link.callee, "listsRows", looksLikeQuery(link), source));
  return query && { ...unknown(query.callee, source, "query"), isNarrow: asksForOneParent(call, source) };
}

/** A path that is made from the program's own place. */
const namesOwnFolder: (code: Node, source: Source) => boolean = following(
  (): boolean => false,
  (code: Node, source) =>
    /__dirname|import\.meta\.(url|dirname)|require\.resolve/.test(source.code.getText(code)) ||
    [...variablesIn(code, source)].some((each) =>
      valuesOf(each, source).some((value) => namesOwnFolder(value, source)),
    ),
);

/** `{ where: { postId } }`, `commentsOf(post.id)` or `"… where post_id = $1", [id]`, but not `posts.map((post) => post.id)`. */
export function asksForOneParent(query: Call | TSESTree.TaggedTemplateExpression, source: Source): boolean {
  const filters =
    query.type === "CallExpression"
      ? linksOf(query, source).flatMap((link) => (soundsLikeShapingRows(lastName(link.callee)) ? [] : link.arguments))
      : query.quasi.expressions;
  const holdsId = (filter: Node): boolean =>
    allNodes(filter, source).some((node) => {
      if (!soundsLikeOneId(lastName(node)) || (node.parent?.type === "Property" && node.parent.value !== node))
        return false;
      const root = rootOf(node);
      const variable = variableOf(root, source);
      // An imported `users.id` is a column.
      return variable ? !isDeclaredIn(variable, filter) && !importOf(root, source) : root.type === "ThisExpression";
    });
  return filters.some((filter) => holdsId(filter) || holdsId(definitionOf(filter, source)));
}

/** The package's entry decides. The guess counts where no entry speaks of it and no definition is in sight. */
function lists(callee: Node, trait: "listsFiles" | "listsRows", guess: boolean, source: Source): boolean {
  if (entryBehind(callee, source)?.[trait]) return hasTrait(callee, trait, source);
  return guess && !isDefinedInSight(callee, source);
}

function looksLikeQuery(link: Call): boolean {
  const { receiver, method } = asMethodCall(link) ?? {};
  const [first] = link.arguments;
  if (!receiver || method !== "find") return !!method && soundsLikeListingRows(method);
  // An array's `find` takes a function.
  return !first || first.type === "ObjectExpression" || soundsLikeModel(lastName(receiver));
}

/** A bundler finds these files when it builds the program. */
function isGlobOfBuild(callee: Node): boolean {
  const isOnMeta = callee.type === "MemberExpression" && unwrap(callee.object).type === "MetaProperty";
  return isOnMeta ? lastName(callee) === "glob" : pathOf(callee) === "require.context";
}
