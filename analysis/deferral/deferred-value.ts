// Can the expression that makes a promise wait, inside a function, for the limiter to call it?
import type { TSESTree } from "@typescript-eslint/utils";
import {
  alternativesOf,
  asMethodCall,
  callOf,
  isWrapper,
  pathOf,
  PROMISE_HANDLERS,
  unwrap,
  type Node,
} from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";
import { contains, countBefore, isPause, ownerOf, siblingsOf } from "../syntax/tree.js";
import {
  declaratorOf,
  initializerOf,
  isDeclaredIn,
  isGlobal,
  isReference,
  readsOf,
  variableOf,
} from "../syntax/variables.js";
import { readsStoredValue } from "../work/no-work.js";
import { isPromise } from "../sites/asynchrony.js";
import { findChange, onlyComputes, stepsOf } from "./eager-code.js";
import type { ObstacleAt, DeferredValue } from "../fan-out/fan-out.js";
import { findNarrowed } from "./narrowing.js";

export function startOfValues(values: Node[], statement: Node | undefined, source: Source): DeferredValue | ObstacleAt {
  const locals = statement && values.length === 1 ? localsMovingWith(statement, source) : [];
  const code = [...locals, ...values];
  const steps = code.flatMap((part) => stepsOf(part, source));
  const pause = steps.find(isPause);
  if (pause) return { obstacle: "pause", at: pause };
  const change = code.map((part) => findChange(part, source, stepsOf(part, source))).find(Boolean);
  if (change) return { obstacle: "other-work", at: change };
  const running = values.map((value) => findRunning(value, locals, source)).find(Boolean) ?? findHandedOn(code, source);
  if (running) return { obstacle: "running-promise", at: running };

  const isOutside = (node: Node): boolean => !locals.some((local) => declares(local, node, source));
  const narrowed = code.flatMap((part) => findNarrowed(part, part, source)).filter(isOutside);
  const wanted = [...narrowed, ...code.flatMap((part) => itemsLookedUp(part, source))];
  const canCopy = (node: Node): boolean =>
    !!statement && isOutside(node) && !callOf(node) && code.some((part) => isAlwaysRead(node, part));
  const copies = outermost(wanted.filter(canCopy));
  const lost = narrowed.find((node) => !copies.some((copy) => contains(copy, node) || isSame(copy, node, source)));
  if (lost) return { obstacle: "narrowing", at: lost };
  const repeats = narrowed.filter((node) => copies.some((copy) => isSame(copy, node, source)));
  return { values, statement, locals, copies: outermost([...copies, ...repeats]) };
}

function declares(local: Node, node: Node, source: Source): boolean {
  return allNodes(node, source).some((name) => {
    const variable = isReference(name) && variableOf(name, source);
    return !!variable && isDeclaredIn(variable, local);
  });
}

function isSame(left: Node, right: Node, source: Source): boolean {
  return source.code.getText(left) === source.code.getText(right);
}

export function outermost(nodes: Node[]): Node[] {
  const unique = [...new Set(nodes)];
  return unique
    .filter((node) => !unique.some((other) => other !== node && contains(other, node)))
    .sort((left, right) => left.range[0] - right.range[0]);
}

/** The declarations directly above a push, from the first that may start work, if only the push needs them. */
export function localsMovingWith(push: Node, source: Source): TSESTree.VariableDeclaration[] {
  if (push.parent?.type !== "BlockStatement") return [];
  const statements = siblingsOf(push)!;
  const above: TSESTree.VariableDeclaration[] = [];
  for (let index = countBefore(statements, push.range[0]) - 1; index >= 0; index--) {
    const local = statements[index]!;
    if (local.type !== "VariableDeclaration" || local.kind.endsWith("using")) break;
    const span = { range: [local.range[0], push.range[1]] as TSESTree.Range };
    const isOwn = source.code.getDeclaredVariables(local).every((variable) => {
      const reads = readsOf(variable, source);
      const isList = reads.some(
        (read) => read === asMethodCall((push as TSESTree.ExpressionStatement).expression)?.receiver,
      );
      // A closure over a `var` sees the value of the last round.
      const isNear = (name: Node): boolean =>
        contains(span, name) && (local.kind !== "var" || ownerOf(name) === ownerOf(local));
      return !isList && reads.length > 0 && variable.references.every(({ identifier }) => isNear(identifier));
    });
    if (!isOwn) break;
    above.unshift(local);
  }
  const first = above.findIndex((local) => !onlyComputes(local, source));
  return first < 0 ? [] : above.slice(first);
}

/** A value that may be a promise which is there already. Its handler would come late, and its rejection be a crash. */
export function findRunning(wrapped: Node, locals: Node[], source: Source): Node | undefined {
  const node = unwrap(wrapped);
  const within = (parts: Node[]): Node | undefined =>
    parts.map((part) => findRunning(part, locals, source)).find(Boolean);
  const handler = asMethodCall(node);
  if (handler && PROMISE_HANDLERS.has(handler.method)) return within([handler.receiver]);
  if (node.type === "CallExpression") return readsStoredValue(node, source) ? node : undefined;
  if (node.type === "MemberExpression") return unwrap(node.object).type === "CallExpression" ? undefined : node;
  if (node.type !== "Identifier") return within(alternativesOf(node) ?? []);
  const variable = variableOf(node, source);
  const value = variable && locals.some((local) => isDeclaredIn(variable, local)) && initializerOf(variable);
  if (value) return contains(value, node) || value.range[0] > node.range[0] ? node : within([value]);
  return isGlobal(node, "undefined", source) ? undefined : node;
}

/** `withTimeout(request)`, where the request started above. */
function findHandedOn(code: Node[], source: Source): Node | undefined {
  return code
    .flatMap((part) => stepsOf(part, source))
    .flatMap((step) => (step.type === "CallExpression" ? step.arguments : []))
    .find((argument) => {
      const variable = variableOf(argument, source);
      return variable && !code.some((part) => isDeclaredIn(variable, part)) && isPromise(argument, source);
    });
}

/** `rows[i]` in a counted loop. `map` would have passed the item itself, whatever became of the list. */
function itemsLookedUp(code: Node, source: Source): Node[] {
  return allNodes(code, source).filter((node) => {
    if (node.type !== "MemberExpression" || !node.computed || !pathOf(node.object)) return false;
    const index = variableOf(node.property, source);
    const loop = index && declaratorOf(index)?.parent.parent;
    return (loop?.type === "ForStatement" || loop?.type === "ForInStatement") && contains(loop.body, code);
  });
}

const PASSES_THROUGH =
  /^((Call|New|Member|Array|Object|Binary|Unary|Import|TaggedTemplate|Update|Assignment)Expression|Property|SpreadElement|TemplateLiteral|Variable(Declarator|Declaration))$/;

/** Whether evaluating `root` evaluates a node in it, at once and on every path. */
export function isAlwaysRead(node: Node, root: Node): boolean {
  if (!contains(root, node)) return false;
  for (let inner = node; inner !== root; inner = inner.parent!) {
    const parent = inner.parent!;
    const isFirst = parent.range[0] === inner.range[0];
    const isFork = parent.type === "LogicalExpression" || parent.type === "ConditionalExpression";
    if (parent.type === "ChainExpression" && parent.range[0] !== node.range[0]) return false;
    if (isWrapper(parent) ? parent.expression !== inner : !(PASSES_THROUGH.test(parent.type) || (isFork && isFirst)))
      return false;
  }
  return true;
}
