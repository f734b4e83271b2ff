import { PROMISE_WRAPPERS } from "../libraries/hazards.js";
import { definitionOf } from "../reading/definitions.js";
import { changedBy } from "../reading/effects.js";
import {
  alternativesOf,
  asMethodCall,
  lastName,
  pathOf,
  PROMISE_HANDLERS,
  rootOf,
  unwrap,
  type Node,
} from "../reading/expressions.js";
import { cached, type Source } from "../reading/source.js";
import { returnedBy } from "../reading/traversal.js";
import { isFunction } from "../reading/tree.js";
import { globalMethod, initializerOf, variableOf } from "../reading/variables.js";
import { readsStoredValue } from "../work/no-work.js";
import { isNamedForPromises } from "../work/running-items.js";
import { findIn, originOf, type Frame } from "./task-code.js";

/** The values that a node waits for, or attaches a handler to. */
export const waitedFor = cached((node: Node, source: Source): Node[] => {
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

export function isExisting(value: Node, source: Source): boolean {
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
