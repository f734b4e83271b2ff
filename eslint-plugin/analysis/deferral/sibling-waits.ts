import { MEETING_POINTS, POLLERS } from "../libraries/hazards.js";
import { definitionOf } from "../reading/definitions.js";
import { changedBy } from "../reading/effects.js";
import { asMethodCall, callTaking, lastName, pathOf, type Node } from "../reading/expressions.js";
import { importOf } from "../reading/imports.js";
import { type Source } from "../reading/source.js";
import { allNodes, allSteps, ownSteps } from "../reading/traversal.js";
import { isFunction, isPause } from "../reading/tree.js";
import { asParameter, declaratorOf, readsOf, valuesOf, variableOf, variablesIn } from "../reading/variables.js";
import { isExisting, waitedFor } from "./running-promises.js";
import { placeOf } from "./shared-state.js";
import { findIn, originOf, type Frame } from "./task-code.js";

/** If the tasks that hold the slots wait for one that has none, nothing ever finishes. */
export function findSiblingWait(frames: Frame[], source: Source): Node | undefined {
  const settles = (): boolean => !!findIn(frames, (node, frame) => settlesShared(node, frame, source));
  return findIn(frames, (node, frame) => {
    if (polledBy(node, frame, source).some((value) => isChangedByTasks(value, frames, source))) return true;
    if (node.type === "NewExpression")
      return lastName(node.callee) === "Promise" && leavesResolver(node.arguments[0], frame, source);
    return waitedFor(node, source).some((value) => {
      if (value.type === "CallExpression" && MEETING_POINTS.test(pathOf(value.callee) ?? "")) return true;
      const origin = originOf(value, frame, source);
      if (origin === "own") return false;
      if ((origin === "looked-up" || isExisting(value, source)) && settles()) return true;
      return origin === "looked-up" && isFilledByOthers(value, frame, source);
    });
  });
}

/** What a loop or a call such as `waitUntil(() => ready)` keeps looking at, without changing it. */
function polledBy(node: Node, frame: Frame, source: Source): Node[] {
  if (node.type === "CallExpression") {
    const condition = POLLERS.test(lastName(node.callee)) ? node.arguments.find(isFunction) : undefined;
    return condition ? allNodes(condition, source) : [];
  }
  if (node.type !== "WhileStatement" && node.type !== "DoWhileStatement") return [];
  const polls = ownSteps(node.body, source).some(isPause) || isPause(node.body);
  const changesItself = allSteps(node, source).some(
    (each) => changedBy(each) && originOf(changedBy(each)!, frame, source) !== "own",
  );
  return polls && !changesItself ? allNodes(node.test, source) : [];
}

function isChangedByTasks(value: Node, frames: Frame[], source: Source): boolean {
  const path = pathOf(value);
  const property = value.type === "MemberExpression" ? lastName(value) : "";
  return (
    !!(path || property) &&
    !!findIn(frames, (node, frame) => {
      const target = changedBy(node);
      if (!target || originOf(target, frame, source) === "own") return false;
      // One task's `step.done = true` is another's `step.needs.done`.
      const setsProperty = node.type === "AssignmentExpression" && !!property && lastName(target) === property;
      return setsProperty || (!!path && placeOf(target) === path);
    })
  );
}

/** `await builds.get(target.needs)` beside `builds.set(target.name, ...)`: read under one key, filled under another. */
function isFilledByOthers(value: Node, frame: Frame, source: Source): boolean {
  const entryOf = (node: Node | undefined): [string | undefined, string] | undefined => {
    const access = node && asMethodCall(node);
    const [store, key] = access
      ? [access.receiver, access.call.arguments[0]]
      : node?.type === "MemberExpression"
        ? [node.object, node.property]
        : [];
    return store && key && [pathOf(store), source.code.getText(key)];
  };
  const read = entryOf(definitionOf(value, source));
  const writes = frame.steps.map((node) =>
    node.type === "AssignmentExpression"
      ? entryOf(node.left)
      : lastName("callee" in node ? node.callee : node) === "set"
        ? entryOf(node)
        : undefined,
  );
  const keys = writes.flatMap((write) => (write && write[0] === read?.[0] ? [write[1]] : []));
  return keys.length > 0 && !keys.includes(read![1]);
}

/** Whether a node resolves a promise that the task did not make. */
function settlesShared(node: Node, frame: Frame, source: Source): boolean {
  if (node.type !== "CallExpression" || originOf(node.callee, frame, source) === "own") return false;
  const receiver = asMethodCall(node)?.receiver;
  if (receiver) {
    const isOtherResolve =
      importOf(receiver, source) ||
      (/^(Promise|path|require|this|dns|url|meta|resolver)$/.test(lastName(receiver) || "this") &&
        receiver.type !== "CallExpression");
    return /^(resolve|reject|open|release|countDown)$/.test(lastName(node.callee)) && !isOtherResolve;
  }
  const variable = variableOf(node.callee, source);
  if (!variable) return false;
  const maker = declaratorOf(variable)?.init;
  return (
    (!!maker && /^(withResolvers|p?[dD]efer(red)?)$/.test(lastName("callee" in maker ? maker.callee : maker))) ||
    valuesOf(variable, source).some((value) => isResolver(value, source))
  );
}

function isResolver(value: Node, source: Source): boolean {
  const variable = variableOf(value, source);
  const promise = variable && asParameter(variable) && callTaking(asParameter(variable)!.fn);
  return promise?.type === "NewExpression" && lastName(promise.callee) === "Promise";
}

/** `new Promise((resolve) => waiting.push(resolve))`: other code decides when the task goes on. */
function leavesResolver(executor: Node | undefined, frame: Frame, source: Source): boolean {
  const resolve = isFunction(executor) && executor.params[0] && variableOf(executor.params[0], source);
  if (!resolve || readsOf(resolve, source).length === 0) return false;
  return ownSteps(executor, source).some((node) => {
    const store = changedBy(node);
    if (!store || /^on[a-z]/.test(lastName(store)) || !variablesIn(node, source).has(resolve)) return false;
    return originOf(store, frame, source) !== "own";
  });
}
