// What does the code around a call do with the promise that it returns?
import {
  alternativesOf,
  asMethodCall,
  callTaking,
  methodCallOn,
  PROMISE_HANDLERS,
  withWrappers,
  type Node,
} from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import {
  ancestorsInFunction,
  contains,
  countBefore,
  isFunction,
  ownerOf,
  siblingsOf,
  statementOf,
  type FunctionNode,
} from "../syntax/tree.js";
import { globalMethod, readsOf, reassignmentsOf, variableOf } from "../syntax/variables.js";

export interface ResultUse {
  kind: "awaited" | "returned" | "chained" | "left";
  /** The whole expression that stands for the result, handlers included. */
  expression: Node;
  catches: boolean;
}

export function useOfResult(call: Node, source: Source): ResultUse {
  let hasHandlers = false;
  let catches = false;
  for (let expression = withWrappers(call); ;) {
    const handler = methodCallOn(expression);
    const isHandled = handler && PROMISE_HANDLERS.has(handler.method);
    hasHandlers ||= !!isHandled;
    catches ||= !!isHandled && (handler.method !== "then" || handler.call.arguments.length > 1);
    const next = isHandled ? handler.call : carrierOf(expression, source);
    if (!next) {
      const later = immediateUse(expression, source);
      if (later) return { ...later, catches: catches || later.catches };
      return { kind: kindOfUse(expression, hasHandlers), expression, catches };
    }
    expression = withWrappers(next);
  }
}

/** `const all = promise; await all;`. A name changes nothing if no code runs before the result is awaited or returned. */
function immediateUse(promise: Node, source: Source): ResultUse | undefined {
  const declarator = promise.parent!;
  if (declarator.type !== "VariableDeclarator" || declarator.parent.declarations.length > 1) return undefined;
  const variable = variableOf(declarator.id, source);
  const siblings = siblingsOf(declarator.parent);
  const next = siblings?.[countBefore(siblings, declarator.parent.range[1])];
  const read = variable && next && readsOf(variable, source).find((each) => contains(next, each));
  if (!read || isInBranch(read) || ownSteps(next, source).some(({ range }) => range[1] <= read.range[0]))
    return undefined;
  const use = useOfResult(read, source);
  const taker = use.kind === "awaited" ? use.expression.parent!.parent : use.expression.parent;
  const statement = taker?.type === "VariableDeclarator" ? taker.parent : taker;
  const isSure = statement === next && /^(ExpressionStatement|ReturnStatement|VariableDeclaration)$/.test(next.type);
  return isSure && (use.kind === "awaited" || use.kind === "returned") ? use : undefined;
}

/** Where a promise that is put in a variable or pushed on a list is sure to be waited for. */
export function waitFor(promise: Node, source: Source): Node | undefined {
  const parent = promise.parent!;
  const addition = callTaking(promise) && asMethodCall(parent);
  const isListed = addition?.method === "push";
  const holder = isListed ? addition.receiver : parent.type === "VariableDeclarator" && parent.id;
  const variable = holder && variableOf(holder, source);
  if (!variable || reassignmentsOf(variable, source).length > 0) return undefined;
  const reads = readsOf(variable, source);
  const first = countBefore(reads, promise.range[1]);
  for (const read of reads.slice(first, first + MAX_READS)) {
    const all = callTaking(read);
    const isAll = !!all && /^all(Settled)?$/.test(globalMethod(all, "Promise", source) ?? "");
    if (isListed && !isAll) continue;
    const { kind, expression } = useOfResult(isListed ? all! : read, source);
    const isSure = ownerOf(read) === ownerOf(promise) && contains(statementOf(read).parent!, promise);
    const wait = kind === "awaited" ? expression : !isListed && waitFor(expression, source);
    if (wait && isSure && !isInBranch(read)) return wait;
  }
  return undefined;
}

const MAX_READS = 50;

function isInBranch(node: Node): boolean {
  const statement = statementOf(node);
  const isBranching = ({ type }: Node): boolean => /^(IfStatement|(Conditional|Logical)Expression)$/.test(type);
  return ancestorsInFunction(node).some((above) => contains(statement, above) && isBranching(above));
}

/** The larger expression that settles no sooner than this one does. */
function carrierOf(expression: Node, source: Source): Node | undefined {
  const parent = expression.parent!;
  if (alternativesOf(parent)?.includes(expression)) return parent;
  const call = callTaking(parent.type === "ArrayExpression" ? parent : expression);
  const method = call && globalMethod(call, "Promise", source);
  return (parent.type === "ArrayExpression" ? method === "all" || method === "allSettled" : method === "resolve")
    ? call
    : undefined;
}

function kindOfUse(expression: Node, hasHandlers: boolean): ResultUse["kind"] {
  const parent = expression.parent!;
  if (parent.type === "AwaitExpression" || (parent.type === "ForOfStatement" && parent.await)) return "awaited";
  if (parent.type === "YieldExpression") {
    // A generator that is handed to a runner is an async function, compiled or written for `co`.
    const generator = ownerOf(parent) as FunctionNode;
    return generator.async || callTaking(generator) ? "awaited" : "left";
  }
  if (parent.type === "ReturnStatement" || (isFunction(parent) && parent.body === expression)) return "returned";
  const isDropped =
    parent.type === "ExpressionStatement" || (parent.type === "UnaryExpression" && parent.operator === "void");
  return isDropped && hasHandlers ? "chained" : "left";
}
