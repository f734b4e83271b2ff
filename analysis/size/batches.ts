// Is a list one of the batches into which its author has cut a longer one? Such a bound holds whatever its number.
import { isDrainedWhenFull } from "../fan-out/drained-list.js";
import { soundsLikeBatches, soundsLikeBatching, soundsLikeBatchSize } from "../guesses/sizes.js";
import { entryBehind, hasTrait } from "../packages/known-calls.js";
import { constantNumber } from "../summaries/constants.js";
import { isDefinedInSight } from "../summaries/origin.js";
import { summarised } from "../summaries/summarise.js";
import { definitionOf, usesOfFunction } from "../syntax/definitions.js";
import {
  asMethodCall,
  lastName,
  pathOf,
  rootOf,
  type Call,
  type MethodCall,
  type Node,
} from "../syntax/expressions.js";
import { originalName } from "../syntax/imports.js";
import { cached, type Source } from "../syntax/source.js";
import { allSteps, ownSteps, returnedBy } from "../syntax/traversal.js";
import {
  ancestorsInFunction,
  contains,
  isFunction,
  isLoop,
  ownerOf,
  type FunctionNode,
  type Loop,
} from "../syntax/tree.js";
import {
  asParameter,
  declaratorOf,
  initializerOf,
  isDeclaredIn,
  loopDeclaring,
  reassignmentsOf,
  variableOf,
  variablesIn,
} from "../syntax/variables.js";
import { optionIn } from "./fetched-size.js";
import { BATCH, known, short, type Size } from "./size.js";

/** The loop, or the function that calls itself, that runs a node once for each batch. */
function batchLoopAround(node: Node, source: Source): Node | undefined {
  const loop = ancestorsInFunction(node).find(isLoop);
  if (loop) return loop;
  const fn = ownerOf(node);
  return isFunction(fn) && callsItself(fn, source) ? fn : undefined;
}

export const callsItself = cached((fn: FunctionNode, source: Source): boolean =>
  usesOfFunction(fn, source).references.some((reference) => contains(fn, reference)),
);

/** Whether a number moves on from one round of the loop to the next. */
function advances(node: Node, loop: Node, source: Source): boolean {
  const variables = new Set(variablesIn(node, source));
  for (const variable of variables) {
    if (reassignmentsOf(variable, source).some((write) => contains(loop, write))) return true;
    if (!isDeclaredIn(variable, loop)) continue;
    if (loopDeclaring(variable) === loop || asParameter(variable)?.fn === loop) return true;
    const initializer = initializerOf(variable);
    if (initializer) for (const earlier of variablesIn(initializer, source)) variables.add(earlier);
  }
  return false;
}

/** Whether `start` and `end` move along together in the loop around `inner`. */
export function isWindow(start: Node, end: Node, inner: Node, source: Source): boolean {
  const loop = batchLoopAround(inner, source);
  if (!loop || lastName(definitionOf(end, source)) === "length") return false;
  return advances(start, loop, source) && advances(end, loop, source);
}

/** Whether a `slice` or `splice` takes the next batch off a list, in a loop. */
export function isBatchCut({ call, receiver, method }: MethodCall, source: Source): boolean {
  const [start, second] = call.arguments;
  const loop = batchLoopAround(call, source);
  if (!loop || !start || !second || lastName(second) === "length" || lastName(second) === "Infinity") return false;
  if (method === "splice") return !isLoop(loop) || outlivesRound(receiver, loop, source);
  const dropsWhatItTook = allSteps(loop, source).some((node) => {
    const rest = asMethodCall(node);
    const [from, to] = rest?.method === "slice" ? rest.call.arguments : [];
    return (
      from &&
      !to &&
      pathOf(rest!.receiver) === pathOf(receiver) &&
      source.code.getText(from) === source.code.getText(second)
    );
  });
  return dropsWhatItTook || isWindow(start, second, call, source);
}

