// `for (const item of items) list.push(start(item))`, whose body can be the limiter's callback as it is.
import type { TSESTree } from "@typescript-eslint/utils";
import { asMethodCall, isEmptyArray, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import { countBefore, isPause, statementOf } from "../syntax/tree.js";
import { declaratorOf, readsOf, variableOf } from "../syntax/variables.js";
import { isPrivate } from "../fan-out/variable-between.js";
import type { Producer, Push, Started } from "../fan-out/fan-out.js";
import { findNarrowed } from "./narrowing.js";
import { leadsStraightTo } from "../fan-out/steps-between.js";

export function plainLoop(use: Node, [push]: Producer[], source: Source): Started | undefined {
  const list = variableOf(use, source);
  const declarator = list && declaratorOf(list);
  if (!declarator?.init || !isPrivate(list!, source) || readsOf(list!, source).length !== 2) return undefined;
  const declaration = declarator.parent;
  if (push?.kind !== "push" || !isEmptyArray(declarator.init) || declaration.declarations.length > 1) return undefined;
  const [loop, outer] = push.repeaters;
  if (outer || loop?.type !== "ForOfStatement" || !onlyPushes(loop, push, source)) return undefined;
  if (statementOf(loop) !== loop || loop.parent !== declaration.parent) return undefined;
  if (!leadsStraightTo(loop, use, source) || joinsLines([declaration, loop], source)) return undefined;
  if (losesComments(declaration, loop, push.value, source)) return undefined;
  const losesType = findNarrowed(loop.body, loop, source).some((node) => node !== receiverOf(push));
  return losesType ? undefined : { kind: "single", producers: [push], stored: { declarator, loop } };
}

/** Comments in the pushed value move with it. Any other has its place only while the loop stays. */
function losesComments(declaration: Node, loop: Node, value: Node, source: Source): boolean {
  const { comments } = source.code.ast;
  const countIn = ({ range }: Node): number => countBefore(comments, range[1]) - countBefore(comments, range[0]);
  return countIn(declaration) + countIn(loop) > countIn(value);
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
  const [only, another] = statements;
  return only?.type === "ExpressionStatement" && only.expression === call && !another;
}

function isBlockScoped(node: Node): boolean {
  return node.type === "VariableDeclaration" && (node.kind === "const" || node.kind === "let");
}
