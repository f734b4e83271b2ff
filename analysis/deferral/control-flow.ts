// The statements that build a list of promises may steer, and name values. Anything else could be observed.
import type { TSESTree } from "@typescript-eslint/utils";
import { changedBy } from "../syntax/effects.js";
import { lastName, unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ancestorsInFunction, contains, isFunction, isLoop, ownerOf } from "../syntax/tree.js";
import { isDeclaredIn, readsOf, reassignmentsOf, variableOf } from "../syntax/variables.js";
import { isPromise } from "../sites/asynchrony.js";
import { onlyComputes, stepsOf } from "./eager-code.js";
import type { ObstacleAt } from "../fan-out/fan-out.js";
import { findSharedName, isInRound, preparesLocal } from "./round-locals.js";
import { firstObstacle, type Parts } from "./list-parts.js";

export interface Building {
  parts: Parts;
  /** Where the first statement starts. Control may not jump to anything above it. */
  from: number;
  isDeferred: (node: Node) => boolean;
}

const otherWork = (at: Node): ObstacleAt => ({ obstacle: "other-work", at });

export function readStatement(statement: Node, building: Building, source: Source): ObstacleAt | undefined {
  const read = (statements: (Node | null)[], ...eager: (Node | null)[]): ObstacleAt | undefined => {
    building.parts.eager.push(...eager.filter((node) => !!node));
    return firstObstacle(statements, (each) => (each ? readStatement(each, building, source) : undefined));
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
      return readHead(statement.left, building, source) ?? read([statement.body], statement.right);
    case "ForStatement":
      return readCounter(statement, building, source) ?? read([statement.body], statement.test);
    case "WhileStatement":
    case "DoWhileStatement":
      return { obstacle: "loop", at: statement };
    case "BreakStatement":
    case "ContinueStatement":
      return (targetOf(statement)?.range[0] ?? -1) < building.from ? otherWork(statement) : undefined;
    case "ReturnStatement":
      return readReturn(statement, building, source);
    case "VariableDeclaration":
      return readLocals(statement, building, source);
    case "ExpressionStatement":
      return readAction(statement.expression, building, source);
    default:
      return /^(EmptyStatement|FunctionDeclaration|TS(TypeAlias|Interface)Declaration)$/.test(statement.type)
        ? undefined
        : otherWork(statement);
  }
}

function targetOf(jump: TSESTree.BreakStatement | TSESTree.ContinueStatement): Node | undefined {
  return ancestorsInFunction(jump).find((above) =>
    jump.label
      ? above.type === "LabeledStatement" && above.label.name === jump.label.name
      : isLoop(above) || (above.type === "SwitchStatement" && jump.type === "BreakStatement"),
  );
}

/** Only a callback's `return` stays within the building code. */
function readReturn(statement: TSESTree.ReturnStatement, building: Building, source: Source): ObstacleAt | undefined {
  const owner = ownerOf(statement);
  const isBuilder = building.parts.builders.some((builder) => builder === owner);
  if (!isBuilder && (!isFunction(owner) || owner.range[0] < building.from)) return otherWork(statement);
  const { argument } = statement;
  building.parts.mayHaveGaps ||= isBuilder && !argument;
  return !argument || argument.type === "Literal" ? undefined : readAction(argument, building, source);
}

/** A push, one under a condition, or a `forEach` around more of the same. */
function readAction(wrapped: Node, building: Building, source: Source): ObstacleAt | undefined {
  const { eager, additions } = building.parts;
  const node = unwrap(wrapped);
  if (additions.delete(wrapped) || additions.delete(node)) return undefined;
  if (node.type === "LogicalExpression") {
    eager.push(node.left);
    return readAction(node.right, building, source);
  }
  if (node.type === "ConditionalExpression") {
    eager.push(node.test);
    return firstObstacle([node.consequent, node.alternate], (arm) => readAction(arm, building, source));
  }
  if (preparesLocal(node, building, source)) {
    const given =
      node.type === "CallExpression" ? node.arguments : node.type === "AssignmentExpression" ? [node.right] : [];
    eager.push(...given);
    return given.every((value) => onlyComputes(value, source)) ? undefined : otherWork(node);
  }
  if (node.type === "AwaitExpression") return { obstacle: "pause", at: node };
  if (node.type !== "CallExpression" || !/^(forEach|each|forIn|forOwn)$/.test(lastName(node.callee)))
    return otherWork(node);
  const callback = node.arguments.find(isFunction);
  if (!isFunction(callback) || callback.async || callback.generator) return otherWork(node);
  eager.push(node.callee, ...node.arguments.filter((argument) => argument !== callback), ...callback.params);
  return readBody(callback.body, building, source);
}

