// A budget lets each call run one item on its caller's slot. That bounds a recursion only if the caller is idle.
import { soundsLikeConcurrentMap } from "../guesses/recursion.js";
import { definitionOf } from "../syntax/definitions.js";
import {
  alternativesOf,
  callOf,
  callTaking,
  lastName,
  methodCallOn,
  PROMISE_HANDLERS,
  unwrap,
  withWrappers,
  type Node,
} from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import { ancestorsInFunction, contains, countBefore, isFunction, isLoop, isPause, ownerOf } from "../syntax/tree.js";
import { asParameter, readsOf, variableOf, variablesIn } from "../syntax/variables.js";
import { FUNCTION_METHODS } from "./call-graph.js";

/** `beside`: other work goes on meanwhile. `many`: it is itself started several times over. */
export type Overlap = { kind: "beside" | "many"; at: Node };

/** For each callback and pushed promise of a site, the call that will wait for it under a limit. */
export type Waiters = Map<Node, Node>;

/** What runs at the same time as the function that `start` calls or hands on. Undefined where nothing does. */
export function overlapOf(start: Node, waiters: Waiters, source: Source): Overlap | undefined {
  for (let node = start; ;) {
    const outer = withWrappers(node);
    const parent = outer.parent!;
    const waiter = waiters.get(node) ?? waiters.get(outer);
    if (!waiter) {
      if (isPause(parent) || parent.type === "ReturnStatement" || isFunction(parent))
        return startedBefore(node, source);
      if (parent.type === "VariableDeclarator") return overlapOfStored(parent.id, waiters, source);
      if (parent.type === "ExpressionStatement" && settlesPromise(parent, source)) return undefined;
      const taker = callTaking(node);
      if (taker && soundsLikeConcurrentMap(lastName(taker.callee))) return { kind: "many", at: taker };
    }
    const next = waiter ?? carrierOf(outer);
    if (!next) return unwaited(parent.type === "ArrayExpression" ? parent : node);
    node = next;
  }
}

/** `new Promise((resolve) => { walk(dir).then(resolve); })` waits as `return` would. */
function settlesPromise(statement: Node, source: Source): boolean {
  if (ancestorsInFunction(statement).some(isLoop)) return false;
  return [...variablesIn(statement, source)].some((variable) => {
    const parameter = asParameter(variable);
    const maker = parameter?.position === 0 ? callTaking(parameter.fn) : undefined;
    return maker?.type === "NewExpression" && lastName(maker.callee) === "Promise" && contains(maker, statement);
  });
}

function unwaited(at: Node): Overlap {
  return { kind: ancestorsInFunction(at).some(isLoop) ? "many" : "beside", at };
}

/** The larger expression that stands for the same work. */
function carrierOf(node: Node): Node | undefined {
  const parent = node.parent!;
  const method = methodCallOn(node);
  if (method && (PROMISE_HANDLERS.has(method.method) || FUNCTION_METHODS.has(method.method))) return method.call;
  if (alternativesOf(parent)?.includes(node) || parent.type === "AssignmentExpression") return parent;
  if (parent.type === "ArrayExpression") return parent.elements.length === 1 ? parent : undefined;
  if (parent.type === "Property" && isFunction(node)) return parent.parent;
  return callOf(node) ?? callTaking(node);
}

/** `const task = walk(dir); cache.set(dir, task); return task;` */
function overlapOfStored(name: Node, waiters: Waiters, source: Source): Overlap | undefined {
  const variable = variableOf(name, source);
  const pauses = pausesIn(ownerOf(name), source);
  const pause = pauses[countBefore(pauses, name.parent!.range[1])];
  const isNextWait = (read: Node): boolean =>
    read.range[0] >= name.parent!.range[1] &&
    ownerOf(read) === ownerOf(name) &&
    (!pause || read.range[1] <= pause.range[1]) &&
    !overlapOf(read, waiters, source);
  return variable && readsOf(variable, source).some(isNextWait) ? undefined : unwaited(name.parent!);
}

const pausesIn = cached((owner: Node, source: Source): Node[] => ownSteps(owner, source).filter(isPause));

/** `const reading = read(dir); await walk(dir); await reading;` */
function startedBefore(node: Node, source: Source): Overlap | undefined {
  const running = storedWork(ownerOf(node), source).find(
    ({ started, awaited }) => started.range[1] <= node.range[0] && node.range[1] <= awaited.range[0],
  );
  return running && { kind: "beside", at: running.started };
}

const storedWork = cached((owner: Node, source: Source): { started: Node; awaited: Node }[] =>
  pausesIn(owner, source).flatMap((awaited) => {
    if (awaited.type !== "AwaitExpression" || unwrap(awaited.argument).type !== "Identifier") return [];
    const started = definitionOf(awaited.argument, source);
    return started.type === "CallExpression" && ownerOf(started) === owner ? [{ started, awaited }] : [];
  }),
);
