// Can the expression that makes a promise wait, inside a function, for the limiter to call it?
import type { TSESTree } from "@typescript-eslint/utils";
import type { DeferredValue, ObstacleAt } from "../fan-out/fan-out.js";
import { isPromise } from "../work/asynchrony.js";
import {
  alternativesOf,
  asMethodCall,
  pathOf,
  PROMISE_HANDLERS,
  unwrap,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";
import { contains, countBefore, isPause, siblingsOf } from "../syntax/tree.js";
import { declaratorOf, isDeclaredIn, isGlobal, variableOf } from "../syntax/variables.js";
import { readsStoredValue } from "../work/no-work.js";
import { findChange, stepsOf } from "./eager-code.js";
import { findNarrowed } from "./narrowing.js";

export function deferredValueOf(value: Node, push: Call | undefined, source: Source): DeferredValue | ObstacleAt {
  const local = push && localPushedBy(push, source);
  const code = local?.init ?? value;
  const steps = stepsOf(code, source);
  const pause = steps.find(isPause);
  if (pause) return { obstacle: "pause", at: pause };
  const change = findChange(code, source, steps);
  if (change) return { obstacle: "other-work", at: change };
  const running = findRunning(code, source) ?? findHandedOn(code, source);
  if (running) return { obstacle: "running-promise", at: running };

  const item = findItemLookedUp(code, source);
  if (item) return { obstacle: "shared-variable", at: item };
  const [narrowed] = findNarrowed(code, code, source);
  return narrowed ? { obstacle: "narrowing", at: narrowed } : { value, local };
}

/** The declaration directly above a push, where the two can be one statement and lose no type or comment. */
function localPushedBy(push: Call, source: Source): TSESTree.VariableDeclarator | undefined {
  const [value, another] = push.arguments;
  const variable = value!.type === "Identifier" && !another ? variableOf(value!, source) : undefined;
  const local = variable?.references.length === 2 ? declaratorOf(variable) : undefined;
  const statements = push.parent.type === "ExpressionStatement" ? siblingsOf(push.parent) : undefined;
  if (!local?.init || local.id.type !== "Identifier" || local.id.typeAnnotation || !statements) return undefined;
  const isAbove = statements[countBefore(statements, push.parent.range[0]) - 1] === local.parent;
  const isAlone = local.parent.declarations.length === 1 && !local.parent.kind.endsWith("using");
  const dropped = [
    source.code.text.slice(local.parent.range[0], local.init.range[0]),
    source.code.text.slice(local.init.range[1], push.range[0]),
  ];
  const isCommented = dropped.some((text) => text.includes("//") || text.includes("/*"));
  return isAbove && isAlone && !isCommented && push.range[0] === push.parent.range[0] ? local : undefined;
}

/** A value that may be a promise which is there already. Its handler would come late, and its rejection be a crash. */
function findRunning(wrapped: Node, source: Source): Node | undefined {
  const node = unwrap(wrapped);
  const handler = asMethodCall(node);
  if (handler && PROMISE_HANDLERS.has(handler.method)) return findRunning(handler.receiver, source);
  if (node.type === "CallExpression") return readsStoredValue(node, source) ? node : undefined;
  if (node.type === "MemberExpression") return unwrap(node.object).type === "CallExpression" ? undefined : node;
  if (node.type === "Identifier") return isGlobal(node, "undefined", source) ? undefined : node;
  return alternativesOf(node)
    ?.map((each) => findRunning(each, source))
    .find(Boolean);
}

/** `withTimeout(request)`, where the request started above. */
function findHandedOn(code: Node, source: Source): Node | undefined {
  return stepsOf(code, source)
    .flatMap((step) => (step.type === "CallExpression" ? step.arguments : []))
    .find((argument) => {
      const variable = variableOf(argument, source);
      return variable && !isDeclaredIn(variable, code) && isPromise(argument, source);
    });
}

/** `rows[i]` in a counted loop, where other code can change the list while a task waits. */
function findItemLookedUp(code: Node, source: Source): Node | undefined {
  return allNodes(code, source).find((node) => {
    if (node.type !== "MemberExpression" || !node.computed || !pathOf(node.object)) return false;
    const index = variableOf(node.property, source);
    const loop = index && declaratorOf(index)?.parent.parent;
    return (loop?.type === "ForStatement" || loop?.type === "ForInStatement") && contains(loop.body, code);
  });
}
