// What a task would read differently if it started after the code around it had gone on.
import { leavesItsReceiver } from "../guesses/fan-outs.js";
import { changedBy } from "../syntax/effects.js";
import {
  asMethodCall,
  callOf,
  callTaking,
  keyName,
  lastName,
  memberOn,
  PROMISE_HANDLERS,
  unwrap,
  type Node,
} from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allNodes, allSteps } from "../syntax/traversal.js";
import { ancestorsInFunction, ancestorsOf, contains, isFunction, isLoop, isPause } from "../syntax/tree.js";
import { isDeclaredIn, isReference, variableOf, type Variable } from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";
import { isSynchronous } from "../work/no-work.js";
import { stepsOf } from "./eager-code.js";

const ANY_KEY = "*";

/** `a.b[c]` is the root `a` and the keys `b` and any. */
export interface Change {
  root: Node;
  keys: string[];
}

/** What a step changes. A method that is called for its effect may change any part of its object. */
export function changeAt(step: Node, source: Source): Change | undefined {
  const call =
    step.type === "CallExpression" && step.parent.type === "ExpressionStatement" ? asMethodCall(step) : undefined;
  const acts = call && !isSynchronous(call.member, source) && !leavesItsReceiver(call.method);
  const target = changedBy(step) ?? (acts ? call.receiver : undefined);
  if (!target) return undefined;
  const keys = step.type === "CallExpression" ? [ANY_KEY] : [];
  let root = unwrap(target);
  for (; root.type === "MemberExpression"; root = unwrap(root.object)) keys.unshift(keyName(root) ?? ANY_KEY);
  // Each round has its own copy of a `let` counter.
  const head = variableOf(root, source)?.defs[0]?.parent;
  const loop = head?.type === "VariableDeclaration" && head.kind === "let" ? head.parent : undefined;
  const counts = keys.length === 0 && loop?.type === "ForStatement" && !contains(loop.body, step);
  return counts ? undefined : { root, keys };
}

/** Whether a task pauses or changes something as it starts, or reads something that changes afterwards. */
export function readsLate(task: Node, changes: Change[], source: Source): boolean {
  if (stepsOf(task, source).some((step) => isPause(step) || changedBy(step))) return true;
  return allNodes(task, source).some((root) => {
    if (!isReference(root) && root.type !== "ThisExpression") return false;
    const variable = variableOf(root, source);
    if ((variable && isDeclaredIn(variable, task)) || isInHandler(root, task)) return false;
    if (variable && isLoopVar(variable)) return true;
    return changes.some((change) => mayBe(change.root, root, source) && isRead(change, root));
  });
}

function isLoopVar({ defs }: Variable): boolean {
  return defs.some(
    (each) => each.type === "Variable" && each.parent.kind === "var" && ancestorsInFunction(each.parent).some(isLoop),
  );
}

/** A handler runs late as it is. */
export function isInHandler(node: Node, task: Node): boolean {
  return ancestorsOf(node).some((above) => {
    const call = above !== task && contains(task, above) && isFunction(above) && callTaking(above);
    return !!call && PROMISE_HANDLERS.has(lastName(call.callee));
  });
}

/** Whether the root of a change, which may be a pattern, is the same variable or `this`. */
function mayBe(changed: Node, root: Node, source: Source): boolean {
  const names = changed.type.endsWith("Pattern") ? allNodes(changed, source) : [changed];
  return names.some((name) => name.type === root.type && lastName(name) === lastName(root));
}

function isRead({ keys }: Change, root: Node): boolean {
  let read = root;
  for (const key of keys) {
    const member = memberOn(read);
    // What a method of `this` reads is asked of the method itself.
    if (!member || callOf(member)) return !member || read.type !== "ThisExpression";
    if (key !== ANY_KEY && key !== (keyName(member) ?? key)) return false;
    read = member;
  }
  return true;
}

/** Whether a function that a task calls mentions something that changes. Going by the name sees through imports. */
export function readsThroughCalls(task: Node, changes: Change[], source: Source): boolean {
  const names = new Set(changes.map(({ root, keys }) => keys.findLast((key) => key !== ANY_KEY) ?? lastName(root)));
  return names.size > 0 && namesInCallees(task, source).some((name) => names.has(name));
}

function namesInCallees(code: Node, source: Source): string[] {
  const callees = allSteps(code, source).flatMap((step) => (step.type === "CallExpression" ? step.callee : []));
  return callees.flatMap((callee) => (isFunction(unwrap(callee)) ? [] : outerNames.behind(callee, source).flat()));
}

/** The properties, and the variables not its own, that a function mentions. */
const outerNames = summarised<string[]>([], (fn, source) => {
  if (!isFunction(fn)) return [];
  const own = allNodes(fn, source).flatMap((node) => {
    const variable = isReference(node) ? variableOf(node, source) : undefined;
    return variable && isDeclaredIn(variable, fn) ? [] : lastName(node);
  });
  return [...new Set([...own, ...namesInCallees(fn, source)])].filter(Boolean);
});
