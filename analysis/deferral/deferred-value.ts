// Can the expression that makes a promise wait, inside a function, for the limiter to call it?
import type { TSESTree } from "@typescript-eslint/utils";
import type { DeferredValue, ObstacleAt } from "../fan-out/fan-out.js";
import { isPromise } from "../work/asynchrony.js";
import { definitionOf } from "../syntax/definitions.js";
import {
  alternativesOf,
  asMethodCall,
  callOf,
  pathOf,
  PROMISE_HANDLERS,
  unwrap,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";
import { ancestorsOf, contains, countBefore, isFunction, isPause, siblingsOf } from "../syntax/tree.js";
import { declaratorOf, isDeclaredIn, isGlobal, variableOf } from "../syntax/variables.js";
import { readsStoredValue } from "../work/no-work.js";
import { findChange, stepsOf } from "./eager-code.js";
import { isInHandler } from "./late-reads.js";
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

  const items = itemsLookedUp(code, source);
  const wanted = [...items, ...findNarrowed(code, code, source)];
  const isOwnStatement = push?.parent.type === "ExpressionStatement" && push.arguments.length === 1;
  const copies = isOwnStatement ? copiesAmong(wanted, code, source) : [];
  const left = wanted.find((node) => !copies.some((copy) => contains(copy, node)));
  return left
    ? { obstacle: items.includes(left) ? "shared-variable" : "narrowing", at: left }
    : { value, local, copies };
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
export function findRunning(wrapped: Node, source: Source): Node | undefined {
  const node = unwrap(wrapped);
  const handler = asMethodCall(node);
  if (handler && PROMISE_HANDLERS.has(handler.method)) return findRunning(handler.receiver, source);
  if (node.type === "CallExpression") return readsStoredValue(node, source) ? node : undefined;
  if (node.type === "MemberExpression") return unwrap(node.object).type === "CallExpression" ? undefined : node;
  if (node.type === "Identifier") {
    const isData = definitionOf(node, source).type === "ObjectExpression";
    return isData || isGlobal(node, "undefined", source) ? undefined : node;
  }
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
function itemsLookedUp(code: Node, source: Source): Node[] {
  return allNodes(code, source).filter((node) => {
    if (node.type !== "MemberExpression" || !node.computed || !pathOf(node.object)) return false;
    const index = variableOf(node.property, source);
    const loop = index && declaratorOf(index)?.parent.parent;
    const isCounted = (loop?.type === "ForStatement" || loop?.type === "ForInStatement") && contains(loop.body, code);
    return isCounted && !isInHandler(node, code);
  });
}

const MAY_SKIP = new Set<string>(["LogicalExpression", "ConditionalExpression", "ChainExpression", "ClassExpression"]);

/** The properties that `code` reads at once, and somewhere on every path. A method would lose its `this`. */
function copiesAmong(wanted: Node[], code: Node, source: Source): Node[] {
  const around = (node: Node): Node[] => ancestorsOf(node).filter((above) => contains(code, above));
  const readAtOnce = wanted.filter((node) => isPlainRead(node) && !around(node).some(isFunction));
  const isAlwaysRead = (node: Node): boolean =>
    around(node).every((above) => !MAY_SKIP.has(above.type) || above.range[0] === node.range[0]);
  const texts = new Set(readAtOnce.filter(isAlwaysRead).map((node) => source.code.getText(node)));
  return outermost(readAtOnce.filter((node) => texts.has(source.code.getText(node))));
}

function isPlainRead(node: Node): boolean {
  if (node.type !== "MemberExpression" || !pathOf(node.object) || isOptional(node)) return false;
  const isMethod = !!callOf(node) || node.parent.type === "TaggedTemplateExpression";
  return !isMethod && (!node.computed || node.property.type === "Identifier");
}

/** `a?.b` as a constant would no longer cut short the rest of its chain. */
function isOptional(node: Node): boolean {
  return node.type === "MemberExpression" && (node.optional || isOptional(node.object));
}

function outermost(nodes: Node[]): Node[] {
  const unique = [...new Set(nodes)];
  return unique
    .filter((node) => !unique.some((other) => other !== node && contains(other, node)))
    .sort((left, right) => left.range[0] - right.range[0]);
}
