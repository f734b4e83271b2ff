// The statements that build a list of promises may steer, and name values. Anything else could be observed.
import type { TSESTree } from "@typescript-eslint/utils";
import { isIteratingName } from "../guesses/fan-outs.js";
import { changedBy } from "../syntax/effects.js";
import { lastName, unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ancestorsInFunction, ancestorsOf, contains, isFunction, isLoop, isPause, ownerOf } from "../syntax/tree.js";
import { isDeclaredIn, readsOf, reassignmentsOf, variableOf } from "../syntax/variables.js";
import { isPromise } from "../work/asynchrony.js";
import { onlyComputes, stepsOf } from "./eager-code.js";
import type { ObstacleAt } from "../fan-out/fan-out.js";
import { firstObstacle, type Parts } from "./list-parts.js";

/** The code from the first start down to the site. */
export interface Region {
  parts: Parts;
  /** Where the first statement starts. Control may not jump to anything above it. */
  from: number;
  isDeferred: (node: Node) => boolean;
}

const otherWork = (at: Node): ObstacleAt => ({ obstacle: "other-work", at });

export function readStatement(statement: Node, region: Region, source: Source): ObstacleAt | undefined {
  const read = (statements: (Node | null)[], ...eager: (Node | null)[]): ObstacleAt | undefined => {
    region.parts.eager.push(...eager.filter((node) => !!node));
    return firstObstacle(statements, (each) => (each ? readStatement(each, region, source) : undefined));
  };
  switch (statement.type) {
    case "BlockStatement":
      return read(statement.body);
    case "LabeledStatement":
      return read([statement.body]);
    case "IfStatement":
      return read([statement.consequent, statement.alternate], statement.test);
    case "SwitchStatement":
      return read(statement.cases, statement.discriminant);
    case "SwitchCase":
      return read(statement.consequent, statement.test);
    case "ForOfStatement":
    case "ForInStatement":
      if ("await" in statement && statement.await) return { obstacle: "pause", at: statement };
      return readHead(statement.left, region, source) ?? read([statement.body], statement.right);
    case "ForStatement":
      return readCounter(statement, region, source) ?? read([statement.body], statement.test);
    case "WhileStatement":
    case "DoWhileStatement":
      return { obstacle: "loop", at: statement };
    case "BreakStatement":
    case "ContinueStatement":
      return (targetOf(statement)?.range[0] ?? -1) < region.from ? otherWork(statement) : undefined;
    case "ReturnStatement":
      return readReturn(statement, region, source);
    case "VariableDeclaration":
      return readLocals(statement, region, source);
    case "ExpressionStatement":
      return readAction(statement.expression, region, source);
    case "EmptyStatement":
    case "FunctionDeclaration":
    case "TSTypeAliasDeclaration":
    case "TSInterfaceDeclaration":
      return undefined;
    default:
      return otherWork(statement);
  }
}

function targetOf(jump: TSESTree.BreakStatement | TSESTree.ContinueStatement): Node | undefined {
  return ancestorsInFunction(jump).find((above) =>
    jump.label
      ? above.type === "LabeledStatement" && above.label.name === jump.label.name
      : isLoop(above) || (above.type === "SwitchStatement" && jump.type === "BreakStatement"),
  );
}

/** Only a callback's `return` stays within the region. */
function readReturn(statement: TSESTree.ReturnStatement, region: Region, source: Source): ObstacleAt | undefined {
  const owner = ownerOf(statement);
  if (!isFunction(owner) || owner.range[0] < region.from) return otherWork(statement);
  const { argument } = statement;
  return !argument || argument.type === "Literal" ? undefined : readAction(argument, region, source);
}

/** A push, one under a condition, or a `forEach` around more of the same. */
function readAction(wrapped: Node, region: Region, source: Source): ObstacleAt | undefined {
  const { eager, pushes } = region.parts;
  const node = unwrap(wrapped);
  if (pushes.delete(wrapped) || pushes.delete(node)) return undefined;
  if (node.type === "LogicalExpression") {
    eager.push(node.left);
    return readAction(node.right, region, source);
  }
  if (node.type === "ConditionalExpression") {
    eager.push(node.test);
    return firstObstacle([node.consequent, node.alternate], (arm) => readAction(arm, region, source));
  }
  if (node.type === "AwaitExpression") return { obstacle: "pause", at: node };
  if (node.type !== "CallExpression" || !isIteratingName(lastName(node.callee))) return otherWork(node);
  const callback = node.arguments.find(isFunction);
  if (!isFunction(callback) || callback.async || callback.generator) return otherWork(node);
  eager.push(node.callee, ...node.arguments.filter((argument) => argument !== callback), ...callback.params);
  return (callback.body.type === "BlockStatement" ? readStatement : readAction)(callback.body, region, source);
}

