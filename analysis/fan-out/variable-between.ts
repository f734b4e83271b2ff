import type { TSESTree } from "@typescript-eslint/utils";
import { callTaking, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { isFunction, ownerOf } from "../syntax/tree.js";
import {
  declaratorOf,
  isExported,
  readsOf,
  reassignmentsOf,
  valuesOf,
  variableOf,
  type Variable,
} from "../syntax/variables.js";
import { producersAddedTo } from "./additions.js";
import { isDrainedWhenFull } from "./drained-list.js";
import { composite, producersOf, STARTED_ELSEWHERE, type FanOut, type Producer } from "./fan-out.js";
import { findFanOut } from "./find-fan-out.js";
import { stepsBetween } from "./steps-between.js";

/** The fan-out whose promises a variable holds where `use` reads it. */
export function fanOutInVariable(use: TSESTree.Identifier, source: Source): FanOut {
  const variable = variableOf(use, source);
  const declarator = variable && declaratorOf(variable);
  if (!variable || declarator?.id.type !== "Identifier") return STARTED_ELSEWHERE;
  if (!isFunction(ownerOf(declarator)) && isFunction(ownerOf(use))) return STARTED_ELSEWHERE;
  const { assigned, pushed } = producersInto(variable, source);
  if (pushed.length > 0 && isDrainedWhenFull(variable, source)) return { kind: "none", reason: "bounded-by-author" };

  const isOnlyUse = isPrivate(variable, source) && readsOf(variable, source).length === 1 && callTaking(use);
  const stored = isOnlyUse && declarator.init ? storedMapping(declarator, use, source) : undefined;
  return stored ?? composite([...assigned, ...pushed], "variable-reused");
}

/** Whether a variable keeps its first value, and no other file can read it. */
export function isPrivate(variable: Variable, source: Source): boolean {
  return !isExported(variable) && reassignmentsOf(variable, source).length === 0;
}

const producersInto = cached((variable: Variable, source: Source): { assigned: Producer[]; pushed: Producer[] } => ({
  assigned: valuesOf(variable, source).flatMap((list) => producersOf(findFanOut(list, source))),
  pushed: producersAddedTo(variable, declaratorOf(variable)!, source),
}));

function storedMapping(declarator: TSESTree.VariableDeclarator, use: Node, source: Source): FanOut | undefined {
  const fanOut = findFanOut(declarator.init!, source);
  if (fanOut.kind !== "single") return fanOut;
  if (fanOut.stored) return undefined;
  const steps = stepsBetween(declarator, use, source);
  const [producer] = fanOut.producers;
  // Inside a `try`, the site would also catch what a callback throws synchronously.
  const cannotThrow = producer.kind !== "push" && isFunction(producer.callback) && producer.callback.async;
  const isSafe = steps === "none" || (steps === "enters-try" && cannotThrow);
  const obstacle = fanOut.obstacle ?? (isSafe ? undefined : "work-before-use");
  return { ...fanOut, stored: { declarator, canMove: steps === "none" }, obstacle };
}
