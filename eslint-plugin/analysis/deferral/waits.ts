// Hazards in what a task waits for: promises that already run, events, and other tasks.
import {
  LISTENING_FUNCTIONS,
  LISTENING_IMPORTS,
  LISTENING_METHODS,
  LISTENING_PACKAGES,
  MEETING_POINTS,
  PROMISE_WRAPPERS,
} from "../libraries.js";
import { definitionOf, functionOf } from "../reading/definitions.js";
import { changedBy } from "../reading/effects.js";
import {
  alternativesOf,
  asMethodCall,
  callTaking,
  lastName,
  pathOf,
  PROMISE_HANDLERS,
  rootOf,
  unwrap,
  type Node,
} from "../reading/expressions.js";
import { importOf, originalName, packageOf } from "../reading/imports.js";
import { cached, type Source } from "../reading/source.js";
import { allNodes, allSteps, ownSteps, returnedBy } from "../reading/traversal.js";
import { isFunction, isPause, ownerOf } from "../reading/tree.js";
import {
  asParameter,
  declaratorOf,
  globalMethod,
  initializerOf,
  readsOf,
  valuesOf,
  variableOf,
  variablesIn,
} from "../reading/variables.js";
import { readsStoredValue } from "../work/no-work.js";
import { isNamedForPromises } from "../work/running-items.js";
import { placeOf } from "./shared-state.js";
import { findIn, originOf, type Frame } from "./task-code.js";

/** The values that a node waits for, or attaches a handler to. */
const waitedFor = cached((node: Node, source: Source): Node[] => {
  const handler = node.type === "CallExpression" ? asMethodCall(node) : undefined;
  const value =
    node.type === "AwaitExpression"
      ? node.argument
      : handler && PROMISE_HANDLERS.has(handler.method) && handler.receiver;
  const values = value ? [value] : takenAsPromises(node, source);
  // Grows as it is read.
  for (const [index, each] of values.entries()) {
    const inner = unwrap(each);
    const isCombined = inner.type === "CallExpression" && globalMethod(inner, "Promise", source);
    if (isCombined) values.push(...inner.arguments);
    else if (inner.type === "ArrayExpression" && index > 0)
      values.push(...inner.elements.filter((element) => !!element));
    else values.push(...(alternativesOf(inner) ?? []));
  }
  return values.map(unwrap).filter((each) => !alternativesOf(each));
});

/** The arguments of a call that makes sense only for promises. */
function takenAsPromises(node: Node, source: Source): Node[] {
  if (node.type !== "CallExpression") return [];
  if (/^(race|any)$/.test(globalMethod(node, "Promise", source) ?? "")) return [node];
  return PROMISE_WRAPPERS.test(lastName(node.callee)) ? node.arguments.slice(0, 1) : [];
}

function isExisting(value: Node, source: Source): boolean {
  const variable = variableOf(value, source);
  const node = unwrap((variable && initializerOf(variable)) ?? value);
  return node.type === "CallExpression"
    ? readsStoredValue(node, source)
    : node.type === "Identifier" || node.type === "MemberExpression" || (!!variable && node === value);
}

/** A handler that is attached late turns the promise's rejection into a crash. */
export function findRunningPromise(frames: Frame[], source: Source): Node | undefined {
  return findIn(frames, (node, frame) => {
    const handedOn =
      node.type === "CallExpression"
        ? node.arguments
        : node === frame.root && isFunction(node)
          ? returnedBy(node, source)
          : [];
    const values = [
      ...waitedFor(node, source),
      ...handedOn.flatMap((value) => alternativesOf(value) ?? [value]).filter(isNamedForPromises),
    ];
    return values.some((value) => isExisting(value, source) && isPerTask(value, frame, source));
  });
}

function isPerTask(value: Node, frame: Frame, source: Source): boolean {
  const origin = originOf(value, frame, source);
  if (origin !== "looked-up") return origin === "item";
  // A cache that the tasks fill themselves holds no promise that was there before.
  const store = rootOf(asMethodCall(definitionOf(value, source))?.receiver ?? definitionOf(value, source));
  const fills = (node: Node): boolean => {
    const target = changedBy(node);
    return !!target && pathOf(rootOf(target)) === pathOf(store);
  };
  return !frame.steps.some(fills);
}