function readCounter(loop: TSESTree.ForStatement, region: Region, source: Source): ObstacleAt | undefined {
  const { init, test, update } = loop;
  if (!init) return { obstacle: "loop", at: loop };
  // A call here may move on an object that the tasks read, as `day.setDate(...)` does.
  const moving = [test, update].find((part) => part && !onlyComputes(part, source));
  const change = (update ? stepsOf(update, source) : []).find((step) => {
    const target = changedBy(step);
    const variable = target && step.type !== "CallExpression" ? variableOf(target, source) : undefined;
    return target && !(variable && isDeclaredIn(variable, init));
  });
  const pause = update && stepsOf(update, source).find(isPause);
  const at = moving ?? change ?? pause;
  if (init.type !== "VariableDeclaration") return { obstacle: "shared-variable", at: changedBy(init) ?? init };
  if (at) return otherWork(at);
  const written = source.code
    .getDeclaredVariables(init)
    .flatMap((variable) => reassignmentsOf(variable, source))
    .find((write) => !update || !contains(update, write));
  if (update?.type === "AssignmentExpression") region.parts.eager.push(update.right);
  return written ? otherWork(written.parent!) : readHead(init, region, source);
}

function readHead(head: Node, region: Region, source: Source): ObstacleAt | undefined {
  if (head.type !== "VariableDeclaration") return { obstacle: "shared-variable", at: head };
  if (head.kind.endsWith("using")) return otherWork(head);
  region.parts.eager.push(head);
  return readVar(head, region, source);
}

function readLocals(declaration: TSESTree.VariableDeclaration, region: Region, source: Source): ObstacleAt | undefined {
  const { parts, isDeferred } = region;
  if (declaration.kind.endsWith("using")) return otherWork(declaration);
  if (isDeferred(declaration)) return undefined;
  const locals = declaration.declarations.filter((declarator) => declarator !== parts.variable);
  parts.eager.push(...locals);
  const pause = locals.flatMap((local) => stepsOf(local, source)).find(({ type }) => type === "AwaitExpression");
  if (pause) return { obstacle: "pause", at: pause };
  // What only the tasks use may be the work itself, and what nothing here uses is there for its effect.
  const steers = (local: Node): boolean =>
    source.code
      .getDeclaredVariables(local)
      .some((variable) => readsOf(variable, source).some((read) => !isDeferred(read) && isInRound(read, region.from)));
  const work = locals.find(
    (local) => local.init && !onlyComputes(local, source) && (!steers(local) || isPromise(local.init, source)),
  );
  return work ? otherWork(work.init!) : readVar(declaration, region, source);
}

/** Whether a node is in a loop or a callback that starts at `from` or later. */
function isInRound(node: Node, from: number): boolean {
  return ancestorsOf(node).some((above) => (isLoop(above) || isFunction(above)) && above.range[0] >= from);
}

/** A `var` is one variable for all rounds of a loop. It can be a `let` where nothing could tell. */
function readVar(declaration: TSESTree.VariableDeclaration, region: Region, source: Source): ObstacleAt | undefined {
  if (declaration.kind !== "var") return undefined;
  const twice = source.code.getDeclaredVariables(declaration).find(({ defs }) => defs.length > 1);
  const isInLoop = ancestorsInFunction(declaration).some((above) => isLoop(above) && above.range[0] >= region.from);
  const shared = twice?.identifiers[0] ?? (isInLoop ? findSharedName(declaration, source) : undefined);
  if (isInLoop && !shared) region.parts.vars.push(declaration);
  return shared && { obstacle: "shared-variable", at: shared };
}

/** A name that is used outside its round, by a closure, or before the round has given it a value. */
function findSharedName(declaration: TSESTree.VariableDeclaration, source: Source): Node | undefined {
  const scope = declaration.parent;
  const isHead = isLoop(scope) && scope.body !== declaration;
  const takesItems = isHead && scope.type !== "ForStatement";
  return declaration.declarations.flatMap((declarator) => {
    const hasValue = (takesItems || !!declarator.init) && (isHead || scope.type === "BlockStatement");
    const range: TSESTree.Range = [takesItems ? scope.body.range[0] : declarator.range[1], scope.range[1]];
    const isOwn = (use: Node): boolean => contains({ range }, use) && ownerOf(use) === ownerOf(declaration);
    return source.code.getDeclaredVariables(declarator).flatMap((variable) => {
      const uses = [...readsOf(variable, source), ...reassignmentsOf(variable, source)];
      return hasValue && uses.every(isOwn) ? [] : variable.identifiers;
    });
  })[0];
}
