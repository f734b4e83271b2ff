// The ways in which authors bound a fan-out by hand. These hold whatever the number is.
import { BATCH_LISTS, CHUNKING_FUNCTIONS } from "../guesses/sizes.js";
import { constantNumber } from "../summaries/constants.js";
import { definitionOf, usesOfFunction } from "../syntax/definitions.js";
import { isWriteTarget } from "../syntax/effects.js";
import {
  asMethodCall,
  callOf,
  callTaking,
  lastName,
  memberOn,
  methodCallOn,
  pathOf,
  rootOf,
  unwrap,
  type MethodCall,
  type Node,
} from "../syntax/expressions.js";
import { importOf, originalName } from "../syntax/imports.js";
import { cached, type Source } from "../syntax/source.js";
import { allSteps, ownSteps, returnedBy } from "../syntax/traversal.js";
import {
  ancestorsInFunction,
  contains,
  isFunction,
  isLoop,
  isPause,
  ownerOf,
  type FunctionNode,
  type Loop,
} from "../syntax/tree.js";
import {
  asParameter,
  declaratorOf,
  globalMethod,
  initializerOf,
  isDeclaredIn,
  loopDeclaring,
  readsOf,
  reassignmentsOf,
  variableOf,
  variablesIn,
  type Variable,
} from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";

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

/** Whether the items of a list are batches: it comes from `chunk()`, or is named for them. */
export function holdsBatches(list: Node, source: Source): boolean {
  let definition = definitionOf(list, source);
  if (definition.type === "AwaitExpression") definition = definitionOf(definition.argument, source);
  const entries = asMethodCall(definition);
  if (entries && /^(entries|values)$/.test(entries.method)) definition = definitionOf(entries.receiver, source);
  if (BATCH_LISTS.test(lastName(list)) || BATCH_LISTS.test(lastName(definition))) return true;
  if (definition.type !== "CallExpression") return false;
  const { callee } = definition;
  if (CHUNKING_FUNCTIONS.test(`${originalName(callee, source)} ${importOf(callee, source)?.module ?? ""}`)) return true;
  if (definition.arguments.length === 2 && /(batch|chunk)_?size/i.test(lastName(definition.arguments[1]!))) return true;
  if (definition.arguments.some((argument) => isFunction(argument) && returnsWindow(argument, source))) return true;
  return cutsBatches.behind(callee, source).includes(true);
}

const cutsBatches = summarised(
  false,
  (fn, source) =>
    isFunction(fn) && ownSteps(fn, source).some((node) => node.type === "CallExpression" && isSliceBatch(node, source)),
);

/** `(_, page) => items.slice(page * size, (page + 1) * size)` */
function returnsWindow(callback: FunctionNode, source: Source): boolean {
  return returnedBy(callback, source).some((value) => {
    const cut = asMethodCall(value);
    const ends = cut?.method === "slice" ? cut.call.arguments : [];
    const isOwnList = !!cut && advances(cut.receiver, callback, source);
    return ends.length === 2 && !isOwnList && ends.every((end) => advances(end, callback, source));
  });
}

function isSliceBatch(node: Node, source: Source): boolean {
  const cut = asMethodCall(node);
  return !!cut && /^(slice|splice)$/.test(cut.method) && isBatchCut(cut, source);
}

/** Whether a list is filled up to some length and then emptied or waited for: `if (batch.length >= size) ...`. */
export const isDrainedWhenFull = cached((list: Variable, source: Source): boolean => {
  const reads = readsOf(list, source);
  if (reads.some((read) => isRaced(read, source))) return true;
  const isEmptied = reassignmentsOf(list, source).length > 0 || reads.some(empties);
  return isEmptied && reads.some((read) => isComparedWithCap(read, source));
});

function isRaced(list: Node, source: Source): boolean {
  const call = callTaking(list);
  return !!call && globalMethod(call, "Promise", source) === "race" && ancestorsInFunction(call).some(isLoop);
}

function empties(list: Node): boolean {
  const member = memberOn(list);
  const isTruncated = !!member && lastName(member) === "length" && isWriteTarget(member);
  return isTruncated || /^(splice|shift|clear|delete)$/.test(methodCallOn(list)?.method ?? "");
}

function isComparedWithCap(list: Node, source: Source): boolean {
  const length = memberOn(list);
  const test = length && /^(length|size)$/.test(lastName(length)) ? length.parent : undefined;
  if (test?.type !== "BinaryExpression" || !/^([<>]=?|===?|%)$/.test(test.operator)) return false;
  const cap = test.left === length ? test.right : test.left;
  return (constantNumber(cap, source) ?? Infinity) > 1 && lastName(cap) !== "length";
}

/** Whether a function is a lane of a worker pool: it keeps taking work from something that all lanes share. */
export const isWorker = cached((fn: FunctionNode, source: Source): boolean => {
  const nodes = ownSteps(fn, source);
  const loops = nodes.filter(isLoop).filter((loop) => isPause(loop) || ownSteps(loop, source).some(isPause));
  if (loops.some((loop) => sharesInput(loop, fn, source))) return true;
  return callsItself(fn, source) && nodes.some((node) => takesShared(node, fn, source));
});

function isShared(node: Node, fn: FunctionNode, source: Source): boolean {
  const variable = variableOf(rootOf(node), source);
  return !variable || !isDeclaredIn(variable, fn.body);
}

function takesShared(node: Node, fn: FunctionNode, source: Source): boolean {
  const taking = asMethodCall(node);
  if (taking)
    return /^(shift|pop|splice|next|dequeue|take)$/.test(taking.method) && isShared(taking.receiver, fn, source);
  if (node.type !== "UpdateExpression" || node.parent.type === "ExpressionStatement") return false;
  // A number that is passed in is a copy.
  const counter = variableOf(node.argument, source);
  return counter ? !isDeclaredIn(counter, fn) : isShared(node.argument, fn, source);
}

function sharesInput(loop: Loop, fn: FunctionNode, source: Source): boolean {
  if (ownSteps(loop, source).some((node) => takesShared(node, fn, source))) return true;
  const isLocal = (node: Node): boolean =>
    [...variablesIn(node, source)].some((variable) => isDeclaredIn(variable, fn.body));
  switch (loop.type) {
    case "ForOfStatement": {
      const isIterator = unwrap(loop.right).type === "Identifier" && isShared(loop.right, fn, source);
      const definition = definitionOf(loop.right, source);
      const isMadeOnce =
        definition.type === "CallExpression" && /^(values|entries|keys|)$/.test(lastName(definition.callee));
      // `Array(n).fill(items.values()).map(worker)` hands each lane the same iterator.
      const variable = variableOf(loop.right, source);
      const isHandedIn =
        !!variable && asParameter(variable)?.fn === fn && !usesOfFunction(fn, source).references.some(callOf);
      return isIterator && (loop.await || isHandedIn || isMadeOnce || /iter|queue|cursor/i.test(lastName(loop.right)));
    }
    case "ForStatement":
      // Each lane takes every nth item.
      return (
        loop.update?.type === "AssignmentExpression" &&
        !!loop.init &&
        [...variablesIn(loop.init, source)].some((variable) => asParameter(variable)?.fn === fn)
      );
    case "WhileStatement":
      return (
        fn.params.length === 0 || (!isLocal(loop.test) && /\.(length|size)\b/.test(source.code.getText(loop.test)))
      );
    default:
      return false;
  }
}
