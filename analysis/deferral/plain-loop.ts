// `for (const item of items) list.push(start(item))`, whose body can be the limiter's callback as it is.
import type { TSESTree } from "@typescript-eslint/utils";
import { asMethodCall, isEmptyArray, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allNodes, ownSteps } from "../syntax/traversal.js";
import { isPause, statementOf } from "../syntax/tree.js";
import { declaratorOf, readsOf, variableOf } from "../syntax/variables.js";
import { isPrivate } from "../fan-out/variable-between.js";
import { findChange } from "./eager-code.js";
import type { Producer, Push, Started } from "../fan-out/fan-out.js";
import { findNarrowed } from "./narrowing.js";
import { stepsBetween } from "../fan-out/steps-between.js";

export function plainLoop(use: Node, [push]: Producer[], source: Source): Started | undefined {
  const list = variableOf(use, source);
  const declarator = list && declaratorOf(list);
  if (!declarator?.init || !isPrivate(list!, source) || readsOf(list!, source).length !== 2) return undefined;
  const declaration = declarator.parent;
  if (push?.kind !== "push" || !isEmptyArray(declarator.init) || declaration.declarations.length > 1) return undefined;
  const [loop, outer] = push.repeaters;
  if (outer || loop?.type !== "ForOfStatement" || !onlyPushes(loop, push, source)) return undefined;
  if (statementOf(loop) !== loop || loop.parent !== declaration.parent) return undefined;
  if (stepsBetween(loop, use, source) !== "none" || joinsLines([declaration, loop], source)) return undefined;
  const losesType = findNarrowed(loop.body, loop, source).some((node) => node !== receiverOf(push));
  return losesType ? undefined : { kind: "single", producers: [push], stored: { declarator, loop, canMove: true } };
}

function receiverOf({ call }: Push): Node | undefined {
  return asMethodCall(call)?.receiver;
}

/** Whether removing the statements would let the next line continue the one before them. */
export function joinsLines(statements: Node[], source: Source): boolean {
  return statements.some((statement) => /^[([`+\-/<]/.test(source.code.getTokenAfter(statement)?.value ?? ""));
}

function onlyPushes(loop: TSESTree.ForOfStatement, { call }: Push, source: Source): boolean {
  if (loop.await || !isBlockScoped(loop.left)) return false;
  if ([loop.left, loop.body].some((part) => ownSteps(part, source).some(isPause))) return false;
  const push = asMethodCall(call);
  if (push?.method !== "push" || push.call.arguments.length !== 1) return false;
  const statements = loop.body.type === "BlockStatement" ? loop.body.body : [loop.body];
  const last = statements.at(-1);
  if (last?.type !== "ExpressionStatement" || last.expression !== call) return false;

  const namesIn = (node: Node): string[] => source.code.getDeclaredVariables(node).map(({ name }) => name);
  const parameters = namesIn(loop.left);
  const canMove = (local: Node): boolean =>
    isBlockScoped(local) &&
    !findChange(local, source) &&
    !readsClock(local, source) &&
    !namesIn(local).some((name) => parameters.includes(name));
  return statements.slice(0, -1).every(canMove);
}

function isBlockScoped(node: Node): boolean {
  return node.type === "VariableDeclaration" && (node.kind === "const" || node.kind === "let");
}

function readsClock(local: Node, source: Source): boolean {
  return allNodes(local, source).some(
    (node) => node.type === "Identifier" && /^(Date|performance|hrtime)$/.test(node.name),
  );
}
