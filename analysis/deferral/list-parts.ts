// Reads the expression that a site waits for, down to the code that starts each promise.
import type { TSESTree } from "@typescript-eslint/utils";
import { additionTo } from "../fan-out/additions.js";
import type { Obstacle, ObstacleAt, TaskList } from "../fan-out/fan-out.js";
import { findFanOut } from "../fan-out/find-fan-out.js";
import { isWriteTarget } from "../syntax/effects.js";
import {
  alternativesOf,
  asMethodCall,
  isEmptyArray,
  lastName,
  memberOn,
  methodCallOn,
  unwrap,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { repeatersOf } from "../fan-out/repeaters.js";
import { declaratorOf, isExported, readsOf, reassignmentsOf, variableOf, type Variable } from "../syntax/variables.js";
import { deferredValueOf } from "./deferred-value.js";
import { writtenItemType } from "./list-type.js";

/** A task list in the making. */
export interface Parts extends TaskList {
  /** Expressions that stay where they are. Those that come before all the starts can do as they please. */
  eager: Node[];
  /** The pushes: the only statements between the starts that may do anything. */
  pushes: Set<Node>;
  /** Where the list's `length` is read. */
  lengths: Node[];
}

export function firstObstacle<Item>(
  items: Iterable<Item>,
  read: (item: Item) => ObstacleAt | undefined,
): ObstacleAt | undefined {
  for (const item of items) {
    const found = read(item);
    if (found) return found;
  }
  return undefined;
}

/** A variable that is pushed to, or a literal that spreads mappings. */
export function readList(list: Node, parts: Parts, source: Source): ObstacleAt | undefined {
  if (list.type === "Identifier") return readVariable(list, parts, source);
  if (list.type !== "ArrayExpression") return obstacleIn(list, source);
  return firstObstacle(list.elements, (element) => {
    if (element?.type === "SpreadElement") return readMapping(element.argument, parts, source);
    return element ? readValue(element, undefined, parts, source) : { obstacle: "several-lists", at: list };
  });
}

/** Why some other expression cannot come to hold functions. */
function obstacleIn(list: Node, source: Source): ObstacleAt {
  if ("typeAnnotation" in list && list.typeAnnotation) return { obstacle: "list-type", at: list };
  const fanOut = findFanOut(list, source);
  if (!("producers" in fanOut)) return { obstacle: "running-promise", at: list };
  const isPlain = fanOut.kind === "single" || unwrap(list).type === "Identifier" || alternativesOf(list);
  const obstacle = isPlain ? "several-lists" : fanOut.obstacle!;
  return { obstacle, at: isPlain ? list : (fanOut.cause ?? asMethodCall(list)?.member.property ?? list) };
}

function readValue(value: Node, push: Call | undefined, parts: Parts, source: Source): ObstacleAt | undefined {
  if (value.type === "SpreadElement") return { obstacle: "several-lists", at: value };
  const deferred = deferredValueOf(value, push, source);
  if ("obstacle" in deferred) return deferred;
  parts.values.push(deferred);
  return undefined;
}

/** Only an arrow function that is written in place can return a function instead, and still read well. */
function readMapping(list: Node, parts: Parts, source: Source): ObstacleAt | undefined {
  const fanOut = list.type === "CallExpression" ? findFanOut(list, source) : undefined;
  const mapping = fanOut?.kind === "single" && !fanOut.obstacle ? fanOut.producers[0] : undefined;
  if (!mapping || mapping.kind === "push" || mapping.callback.type !== "ArrowFunctionExpression")
    return obstacleIn(list, source);
  if (mapping.call.typeArguments) return { obstacle: "list-type", at: mapping.call.typeArguments };
  parts.eager.push(...mapping.callback.params, mapping.items);
  parts.mappings.push(mapping);
  return undefined;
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

function readVariable(use: TSESTree.Identifier, parts: Parts, source: Source): ObstacleAt | undefined {
  const found = (obstacle: Obstacle, at: Node): ObstacleAt => ({ obstacle, at });
  const variable = variableOf(use, source)!;
  const declarator = declaratorOf(variable)!;
  const { pushes, lengths, others } = readsByKind(variable, source);
  const other = reassignmentsOf(variable, source)[0] ?? others.find((read) => read !== use);
  if (other) {
    const addition = additionTo(other);
    return addition ? found("loop", addition.call) : found("variable-reused", other.parent!);
  }
  const { init } = declarator;
  if (!init || isExported(variable)) return found("variable-reused", declarator);
  if (repeatersOf(use, declarator)?.length !== 0) return found("conditional", use);
  const type = writtenItemType(declarator, source);
  if (type && "obstacle" in type) return type;

  Object.assign(parts, { variable: declarator, lengths });
  const readInitial = (): ObstacleAt | undefined =>
    init.type === "ArrayExpression"
      ? firstObstacle(init.elements, (element) => (element ? readValue(element, undefined, parts, source) : undefined))
      : readMapping(init, parts, source);
  return (
    (isEmptyArray(init) ? undefined : readInitial()) ??
    firstObstacle(pushes, (push) => {
      if (!repeatersOf(push, declarator) || push.range[0] > use.range[0]) return found("variable-reused", push);
      parts.pushes.add(push);
      return firstObstacle(push.arguments, (value) => readValue(value, push, parts, source));
    })
  );
}
