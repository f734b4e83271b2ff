import type { Producer } from "../fan-out/fan-out.js";
import { definitionOf, functionOf } from "../reading/definitions.js";
import {
  alternativesOf,
  asMethodCall,
  callOf,
  lastName,
  unwrap,
  type Call,
  type Node,
} from "../reading/expressions.js";
import { importOf } from "../reading/imports.js";
import type { Source } from "../reading/source.js";
import { allSteps } from "../reading/traversal.js";
import { arrayIteratedBy, contains, isFunction } from "../reading/tree.js";
import {
  asParameter,
  declaratorOf,
  globalMethod,
  isDeclaredIn,
  loopDeclaring,
  valuesOf,
  variableOf,
  type Variable,
} from "../reading/variables.js";

/** Code that one task runs: its callback or loop body, or a helper in the file and the call that leads there. */
export interface Frame {
  root: Node;
  steps: Node[];
  caller?: { frame: Frame; call: Call };
}

/** Further down, a helper is library code in all but place, and is trusted like a callee that cannot be seen. */
const MAX_HELPER_DEPTH = 3;

/** The callback's own frame comes first. There is none where its body is not in the file. */
export function framesOf(producer: Producer, source: Source): Frame[] {
  const root = producer.kind === "push" ? producer.repeaters[0] : functionOf(producer.callback, source);
  if (!root) return [];
  const frames: Frame[] = [{ root, steps: allSteps(taskCodeOf(root), source) }];
  const entered = new Set<Node>([root]);
  let level = frames;
  for (let depth = 0; depth < MAX_HELPER_DEPTH; depth++) {
    level = level.flatMap((frame) =>
      frame.steps.flatMap((call): Frame[] => {
        if (call.type !== "CallExpression") return [];
        const helper = functionOf(call.callee, source);
        if (!helper || entered.has(helper) || contains(frame.root, helper)) return [];
        entered.add(helper);
        return [{ root: helper, steps: allSteps(helper, source), caller: { frame, call } }];
      }),
    );
    frames.push(...level);
  }
  return frames;
}

/** What runs for each item. A loop's head runs once. */
export function taskCodeOf(root: Node): Node {
  return root.type === "ForOfStatement" ? root.body : root;
}

/** Where a value that a task uses comes from. */
export type Origin =
  | "item"
  | "index"
  /** Picked out of something that the tasks share: `sockets[id]`. */
  | "looked-up"
  | "shared"
  /** The task made it. */
  | "own";

const MAX_STEPS = 40;

export function originOf(wrapped: Node, frame: Frame, source: Source, steps = 0): Origin {
  if (steps > MAX_STEPS) return "shared";
  const node = unwrap(wrapped);
  const trace = (next: Node): Origin => originOf(next, frame, source, steps + 1);
  switch (node.type) {
    case "Identifier": {
      const variable = variableOf(node, source);
      return variable && isDeclaredIn(variable, frame.root)
        ? originOfLocal(variable, frame, source, steps + 1)
        : "shared";
    }
    case "ThisExpression": {
      const receiver = frame.caller && asMethodCall(frame.caller.call)?.receiver;
      return receiver ? originOf(receiver, frame.caller!.frame, source, steps + 1) : "shared";
    }
    case "MemberExpression": {
      const origin = trace(node.object);
      return origin === "shared" && node.computed && node.property.type !== "Literal" ? "looked-up" : origin;
    }
    case "CallExpression": {
      const receiver = asMethodCall(node)?.receiver;
      const isRequest = importOf(node.callee, source) && /^(get|find)$/.test(lastName(node.callee));
      const looksUp = /^(get|at|find|lookup|querySelector)([A-Z]|$)/.test(lastName(node.callee)) && !isRequest;
      if (!looksUp || /^https?$/.test(receiver ? lastName(receiver) : "")) return "own";
      return receiver && trace(receiver) === "own" ? "own" : "looked-up";
    }
    default:
      return (
        alternativesOf(node)
          ?.map(trace)
          .find((origin) => origin !== "own") ?? "own"
      );
  }
}

function originOfLocal(variable: Variable, frame: Frame, source: Source, steps: number): Origin {
  const trace = (next: Node | undefined, from = frame): Origin => (next ? originOf(next, from, source, steps) : "own");
  const parameter = asParameter(variable);
  if (parameter?.fn === frame.root) {
    if (frame.caller) return trace(frame.caller.call.arguments[parameter.position], frame.caller.frame);
    const list = parameter.position === 0 ? arrayIteratedBy(parameter.fn) : undefined;
    if (list && isIndexOf(list, variable, source)) return "index";
    return (["item", "index"] as const)[parameter.position] ?? "shared";
  }
  if (parameter)
    return trace(
      callOf(parameter.fn)?.arguments[parameter.position] ??
        (parameter.position === 0 ? arrayIteratedBy(parameter.fn) : undefined),
    );
  const loop = loopDeclaring(variable);
  if (loop === frame.root) return isIndexOf(loop.right, variable, source) ? "index" : "item";
  if (loop) return trace(loop.right);
  const declarator = declaratorOf(variable);
  const values = declarator?.init ? [declarator.init] : valuesOf(variable, source);
  return values.map((value) => (isFunction(value) ? "own" : trace(value))).find((origin) => origin !== "own") ?? "own";
}

/** Whether a variable takes the indexes from `items.entries()`, `Array(n).keys()` or `range(n)`. */
function isIndexOf(list: Node, variable: Variable, source: Source): boolean {
  let node = definitionOf(list, source);
  if (node.type === "ArrayExpression" && node.elements[0]?.type === "SpreadElement") node = node.elements[0].argument;
  else if (globalMethod(node, "Array", source) === "from") node = (node as Call).arguments[0] ?? node;
  if (node.type !== "CallExpression") return false;
  const method = lastName(node.callee);
  if (node.arguments.length > 0) return method === "range";
  const [name] = variable.identifiers;
  const isFirst = name?.parent.type === "ArrayPattern" && name.parent.elements[0] === name;
  if (method === "entries") return isFirst;
  const counted = method === "keys" ? asMethodCall(node)?.receiver : undefined;
  return !!counted && "callee" in counted && lastName(counted.callee) === "Array";
}

/** The first node in a task's code that passes a test. */
export function findIn(frames: Frame[], test: (node: Node, frame: Frame) => boolean | undefined): Node | undefined {
  for (const frame of frames) {
    const found = frame.steps.find((node) => test(node, frame));
    if (found) return found;
  }
  return undefined;
}
