// Reads an expression that makes a list of promises, down to the code that starts each one.
import type { TSESTree } from "@typescript-eslint/utils";
import {
  asMethodCall,
  isEmptyArray,
  isWrapper,
  lastName,
  memberOn,
  methodCallOn,
  pathOf,
  unwrap,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { isWriteTarget } from "../syntax/effects.js";
import { cached, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction, type FunctionNode } from "../syntax/tree.js";
import { repeatersOf } from "../fan-out/repeaters.js";
import {
  declaratorOf,
  globalMethod,
  isExported,
  readsOf,
  reassignmentsOf,
  variableOf,
  type Variable,
} from "../syntax/variables.js";
import { isPromise } from "../sites/asynchrony.js";
import { additionTo } from "../fan-out/additions.js";
import { arityOf } from "../fan-out/arity.js";
import type { Mapping, Obstacle, ObstacleAt, TaskList } from "../fan-out/fan-out.js";
import { libraryMapping } from "../fan-out/find-fan-out.js";
import { writtenItemType } from "./list-type.js";
import { startOfValues } from "./deferred-value.js";

/** A task list in the making. */
export interface Parts extends TaskList {
  /** Expressions that stay where they are. Those that come before all the starts can do as they please. */
  eager: Node[];
  /** The pushes, and the lists that a `flatMap` callback returns: the only statements that may do anything. */
  additions: Set<Node>;
  /** The callbacks that return lists. */
  builders: FunctionNode[];
  /** Where the `length` of a holder is read. */
  lengths: Node[];
}

export function firstObstacle<Item>(
  items: Iterable<Item>,
  read: (item: Item) => ObstacleAt | undefined,
): ObstacleAt | undefined {
  for (const item of items) {
    const refusal = read(item);
    if (refusal) return refusal;
  }
  return undefined;
}

const refusal = (obstacle: Obstacle, at: Node): ObstacleAt => ({ obstacle, at });

/** Deeper than people nest lists, and shallower than the stack. */
const MAX_HOLDERS = 50;

export function readList(node: Node, parts: Parts, source: Source): ObstacleAt | undefined {
  const readAll = (lists: Node[]): ObstacleAt | undefined =>
    firstObstacle(lists, (list) => readList(list, parts, source));
  if (isWrapper(node)) return "typeAnnotation" in node ? refusal("list-type", node) : readAll([node.expression]);
  switch (node.type) {
    case "ArrayExpression":
      parts.mayHaveGaps ||= node.elements.includes(null);
      return firstObstacle(node.elements, (element) =>
        element ? readElements([startHeldBy(element, parts, source) ?? element], undefined, parts, source) : undefined,
      );
    case "ConditionalExpression":
      parts.eager.push(node.test);
      return readAll([node.consequent, node.alternate]);
    case "LogicalExpression":
      return node.operator === "&&" ? refusal("conditional", node) : readAll([node.left, node.right]);
    case "Identifier":
      return readHolder(node, parts, source);
    case "CallExpression":
      return node.typeArguments ? refusal("list-type", node.typeArguments) : readCall(node, parts, source);
    default:
      return refusal(node.type === "MemberExpression" ? "running-promise" : "chained", node);
  }
}

/** `start()` in `const first = start()`, where nothing but this element of the list reads `first`. */
function startHeldBy(element: Node, parts: Parts, source: Source): Node | undefined {
  const variable = element.type === "Identifier" ? variableOf(element, source) : undefined;
  const declarator = variable && declaratorOf(variable);
  if (declarator?.init?.type !== "CallExpression" || declarator.id.type !== "Identifier") return undefined;
  const isOnlyUse =
    variable!.references.length === 2 && !isExported(variable!) && repeatersOf(element, declarator)?.length === 0;
  if (!isOnlyUse || writtenItemType(declarator, source)) return undefined;
  parts.variables.push(declarator);
  return declarator.init;
}

function readElements(
  elements: Node[],
  statement: Node | undefined,
  parts: Parts,
  source: Source,
): ObstacleAt | undefined {
  const values = elements.filter(({ type }) => type !== "SpreadElement");
  if (values.length > 0) {
    const start = startOfValues(values, values.length === elements.length ? statement : undefined, source);
    if ("obstacle" in start) return start;
    parts.starts.push(start);
  }
  const lists = elements.flatMap((element) => (element.type === "SpreadElement" ? [element.argument] : []));
  const before = parts.mappings.length;
  const refused = firstObstacle(lists, (list) => readList(list, parts, source));
  parts.mayHaveGaps ||= parts.mappings
    .slice(before)
    .some(({ kind, items }) => kind === "map" && !isDense(items, source));
  return refused;
}

/** Whether an expression is seen to make an array with no holes. */
export function isDense(list: Node, source: Source): boolean {
  const node = unwrap(list);
  if (node.type === "ArrayExpression") return node.elements.every(Boolean);
  const makers = [globalMethod(node, "Object", source), globalMethod(node, "Array", source)];
  return (
    makers.some((name) => /^(keys|values|entries|from)$/.test(name ?? "")) || asMethodCall(node)?.method === "split"
  );
}

function readCall(call: Call, parts: Parts, source: Source): ObstacleAt | undefined {
  const [first, second] = call.arguments;
  if (globalMethod(call, "Array", source) === "from" && first) {
    if (!second) return refusal("chained", call.callee);
    return readMapping(
      { kind: "array-from", call, items: first, callback: second, thisArgument: call.arguments[2] },
      parts,
      source,
    );
  }
  if (libraryMapping(call, source)) return refusal("library-map", call.callee);
  const { receiver, method, member } = asMethodCall(call) ?? {};
  if (!receiver) return refusal("running-promise", call);
  if (method === "map" && first)
    return readMapping({ kind: "map", call, items: receiver, callback: first, thisArgument: second }, parts, source);
  if (method === "flatMap" && first) return readLists(call, parts, source);
  if (method === "flat" && !first && asMethodCall(receiver)?.method === "map")
    return readLists(asMethodCall(receiver)!.call, parts, source);
  if (method === "reduce") return refusal("loop", member!.property);
  if (method !== "concat") return refusal("chained", member!.property);
  return (
    readList(receiver, parts, source) ??
    firstObstacle(call.arguments, (argument) => {
      if (argument.type !== "SpreadElement") return readListOrPromise(argument, parts, source);
      const inner = asMethodCall(argument.argument);
      parts.mayHaveGaps = true;
      return inner?.method === "map" ? readLists(inner.call, parts, source) : refusal("list-or-promise", argument);
    })
  );
}

function readMapping(mapping: Mapping, parts: Parts, source: Source): ObstacleAt | undefined {
  const { call, items, callback, thisArgument } = mapping;
  if (thisArgument) return refusal("this-argument", thisArgument);
  if (call.arguments.some(({ type }) => type === "SpreadElement")) return refusal("library-map", call);
  if (isFunction(callback)) {
    const isSelfNamed = callback.id && source.code.getDeclaredVariables(callback)[0]!.references.length > 0;
    if (callback.generator || isSelfNamed) return refusal("library-map", callback);
    parts.eager.push(...callback.params);
  } else {
    const variable = variableOf(callback, source);
    if (!pathOf(callback) || isWrapper(callback)) return refusal("other-work", callback);
    if (variable && reassignmentsOf(variable, source).length > 0) return refusal("shared-variable", callback);
    // TypeScript refuses a call with more arguments than the function declares.
    if (source.isTypeScript && (arityOf(callback, source) ?? Infinity) > 2) return refusal("list-type", callback);
  }
  parts.eager.push(items);
  parts.mappings.push(mapping);
  return undefined;
}

/** `items.flatMap(callback)`, or a `map` whose results are then flattened. */
function readLists(call: Call, parts: Parts, source: Source): ObstacleAt | undefined {
  const items = asMethodCall(call)!.receiver;
  const [callback, thisArgument] = call.arguments;
  if (!isFunction(callback) || callback.generator) return refusal("list-or-promise", callback ?? call);
  if (callback.async) return readMapping({ kind: "flat-map", call, items, callback, thisArgument }, parts, source);
  const type = callback.returnType ?? call.typeArguments;
  if (type) return refusal("list-type", type);
  parts.eager.push(items, ...callback.params);
  parts.builders.push(callback);
  const results = returnedBy(callback, source);
  // A callback that can end with no `return` adds an `undefined`.
  parts.mayHaveGaps ||=
    callback.body.type === "BlockStatement" && callback.body.body.at(-1)?.type !== "ReturnStatement";
  for (const result of results) parts.additions.add(result);
  return firstObstacle(results, (result) => readListOrPromise(result, parts, source));
}

/** `concat` and `flatMap` take either, and the fix has to know which it is. */
function readListOrPromise(value: Node, parts: Parts, source: Source): ObstacleAt | undefined {
  const node = unwrap(value);
  if (value.type === "ConditionalExpression") {
    parts.eager.push(value.test);
    return firstObstacle([value.consequent, value.alternate], (arm) => readListOrPromise(arm, parts, source));
  }
  if (isPromise(node, source)) return readElements([value], undefined, parts, source);
  const isList = node.type !== "CallExpression" || /^(map|flatMap|flat|concat|from)$/.test(lastName(node.callee));
  return isList ? readList(value, parts, source) : refusal("list-or-promise", value);
}

/** The reads of a variable, sorted once however many sites use it. */
const readsByKind = cached((variable: Variable, source: Source) => {
  const reads = { pushes: [] as Call[], lengths: [] as Node[], others: [] as Node[] };
  for (const read of readsOf(variable, source)) {
    const [member, call] = [memberOn(read), methodCallOn(read)];
    if (call?.method === "push") reads.pushes.push(call.call);
    else if (member && lastName(member) === "length" && !isWriteTarget(member)) reads.lengths.push(member);
    else reads.others.push(read);
  }
  return reads;
});

function readHolder(use: TSESTree.Identifier, parts: Parts, source: Source): ObstacleAt | undefined {
  const variable = variableOf(use, source);
  const declarator = variable && declaratorOf(variable);
  if (declarator?.id.type !== "Identifier") return refusal("running-promise", use);
  const { pushes, lengths, others } = readsByKind(variable!, source);
  const other = reassignmentsOf(variable!, source)[0] ?? others.find((read) => read !== use);
  if (other) {
    const addition = additionTo(other);
    return addition ? refusal("loop", addition.call) : refusal("variable-reused", other.parent!);
  }
  const { init } = declarator;
  if (!init || isExported(variable!) || parts.variables.includes(declarator) || parts.variables.length > MAX_HOLDERS)
    return refusal("variable-reused", declarator);
  if (repeatersOf(use, declarator)?.length !== 0) return refusal("conditional", use);
  const type = writtenItemType(declarator, source);
  if (type && "obstacle" in type) return type;

  parts.variables.push(declarator);
  for (const length of lengths) parts.lengths.push(length);
  return (
    (isEmptyArray(init) ? undefined : readList(init, parts, source)) ??
    firstObstacle(pushes, (push) => {
      if (!repeatersOf(push, declarator) || push.range[0] > use.range[0]) return refusal("variable-reused", push);
      parts.additions.add(push);
      return readElements(
        push.arguments,
        push.parent.type === "ExpressionStatement" ? push.parent : undefined,
        parts,
        source,
      );
    })
  );
}