/** Whether a list is still there in the next round: it is from outside the loop, as in `const { files } = this`. */
function outlivesRound(list: Node, loop: Loop, source: Source): boolean {
  const variable = variableOf(rootOf(list), source);
  if (!variable || !isDeclaredIn(variable, loop)) return true;
  const init = declaratorOf(variable)?.init;
  if (!init || ownSteps(init.parent, source).length > 0) return false;
  return [...variablesIn(init, source)].every((each) => !isDeclaredIn(each, loop));
}

/** The size of each item, where the items of a list are batches. */
export function sizeOfBatchesIn(list: Node, source: Source): Size | undefined {
  let definition = definitionOf(list, source);
  if (definition.type === "AwaitExpression") definition = definitionOf(definition.argument, source);
  const view = asMethodCall(definition);
  if (view?.method === "entries" || view?.method === "values") definition = definitionOf(view.receiver, source);
  if (definition.type !== "CallExpression") {
    const variable = variableOf(definition, source);
    const isGiven = !!variable && !!asParameter(variable);
    return isGiven && soundsLikeBatches(variable.name) ? short(definition, source) : undefined;
  }
  const { callee } = definition;
  if (makesBatches(definition, source) || cutsBatches.behind(callee, source).includes(true)) return BATCH;
  if (isDefinedInSight(callee, source) || entryBehind(callee, source)?.chunks) return undefined;
  return soundsLikeBatching(originalName(callee, source)) ? short(callee, source) : undefined;
}

function makesBatches(call: Call, source: Source): boolean {
  const hasWindow = call.arguments.some((argument) => isFunction(argument) && returnsWindow(argument, source));
  return hasWindow || hasTrait(call.callee, "chunks", source);
}

/** A function that cuts batches off a list, or fills them up one by one. */
const cutsBatches = summarised(false, (fn, source) => {
  if (!isFunction(fn)) return false;
  return allSteps(fn, source).some((step) => {
    if (step.type !== "CallExpression") return false;
    const cut = asMethodCall(step);
    if (cut?.method === "slice" || cut?.method === "splice") return isBatchCut(cut, source);
    const filled = cut?.method === "push" ? variableOf(cut.receiver, source) : undefined;
    return filled ? isDrainedWhenFull(filled, source) : makesBatches(step, source);
  });
});

/** `(_, page) => items.slice(page * size, (page + 1) * size)` */
function returnsWindow(callback: FunctionNode, source: Source): boolean {
  return returnedBy(callback, source).some((value) => {
    const cut = asMethodCall(value);
    const ends = cut?.method === "slice" ? cut.call.arguments : [];
    const isOwnList = !!cut && advances(cut.receiver, callback, source);
    return ends.length === 2 && !isOwnList && ends.every((end) => advances(end, callback, source));
  });
}

/** Past this, a batch size sets how much is read at a time, and says nothing of how many tasks should run. */
const LARGEST_BATCH = 1000;

/** The size of what a batching call seems to hand out: `eachInBatches({ batchSize: 10 }, callback)`. */
export function sizeHandedOutBy(call: Call, source: Source): Size | undefined {
  const option = call.arguments.map((each) => optionIn(each, soundsLikeBatchSize, source)).find(Boolean);
  const most = (option && constantNumber(option, source)) ?? 0;
  if (option) return most > LARGEST_BATCH ? known(most) : short(option, source);
  const isBatching =
    call.arguments.some(isFunction) &&
    soundsLikeBatching(pathOf(call.callee) ?? lastName(call.callee)) &&
    mayCallBackInLoop.behind(call.callee, source).every(Boolean);
  return isBatching ? short(call.callee, source) : undefined;
}

const mayCallBackInLoop = summarised(true, (fn, source) => {
  const callsParameter = (step: Node): boolean => {
    const callee = step.type === "CallExpression" && variableOf(step.callee, source);
    return !!callee && asParameter(callee)?.fn === fn && !!batchLoopAround(step, source);
  };
  return !isFunction(fn) || allSteps(fn, source).some(callsParameter);
});
