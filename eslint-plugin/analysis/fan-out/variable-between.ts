import type { TSESTree } from "@typescript-eslint/utils";
import { isInert } from "../reading/effects.js";
import { callTaking, isEmptyArray, type Node } from "../reading/expressions.js";
import { cached, type Source } from "../reading/source.js";
import { ownSteps } from "../reading/traversal.js";
import { isFunction, isPause, ownerOf, statementOf } from "../reading/tree.js";
import {
  declaratorOf,
  isExported,
  readsOf,
  reassignmentsOf,
  valuesOf,
  variableOf,
  type Variable,
} from "../reading/variables.js";
import { isDrainedWhenFull } from "../size/author-bounds.js";
import { producersAddedTo } from "./additions.js";
import { composite, producersOf, STARTED_ELSEWHERE, type FanOut, type Producer, type Push } from "./fan-out.js";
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

  const otherReads = readsOf(variable, source).length - 1;
  const isPrivate = !isExported(variable) && reassignmentsOf(variable, source).length === 0 && callTaking(use);
  if (isPrivate && declarator.init) {
    const single =
      otherReads === 0
        ? heldMapping(declarator, use, source)
        : otherReads === 1 && heldLoop(declarator, pushed[0], use, source);
    if (single) return single;
  }
  const isLoop = pushed.some(({ kind }) => kind === "push");
  return composite([...assigned, ...pushed], isLoop ? "loop" : pushed.length > 0 ? "among-others" : "variable-reused");
}

const producersInto = cached((variable: Variable, source: Source): { assigned: Producer[]; pushed: Producer[] } => ({
  assigned: valuesOf(variable, source).flatMap((list) => producersOf(findFanOut(list, source))),
  pushed: producersAddedTo(variable, declaratorOf(variable)!, source),
}));

function heldMapping(declarator: TSESTree.VariableDeclarator, use: Node, source: Source): FanOut | undefined {
  const fanOut = findFanOut(declarator.init!, source);
  if (fanOut.kind !== "single") return fanOut;
  if (fanOut.holding) return undefined;
  const steps = stepsBetween(declarator, use, source);
  const [producer] = fanOut.producers;
  // Inside a `try`, the site would also catch what a callback throws synchronously.
  const cannotThrow = producer.kind !== "push" && isFunction(producer.callback) && producer.callback.async;
  const isSafe = steps === "none" || (steps === "enters-try" && cannotThrow);
  const obstacle = fanOut.obstacle ?? (isSafe ? undefined : "work-before-use");
  return { ...fanOut, holding: { declarator, canMove: steps === "none" }, obstacle };
}

function heldLoop(
  declarator: TSESTree.VariableDeclarator,
  push: Producer | undefined,
  use: Node,
  source: Source,
): FanOut | undefined {
  if (push?.kind !== "push" || !isEmptyArray(declarator.init!) || declarator.parent.declarations.length > 1)
    return undefined;
  const [loop] = push.repeaters;
  if (push.repeaters.length !== 1 || loop?.type !== "ForOfStatement" || !onlyPushes(loop, push, source))
    return undefined;
  if (statementOf(loop) !== loop || loop.parent !== declarator.parent.parent) return undefined;
  const steps = stepsBetween(loop, use, source);
  const holding = { declarator, loop, canMove: steps === "none" };
  return { kind: "single", producers: [push], holding, obstacle: steps === "none" ? undefined : "work-before-use" };
}

function onlyPushes(loop: TSESTree.ForOfStatement, { call }: Push, source: Source): boolean {
  const bindsEachItem = loop.left.type === "VariableDeclaration" && /^(const|let)$/.test(loop.left.kind);
  if (loop.await || !bindsEachItem || ownSteps(loop.body, source).some(isPause)) return false;
  if (ownSteps(loop.left, source).some(isPause)) return false;
  if (call.type !== "CallExpression" || call.arguments.length !== 1) return false;
  const statements = loop.body.type === "BlockStatement" ? loop.body.body : [loop.body];
  const isLocalName = (statement: Node): boolean =>
    statement.type === "VariableDeclaration" && statement.kind === "const" && isInert(statement, source);
  const isPush = call.callee.type === "MemberExpression" && source.code.getText(call.callee.property) === "push";
  return (
    isPush &&
    call.parent === statements.at(-1) &&
    call.parent?.type === "ExpressionStatement" &&
    call.parent.range[0] === call.range[0] &&
    statements.slice(0, -1).every(isLocalName)
  );
}
