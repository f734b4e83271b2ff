// Hazards in when a task runs: tasks that space themselves out, share a tick, or never give up their slot.
import { BATCHED_CALLS, TIMERS } from "../libraries/hazards.js";
import { annotationOf, typeName } from "../reading/annotations.js";
import { definitionOf } from "../reading/definitions.js";
import {
  asMethodCall,
  keyName,
  lastName,
  literalProperty,
  pathOf,
  rootOf,
  unwrap,
  type Call,
  type Node,
} from "../reading/expressions.js";
import { importOf } from "../reading/imports.js";
import type { Source } from "../reading/source.js";
import { allNodes, allSteps, ownSteps } from "../reading/traversal.js";
import { contains, isFunction, isPause } from "../reading/tree.js";
import {
  asParameter,
  globalMethod,
  initializerOf,
  isDeclaredIn,
  isReference,
  reassignmentsOf,
  variableOf,
} from "../reading/variables.js";
import { findIn, originOf, type Frame } from "./task-code.js";

/** A delay that grows with the index would be added to the wait for a slot. */
export function findStagger(frames: Frame[], source: Source): Node | undefined {
  return findIn(frames, (node, frame) => {
    if (node.type !== "CallExpression") return false;
    const option = literalProperty(node.arguments.at(-1), "delay");
    if (option) return growsWithIndex(option, frame, source, new Set());
    const imported = unwrap(node.callee).type === "Identifier" ? importOf(node.callee, source) : undefined;
    if (!TIMERS.test(imported?.name ?? "") && !TIMERS.test(lastName(node.callee)) && imported?.module !== "delay")
      return false;
    const delay = node.arguments.find(
      (argument) => !isFunction(argument) && !/^(r|res|resolve|done)$/.test(lastName(argument)),
    );
    const delays =
      lastName(node.callee) === "setTimeout" && node.arguments.length > 1 && !importOf(node.callee, source)
        ? node.arguments.slice(1, 2)
        : [delay];
    return delays.some((each) => each && growsWithIndex(each, frame, source, new Set()));
  });
}

function growsWithIndex(delay: Node, frame: Frame, source: Source, seen: Set<unknown>): boolean {
  return allNodes(delay, source).some((node) => {
    if (node.type === "CallExpression" && /^(indexOf|findIndex)$/.test(lastName(node.callee))) return true;
    const variable = isReference(node) ? variableOf(node, source) : undefined;
    if (!variable || seen.has(variable) || seen.size > 100) return false;
    seen.add(variable);
    // A counter that each task steps on stands in for the index.
    if (!isDeclaredIn(variable, frame.root))
      return reassignmentsOf(variable, source).some((write) => contains(frame.root, write));
    const parameter = asParameter(variable);
    if (frame.caller && parameter?.fn === frame.root) {
      const argument = frame.caller.call.arguments[parameter.position];
      return !!argument && growsWithIndex(argument, frame.caller.frame, source, seen);
    }
    const initializer = initializerOf(variable);
    const isResult = initializer && unwrap(initializer).type === "AwaitExpression";
    return initializer && !isResult
      ? growsWithIndex(initializer, frame, source, seen)
      : originOf(node, frame, source) === "index";
  });
}

/** Calls that are gathered by tick would become many small requests. */
export function findBatchedCall(frames: Frame[], source: Source): Node | undefined {
  return findIn(
    frames,
    (node, frame) =>
      node.type === "CallExpression" && isBatched(node.callee, source) && !isOwnLoader(node, frame, source),
  );
}

/** A loader that one task constructs has no other task's calls to gather. */
function isOwnLoader({ callee }: Call, frame: Frame, source: Source): boolean {
  const loader = definitionOf(rootOf(callee), source);
  return loader.type === "NewExpression" && contains(frame.root, loader);
}

export function isBatched(callee: Node, source: Source): boolean {
  const bound = asMethodCall(callee);
  const member = unwrap(bound?.method === "bind" ? bound.receiver : callee);
  if (member.type !== "MemberExpression") return false;
  return BATCHED_CALLS.some(({ method, receiver, package: name }) => {
    if (!method.test(lastName(member))) return false;
    if (!receiver) return true;
    const made = definitionOf(member.object, source);
    const annotation = source.isTypeScript ? annotationOf(member.object, source) : undefined;
    const maker = "callee" in made ? made.callee : undefined;
    if (maker && importOf(maker, source)?.module === name) return true;
    const binding = variableOf(member.object, source)?.identifiers[0]?.parent;
    const names = [
      chainOfNames(member.object),
      chainOfNames(maker ?? made),
      binding && keyName(binding),
      annotation && typeName(annotation),
    ];
    return names.some((each) => each && receiver.test(each));
  });
}

/** The names in `context.loaders[kind]`. */
function chainOfNames(wrapped: Node): string {
  let names = "";
  let node = unwrap(wrapped);
  for (; node.type === "MemberExpression"; node = unwrap(node.object)) names += ` ${lastName(node)}`;
  return `${lastName(node)}${names}`;
}

/** A clock that starts before the fan-out would run out while tasks wait for a slot. */
export function findSharedDeadline(frames: Frame[], source: Source): Node | undefined {
  const isDeadline = (value: Node | null, frame: Frame): boolean => {
    const made = value && pathOf(value) ? definitionOf(value, source) : undefined;
    if (!made || !("callee" in made) || originOf(value!, frame, source) !== "shared") return false;
    return allSteps(made, source).some((step) => step.type === "CallExpression" && TIMERS.test(lastName(step.callee)));
  };
  return findIn(frames, (node, frame) => {
    const last = node.type === "CallExpression" ? node.arguments.at(-1) : undefined;
    if (last?.type === "ArrayExpression") {
      return globalMethod(node, "Promise", source) === "race" && last.elements.some((each) => isDeadline(each, frame));
    }
    const signal = literalProperty(last, "signal");
    return signal && isDeadline(signal, frame);
  });
}

/** A task that never ends never frees its slot. */
export function findEndlessLoop(frames: Frame[], source: Source): Node | undefined {
  return findIn(frames, (node) => {
    const test = node.type === "WhileStatement" || node.type === "ForStatement" ? node.test : undefined;
    if (test !== null && !(test?.type === "Literal" && test.value)) return false;
    const inside = ownSteps(node, source);
    return inside.some(isPause) && !inside.some(({ type }) => /^(Break|Return|Throw)Statement$/.test(type));
  });
}
