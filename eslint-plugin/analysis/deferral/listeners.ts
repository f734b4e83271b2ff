import { LISTENING_FUNCTIONS, LISTENING_IMPORTS, LISTENING_METHODS, LISTENING_PACKAGES } from "../libraries/hazards.js";
import { functionOf } from "../reading/definitions.js";
import { changedBy } from "../reading/effects.js";
import { asMethodCall, lastName, pathOf, rootOf, type Node } from "../reading/expressions.js";
import { importOf, originalName, packageOf } from "../reading/imports.js";
import { type Source } from "../reading/source.js";
import { ownSteps } from "../reading/traversal.js";
import { isFunction, ownerOf } from "../reading/tree.js";
import { asParameter, variableOf } from "../reading/variables.js";
import { findIn, originOf, type Frame } from "./task-code.js";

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
