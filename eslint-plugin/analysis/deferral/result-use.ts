// Does the caller wait for the result? If it goes on, a late callback sees a world that has moved.
import { TEARDOWNS } from "../libraries/hazards.js";
import { append, functionOf, usesOfFunction } from "../reading/definitions.js";
import { changedBy } from "../reading/effects.js";
import {
  alternativesOf,
  asMethodCall,
  callOf,
  callTaking,
  lastName,
  methodCallOn,
  PROMISE_HANDLERS,
  rootOf,
  withWrappers,
  type Node,
} from "../reading/expressions.js";
import { cached, type Source } from "../reading/source.js";
import { ownSteps } from "../reading/traversal.js";
import {
  ancestorsInFunction,
  contains,
  countBefore,
  isFunction,
  isLoop,
  ownerOf,
  siblingsOf,
  type FunctionNode,
  type Loop,
} from "../reading/tree.js";
import {
  globalMethod,
  isDeclaredIn,
  reassignmentsOf,
  variableOf,
  variablesIn,
  type Variable,
} from "../reading/variables.js";
import type { Hazard } from "./hazard.js";
import { taskCodeOf, type Frame } from "./task-code.js";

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
    if (!next) return { kind: kindOfUse(expression, hasHandlers), expression, catches };
    expression = withWrappers(next);
  }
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

export function findEarlyCaller(call: Node, frames: Frame[], callback: Node, source: Source): Hazard | undefined {
  const { kind, expression } = useOfResult(call, source);
  if (kind === "left") return { reason: "caller-goes-on", at: expression };
  const read = (): Variable[] => variablesRead(frames, callback, source);
  const sibling = changeWithin(expression, call, read, source);
  if (sibling) return { reason: "caller-goes-on", at: sibling };
  const cleanup = kind === "awaited" ? undefined : cleanupAround(expression, source);
  if (cleanup) return { reason: "past-cleanup", at: cleanup };
  const change =
    kind === "chained" ? changeAfter(expression, [...read(), TEARDOWN], source) : changeInCallers(call, read, source);
  return change && { reason: "caller-goes-on", at: change };
}

function variablesRead(frames: Frame[], callback: Node, source: Source): Variable[] {
  const roots = frames.length > 0 ? frames.map(({ root }) => taskCodeOf(root)) : [callback];
  return roots.flatMap((root) => [...variablesIn(root, source)].filter((variable) => !isDeclaredIn(variable, root)));
}

/** The `finally` block or `using` declaration that runs when a function returns from a node. */
function cleanupAround(node: Node, source: Source): Node | undefined {
  for (const above of [node, ...ancestorsInFunction(node)]) {
    if (above.type === "TryStatement" && above.finalizer && !contains(above.finalizer, node)) return above.finalizer;
    const head = above.type === "ForOfStatement" ? above.left : above.type === "ForStatement" ? above.init : undefined;
    const siblings = siblingsOf(above);
    const resource = head && isUsing(head) ? head : siblings && firstUsing(siblings, source);
    if (resource && resource.range[0] < node.range[0]) return resource;
  }
  return undefined;
}

function isUsing(node: Node): boolean {
  return node.type === "VariableDeclaration" && node.kind.endsWith("using");
}

const firstUsing = cached((statements: Node[]): Node | undefined => statements.find(isUsing));

const TEARDOWN = Symbol("teardown");
type Touched = Variable | typeof TEARDOWN;

/** What the code of a function does that a late callback could notice, by the variable that it touches. */
const changesIn = cached((owner: Node, source: Source): Map<Touched, Node[]> => {
  const changes = new Map<Touched, Node[]>();
  for (const node of ownSteps(owner, source)) {
    const helper = node.type === "CallExpression" ? functionOf(node.callee, source) : undefined;
    for (const step of helper ? [node, ...ownSteps(helper, source)] : [node]) {
      const isTeardown = step.type === "CallExpression" && TEARDOWNS.test(lastName(step.callee));
      const target = changedBy(step) ?? (isTeardown ? asMethodCall(step)?.receiver : undefined);
      const variable = target && variableOf(rootOf(target), source);
      if (variable) append(changes, variable, node);
      if ((isTeardown && step === node) || (target && rootOf(target).type === "ThisExpression" && step === node))
        append(changes, TEARDOWN, node);
    }
  }
  return changes;
});

/** `await Promise.all([site, connection.close()])` */
function changeWithin(expression: Node, call: Node, read: () => Variable[], source: Source): Node | undefined {
  const steps = expression.range[1] > call.range[1] ? ownSteps(expression, source) : [];
  const hasSiblings = steps.some(({ range }) => range[0] > call.range[1]);
  return hasSiblings ? changeBetween([call.range[1], expression.range[1]], ownerOf(call), read(), source) : undefined;
}

function changeBetween(
  [start, end]: [number, number],
  owner: Node,
  touched: Touched[],
  source: Source,
): Node | undefined {
  for (const key of touched) {
    const changes = changesIn(owner, source).get(key) ?? [];
    const next = changes[countBefore(changes, start)];
    if (next && next.range[0] < end) return next;
  }
  return undefined;
}

function changeAfter(expression: Node, touched: Touched[], source: Source): Node | undefined {
  const loop = ancestorsInFunction(expression).findLast(isLoop);
  const inNextRound = loop && changeInNextRound(loop, expression, touched, source);
  return inNextRound ?? changeBetween([expression.range[1], Infinity], ownerOf(expression), touched, source);
}

function changeInNextRound(loop: Loop, expression: Node, touched: Touched[], source: Source): Node | undefined {
  // A `var` is one variable for all rounds.
  const isVar = ({ defs }: Variable): boolean =>
    defs.some((each) => each.type === "Variable" && each.parent.kind === "var");
  const lasting = touched
    .filter((key) => key !== TEARDOWN)
    .filter((variable) => !isDeclaredIn(variable, loop) || isVar(variable));
  const write = lasting
    .flatMap((variable) => [...variable.identifiers, ...reassignmentsOf(variable, source)])
    .find((name) => contains(loop, name));
  return write ?? changeBetween([loop.range[0], expression.range[0]], ownerOf(loop), lasting, source);
}

/** `const saving = save(); table = "new";`, where the callbacks in `save` read `table`. */
function changeInCallers(site: Node, read: () => Variable[], source: Source): Node | undefined {
  const fn = ownerOf(site);
  const calls = isFunction(fn) ? callsNotWaitedFor(fn, source) : [];
  const outside = calls.length > 0 ? read().filter((variable) => !isDeclaredIn(variable, fn)) : [];
  for (const expression of calls) {
    const change = changeAfter(expression, outside, source);
    if (change && !isAwaitedBefore(expression, change, source)) return change;
  }
  return undefined;
}

const callsNotWaitedFor = cached((fn: FunctionNode, source: Source): Node[] =>
  usesOfFunction(fn, source).references.flatMap((reference) => {
    const call = callOf(reference);
    const use = call && useOfResult(call, source);
    const waits = !use || use.kind === "awaited" || (use.kind === "returned" && !cleanupAround(use.expression, source));
    return waits ? [] : [use.expression];
  }),
);

function isAwaitedBefore(expression: Node, change: Node, source: Source): boolean {
  const { parent } = expression;
  const variable = parent?.type === "VariableDeclarator" ? variableOf(parent.id, source) : undefined;
  return !!variable?.references.some(
    ({ identifier }) => identifier.range[0] < change.range[0] && identifier.parent.type === "AwaitExpression",
  );
}