export function readBody(body: Node, building: Building, source: Source): ObstacleAt | undefined {
  return body.type === "BlockStatement" ? readStatement(body, building, source) : readAction(body, building, source);
}

function readCounter(loop: TSESTree.ForStatement, building: Building, source: Source): ObstacleAt | undefined {
  const { init, test, update } = loop;
  if (!init) return { obstacle: "loop", at: loop };
  // A call here may move on an object that the tasks read, as `day.setDate(...)` does.
  const moving = [test, update].find((part) => part && !onlyComputes(part, source));
  const change = (update ? stepsOf(update, source) : []).find((step) => {
    const target = changedBy(step);
    const variable = target && step.type !== "CallExpression" ? variableOf(target, source) : undefined;
    return target && !(variable && isDeclaredIn(variable, init));
  });
  const pause = update && stepsOf(update, source).find(({ type }) => /^(Await|Yield)Expression$/.test(type));
  const at = moving ?? change ?? pause;
  if (init.type !== "VariableDeclaration") return { obstacle: "shared-variable", at: changedBy(init) ?? init };
  if (at) return otherWork(at);
  const written = source.code
    .getDeclaredVariables(init)
    .flatMap((variable) => reassignmentsOf(variable, source))
    .find((write) => !update || !contains(update, write));
  if (update?.type === "AssignmentExpression") building.parts.eager.push(update.right);
  return written ? otherWork(written.parent!) : readHead(init, building, source);
}

function readHead(head: Node, building: Building, source: Source): ObstacleAt | undefined {
  if (head.type !== "VariableDeclaration") return { obstacle: "shared-variable", at: head };
  if (head.kind.endsWith("using")) return otherWork(head);
  building.parts.eager.push(head);
  return readVar(head, building, source);
}

function readLocals(
  declaration: TSESTree.VariableDeclaration,
  building: Building,
  source: Source,
): ObstacleAt | undefined {
  const { parts, isDeferred } = building;
  if (declaration.kind.endsWith("using")) return otherWork(declaration);
  if (isDeferred(declaration)) return undefined;
  const locals = declaration.declarations.filter((declarator) => !parts.variables.includes(declarator));
  parts.eager.push(...locals);
  const pause = locals.flatMap((local) => stepsOf(local, source)).find(({ type }) => type === "AwaitExpression");
  if (pause) return { obstacle: "pause", at: pause };
  // What only the tasks use may be the work itself, and what nothing here uses is there for its effect.
  const steers = (local: Node): boolean =>
    source.code
      .getDeclaredVariables(local)
      .some((variable) =>
        readsOf(variable, source).some((read) => !isDeferred(read) && isInRound(read, building.from)),
      );
  const work = locals.find(
    (local) => local.init && !onlyComputes(local, source) && (!steers(local) || isPromise(local.init, source)),
  );
  return work ? otherWork(work.init!) : readVar(declaration, building, source);
}

/** A `var` is one variable for all rounds of a loop. It can be a `let` where nothing could tell. */
function readVar(
  declaration: TSESTree.VariableDeclaration,
  building: Building,
  source: Source,
): ObstacleAt | undefined {
  const isInLoop = ancestorsInFunction(declaration).some((above) => isLoop(above) && above.range[0] >= building.from);
  if (declaration.kind !== "var" || !isInLoop) return undefined;
  const shared = findSharedName(declaration, source);
  if (!shared) building.parts.vars.push(declaration);
  return shared && { obstacle: "shared-variable", at: shared };
}
