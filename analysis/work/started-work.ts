// Does each task start work that nothing limits? This file follows a task's own code, and call-work.ts its calls.
import type { TSESTree } from "@typescript-eslint/utils";
import type { Producer } from "../fan-out/fan-out.js";
import { append } from "../syntax/definitions.js";
import { alternativesOf, unwrap, withWrappers, type Node } from "../syntax/expressions.js";
import { cached, following, type Source } from "../syntax/source.js";
import { ownSteps, returnedBy } from "../syntax/traversal.js";
import {
  ancestorsInFunction,
  contains,
  isFunction,
  isLoop,
  isPause,
  ownerOf,
  type FunctionNode,
} from "../syntax/tree.js";
import { isDeclaredIn, parametersOf, valuesOf, variableOf } from "../syntax/variables.js";
import { workOfCall, workOfCallback, workOfNew } from "./call-work.js";
import { hasOtherEffects } from "./no-work.js";
import { isNamedForPromises } from "./running-items.js";
import { heaviest, heaviestOf, isWithin, limitedBy, NONE, STARTS, type Work } from "./work.js";

/** What each task of a producer takes. */
export function workOfProducer(producer: Producer, source: Source): Work {
  if (producer.kind !== "push") return workOfCallback(producer.callback, source);
  const { repeaters, value } = producer;
  const turnsIn = (code: Node | undefined): Node[] =>
    code ? awaitedIn(code, source).filter((wait) => workOf(wait, source).kind === "limited") : [];
  // Where the push is in a helper, the loop that calls it may be the one to wait.
  const callingLoop = repeaters.find((loop) => !contains(loop, value));
  const [turn] = turnsIn(callingLoop);
  const values = turn ? [turn] : [...turnsIn(callingLoop ? ownerOf(value) : repeaters[0]), value];
  const work = inSequence(values, source);
  const loop = repeaters.at(-1);
  return loop && work.kind === "limited" && isWithin(work.madeAt, loop, source) ? STARTS : work;
}

export function awaitedIn(root: Node, source: Source): Node[] {
  return ownSteps(root, source).flatMap((node) => {
    if (node.type === "ForOfStatement") return node.await ? [node.right] : [];
    return (node.type === "AwaitExpression" || node.type === "YieldExpression") && node.argument ? [node.argument] : [];
  });
}

/** What one call of a function takes. A call of itself adds nothing to the rest of its work. */
export const workOfFunction: (fn: FunctionNode, source: Source) => Work = following(
  (): Work => STARTS,
  (fn: FunctionNode, source): Work => {
    const work = inSequence([...awaitedIn(fn, source), ...returnedBy(fn, source)], source);
    if (work.kind === "sleeps" && hasOtherEffects(fn, source)) return STARTS;
    if (work.kind !== "limited" || !isWithin(work.madeAt, fn, source)) return work;
    const position = parametersOf(fn).findIndex((parameter) => isWithin(work.madeAt, parameter, source));
    // A limiter that is made in the body is made again for each call.
    return position < 0 ? STARTS : limitedBy({ heldBy: position });
  },
  (): Work => NONE,
);

/** Work that comes after a wait for a limiter goes at that limiter's pace. */
function inSequence(values: Node[], source: Source): Work {
  const paced: Node[] = [];
  const inOrder = values.toSorted((left, right) => left.range[1] - right.range[1]);
  return heaviestOf(inOrder, (value) => {
    if (paced.some((region) => contains(region, value))) return NONE;
    if (value.parent?.type === "ForOfStatement") return STARTS;
    const work = workOf(value, source);
    if (work.kind !== "limited" || !isPause(value.parent!)) return work;
    // A semaphore's own code waits only when it is full, and still paces all that follows.
    paced.push(value.type === "NewExpression" ? ownerOf(value) : branchAround(value));
    return work;
  });
}

const FORKS = new Set<string>(["IfStatement", "ConditionalExpression", "LogicalExpression", "SwitchStatement"]);

/** The code that is sure to have passed a node, if it comes after it. */
function branchAround(node: Node): Node {
  let branch = node;
  for (const above of ancestorsInFunction(node)) {
    if (FORKS.has(above.type) || isLoop(above) || branch.type === "CatchClause") break;
    branch = above;
  }
  return branch;
}

export const workOf: (value: Node, source: Source) => Work = following(
  (): Work => STARTS,
  (wrapped: Node, source) => {
    const node = unwrap(wrapped);
    const all = (values: (Node | null)[]): Work =>
      heaviestOf(values, (value) => (value ? workOf(value, source) : NONE));
    switch (node.type) {
      case "CallExpression":
        return workOfCall(node, source);
      case "NewExpression":
        return workOfNew(node, source);
      case "ImportExpression":
      case "TaggedTemplateExpression":
        return STARTS;
      case "Identifier": {
        const variable = variableOf(node, source);
        const scope = ancestorsInFunction(node).findLast(isLoop) ?? ownerOf(node);
        const isLocal = variable && isDeclaredIn(variable, isFunction(ownerOf(node)) ? ownerOf(node) : scope);
        return isLocal ? all(valuesOf(variable, source)) : storedAt(node, source);
      }
      case "MemberExpression":
        return workOfProperty(node, source);
      case "AssignmentExpression":
        return workOf(node.right, source);
      case "ArrayExpression":
        return all(node.elements);
      case "SpreadElement":
        return workOf(node.argument, source);
      case "LogicalExpression": {
        // In `cache.get(key) ?? limit(task)` the left side is a look-up.
        const right = workOf(node.right, source);
        return right.kind === "limited" || node.operator === "&&"
          ? right
          : heaviest([workOf(node.left, source), right]);
      }
      default:
        return all(alternativesOf(node) ?? []);
    }
  },
  (): Work => NONE,
);

function workOfProperty(member: TSESTree.MemberExpression, source: Source): Work {
  // `upload(file).promise`, but not `fileOf(id).name`, which nothing waits for.
  const isPromise = isAwaited(member) || isNamedForPromises(member);
  return heaviest([isPromise ? workOf(member.object, source) : NONE, storedAt(member, source)]);
}

/** `cache[id] ??= load(id); await cache[id];` */
function storedAt(place: Node, source: Source): Work {
  const owner = ownerOf(place);
  const stored = isFunction(owner) ? assignmentsIn(owner, source).get(source.code.getText(place)) : undefined;
  return heaviestOf(stored ?? [], (value) => workOf(value, source));
}

/** The values that a function assigns, by the text of their target. */
const assignmentsIn = cached((fn: Node, source: Source): Map<string, Node[]> => {
  const values = new Map<string, Node[]>();
  for (const node of ownSteps(fn, source)) {
    if (node.type === "AssignmentExpression") append(values, source.code.getText(node.left), node.right);
  }
  return values;
});

export function isAwaited(node: Node): boolean {
  return withWrappers(node).parent?.type === "AwaitExpression";
}
