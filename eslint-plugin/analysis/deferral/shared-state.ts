// Before the fix, every callback runs up to its first `await` before any of them goes past it.
import { changedBy, isWriteTarget } from "../reading/effects.js";
import { pathOf, rootOf, unwrap, type Node } from "../reading/expressions.js";
import { cached, type Source } from "../reading/source.js";
import { allNodes, allSteps, ownSteps } from "../reading/traversal.js";
import { alwaysLeaves, contains, isFunction, isPause, ownerOf } from "../reading/tree.js";
import { asParameter, isDeclaredIn, isReference, readsOf, variableOf } from "../reading/variables.js";
import { originOf, type Frame } from "./task-code.js";

/** Where a callback would see what earlier ones did after their `await`, or changes the list as it is read. */
export function findSharedState(frames: Frame[], items: Node, source: Source): Node | undefined {
  for (const frame of frames) {
    const { caller } = frame;
    // A helper that the callback calls first thing is as good as the callback's own code.
    if (caller && (caller.frame.caller || !runsBeforePause(caller.call, caller.frame, source))) continue;
    const found = sharedStateIn(frame, items, source);
    if (found) return found;
  }
  return undefined;
}

const firstPauseIn = cached((root: Node, source: Source): number =>
  ownSteps(root, source).reduce((first, node) => (isPause(node) ? Math.min(first, node.range[1]) : first), Infinity),
);

function runsBeforePause(node: Node, { root }: Frame, source: Source): boolean {
  const isBefore = node.range[1] < firstPauseIn(root, source) || isFirstAwaited(node, root, source);
  return isBefore && ownerOf(node) === (isFunction(root) ? root : ownerOf(root));
}

/** The operand of the first `await` ends where that does, and is evaluated before it. */
function isFirstAwaited(node: Node, root: Node, source: Source): boolean {
  return node.parent?.type === "AwaitExpression" && node.parent.range[1] === firstPauseIn(root, source);
}

function sharedStateIn(frame: Frame, items: Node, source: Source): Node | undefined {
  const firstPause = firstPauseIn(frame.root, source);
  const runsAtOnce = (node: Node): boolean => runsBeforePause(node, frame, source);
  const early = new Set<string | undefined>();
  const late = new Set<string | undefined>();
  /** Numbers and other values that are replaced whole, and the lengths of lists. */
  const lateValues = new Set<string>();
  for (const node of frame.steps) {
    const target = changedBy(node);
    const variable = target && node.type !== "CallExpression" ? variableOf(target, source) : undefined;
    // Assigning to the task's own variable changes nothing of what it held.
    if (variable && isDeclaredIn(variable, frame.root)) continue;
    if (!target || !/^(shared|looked-up)$/.test(originOf(target, frame, source))) continue;
    const place = placeOf(target);
    if (runsAtOnce(node) && isInput(target, place, items, frame, source)) return node;
    // `total += await size(file)` reads the total before it waits.
    const readsThenWaits =
      node.type === "AssignmentExpression" &&
      (/^[-+*/]=$/.test(node.operator) || (node.operator !== "=" && !!pathOf(target))) &&
      allSteps(node.right, source).some(isPause);
    if (readsThenWaits || (runsAtOnce(node) && isReadLater(node, firstPause, frame, source))) return node;
    (runsAtOnce(node) ? early : late).add(place);
    if (place && node.type === "CallExpression") lateValues.add(`${place}.length`).add(`${place}.size`);
    else if (pathOf(target)) lateValues.add(place!);
  }
  const isChangedLater = (node: Node): boolean => {
    const path = pathOf(node);
    return path !== undefined && late.has(path) && !early.has(path);
  };
  if (late.size === 0) return undefined;
  for (const place of early) for (const value of [place, `${place}.length`, `${place}.size`]) lateValues.delete(value!);
  // `const before = total; await save(); total = before + 1;`
  const readsLateValue = (node: Node): boolean =>
    (node.type === "MemberExpression" || isReference(node)) &&
    lateValues.has(pathOf(node)!) &&
    !isWriteTarget(node) &&
    runsAtOnce(node);
  return (
    allNodes(frame.root, source).find(readsLateValue) ??
    frame.steps.find((node) => {
      if (node.type !== "IfStatement" || !runsAtOnce(node.test)) return false;
      const decides = alwaysLeaves(node.consequent) || allSteps(node.consequent, source).some(isPause);
      return decides && allNodes(node.test, source).some(isChangedLater);
    })
  );
}

/** `current = item; await save(); log(current);` sees the last item that has started. */
function isReadLater(write: Node, firstPause: number, frame: Frame, source: Source): boolean {
  const variable = write.type === "AssignmentExpression" && write.operator === "=" && variableOf(write.left, source);
  if (!variable || originOf(write.right, frame, source) === "own") return false;
  return readsOf(variable, source).some((read) => read.range[0] >= firstPause && contains(frame.root, read));
}

/** `done` in `done[name]`, and `this.done` in `this.done[name]`. */
export function placeOf(target: Node): string | undefined {
  let node = unwrap(target);
  while (node.type === "MemberExpression" && !pathOf(node)) node = unwrap(node.object);
  return pathOf(node);
}

function isInput(target: Node, place: string | undefined, items: Node, frame: Frame, source: Source): boolean {
  const variable = variableOf(rootOf(target), source);
  const parameter = variable && asParameter(variable);
  if (parameter?.fn !== frame.root) return place !== undefined && place === pathOf(items);
  // The callback's own shared parameter is its third, which is the list.
  const argument = frame.caller?.call.arguments[parameter.position];
  return !frame.caller || (!!argument && isInput(argument, pathOf(argument), items, frame.caller.frame, source));
}