/** An event that fires before a late task listens is missed, and the task hangs. */
export function findListener(frames: Frame[], source: Source): Node | undefined {
  return findIn(frames, (node, frame) => {
    const emitter = emitterOf(node, source);
    return emitter && !isSetUp(node, emitter, frame, source) && originOf(emitter, frame, source) !== "own";
  });
}

/** A helper that registers a handler on its own object, and waits for nothing, is setting that object up. */
function isSetUp(listening: Node, emitter: Node, frame: Frame, source: Source): boolean {
  if (!frame.caller || rootOf(emitter).type !== "ThisExpression") return false;
  const owner = ownerOf(listening);
  // `open().then((socket) => { this.socket = socket; this.socket.on("error", log); })`
  const storesEmitter = (step: Node): boolean => {
    const variable = step.type === "AssignmentExpression" && variableOf(step.right, source);
    return !!variable && asParameter(variable)?.fn === owner && pathOf(changedBy(step)!) === pathOf(emitter);
  };
  const isStatement = listening.parent?.type === "ExpressionStatement";
  return isStatement && (owner === frame.root || ownSteps(owner, source).some(storesEmitter));
}

function emitterOf(node: Node, source: Source): Node | undefined {
  if (node.type === "AssignmentExpression") {
    return node.left.type === "MemberExpression" &&
      /^on[a-z]+$/.test(lastName(node.left)) &&
      lastName(node.left) !== "online" &&
      node.right.type !== "Literal"
      ? node.left.object
      : undefined;
  }
  if (node.type !== "CallExpression") return undefined;
  const [first, second] = node.arguments;
  const { receiver, method } = asMethodCall(node) ?? {};
  if (receiver && ![LISTENING_METHODS, LISTENING_FUNCTIONS, LISTENING_IMPORTS].some((names) => names.test(method!)))
    return undefined;
  const imported = importOf(node.callee, source);
  const isFromPackage = imported && LISTENING_PACKAGES.has(packageOf(imported));
  const isFunctionCall = !receiver || isFromPackage || /^(events|EventEmitter|stream)$/.test(lastName(receiver));
  const name = originalName(node.callee, source);
  const takesEmitter = first && first.type !== "Literal" && !isFunction(first) && (second || name !== "once");
  const mayBeFromPackage = imported ? isFromPackage : !functionOf(node.callee, source);
  const listens =
    LISTENING_FUNCTIONS.test(name) ||
    (isFromPackage && !imported.name) ||
    (mayBeFromPackage && LISTENING_IMPORTS.test(name));
  if (isFunctionCall && takesEmitter && listens) return first;
  const getsListener = node.arguments.some(isFunction) || method !== "subscribe";
  return LISTENING_METHODS.test(method ?? "") && getsListener ? receiver : undefined;
}

/** If the tasks that hold the slots wait for one that has none, nothing ever finishes. */
export function findSiblingWait(frames: Frame[], source: Source): Node | undefined {
  const settles = (): boolean => !!findIn(frames, (node, frame) => settlesShared(node, frame, source));
  const isChanged = (path: string | undefined): boolean =>
    !!path &&
    !!findIn(frames, (node, frame) => {
      const target = changedBy(node);
      return target && placeOf(target) === path && originOf(target, frame, source) !== "own";
    });
  return findIn(frames, (node, frame) => {
    if (node.type === "WhileStatement" || node.type === "DoWhileStatement") {
      const polls = ownSteps(node.body, source).some(isPause) || isPause(node.body);
      const changesItself = allSteps(node, source).some(
        (each) => changedBy(each) && originOf(changedBy(each)!, frame, source) !== "own",
      );
      return polls && !changesItself && allNodes(node.test, source).some((each) => isChanged(pathOf(each)));
    }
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
