// Code that builds a list of promises can build a list of functions instead, for one limiter call to run. Its
// length, order, bounds and conditions then stay as they are, and only the starts move.
import type { Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ancestorsOf, contains, countBefore, isFunction, siblingsOf } from "../syntax/tree.js";
import { repeatersOf } from "../fan-out/repeaters.js";
import { readStatement, type Region } from "./control-flow.js";
import { findDependence } from "./dependence.js";
import { obstacleInEager } from "./eager-code.js";
import { deferredIn, type ObstacleAt, type TaskList } from "../fan-out/fan-out.js";
import { firstObstacle, readList, type Parts } from "./list-parts.js";
import type { Site } from "../fan-out/site.js";
import { runsFirst } from "../fan-out/steps-between.js";

export function taskListAt(site: Site, source: Source): TaskList | ObstacleAt {
  const parts: Parts = { values: [], mappings: [], vars: [], eager: [], pushes: new Set(), lengths: [] };
  const found = readList(site.argument, parts, source) ?? checkResult(site) ?? readRegion(site, parts, source);
  return found ?? { values: parts.values, mappings: parts.mappings, variable: parts.variable, vars: parts.vars };
}

/** The results of a literal would lose the holes that its spreads fill, and in TypeScript their tuple type. */
function checkResult({ call, argument }: Site): ObstacleAt | undefined {
  if (call.typeArguments) return { obstacle: "list-type", at: call.typeArguments };
  const isUsed = call.parent.type !== "AwaitExpression" || call.parent.parent.type !== "ExpressionStatement";
  return argument.type === "ArrayExpression" && isUsed ? { obstacle: "several-lists", at: argument } : undefined;
}

function readRegion(site: Site, parts: Parts, source: Source): ObstacleAt | undefined {
  const deferred = deferredIn(parts).sort((left, right) => left.range[0] - right.range[0]);
  const [first] = deferred;
  if (!first) return { obstacle: "running-promise", at: site.argument };
  const isDeferred = (node: Node): boolean => {
    const candidate = deferred[countBefore(deferred, node.range[0] + 1) - 1];
    return !!candidate && contains(candidate, node);
  };
  const counted = parts.lengths.find(isDeferred);
  if (counted) return { obstacle: "variable-reused", at: counted };

  const above = statementsAbove(site, first, parts, source);
  if ("obstacle" in above) return above;
  const region: Region = { parts, from: (above.first ?? site.call).range[0], isDeferred };
  const found = firstObstacle(above.statements, (statement) =>
    leavesIfEmpty(statement, parts) ? undefined : readStatement(statement, region, source),
  );
  if (found) return found;
  const [unread] = parts.pushes;
  if (unread) return { obstacle: "variable-reused", at: unread };

  const isBetweenStarts = (node: Node): boolean =>
    node.range[0] >= first.range[0] ||
    !!repeatersOf(node, above.first?.parent ?? site.call)?.some((loop) => !runsOnce(node, loop));
  const eager = parts.eager.filter(isBetweenStarts);
  const dependent = (): ObstacleAt | undefined => {
    const at = findDependence(
      [...eager, ...parts.values.flatMap(({ copies }) => copies)],
      deferred,
      region.from,
      source,
    );
    return at && { obstacle: "depends-on-tasks", at };
  };
  return firstObstacle(eager, (node) => obstacleInEager(node, source)) ?? dependent();
}

function runsOnce(node: Node, loop: Node): boolean {
  return ("right" in loop && loop.right === node) || (loop.type === "ForStatement" && loop.init === node);
}

/** The statements from the one with the first start down to the site, which must be sure to follow them. */
function statementsAbove(
  site: Site,
  firstStart: Node,
  parts: Parts,
  source: Source,
): { first?: Node; statements: Iterable<Node> } | ObstacleAt {
  if (contains(site.call, firstStart)) return { statements: [] };
  let last = ancestorsOf(site.call).find(({ type }) => /(Statement|Declaration)$|Function/.test(type))!;
  if (last.parent?.type === "ExportNamedDeclaration") last = last.parent;
  if (isFunction(last) || !runsFirst(site.call, last, source)) return { obstacle: "conditional", at: site.argument };
  while (!siblingsOf(last) || !contains(last.parent!, firstStart)) {
    const parent: Node = last.parent!;
    const branch: Node = parent.type === "BlockStatement" && parent.body[0] === last ? parent : last;
    const outer: Node = branch.parent!;
    const isGuard = outer.type === "IfStatement" && !outer.alternate && isEmptyTest(outer.test, parts) === false;
    if (!isGuard)
      return { obstacle: outer.type === "TryStatement" ? "work-before-use" : "conditional", at: site.argument };
    last = outer;
  }
  const siblings = siblingsOf(last)!;
  const from = countBefore(siblings, firstStart.range[0] + 1) - 1;
  if (from < 0 || siblings[from] === last) return { obstacle: "conditional", at: site.argument };
  function* statements(): Generator<Node> {
    for (let index = from; siblings[index] !== last; index++) yield siblings[index]!;
  }
  return { first: siblings[from], statements: statements() };
}

/** True for a test that the list is empty, false for the opposite, and undefined for any other. */
function isEmptyTest(test: Node, { lengths }: Parts): boolean | undefined {
  if (lengths.includes(test)) return false;
  if (test.type === "UnaryExpression" && test.operator === "!") return lengths.includes(test.argument) || undefined;
  if (test.type !== "BinaryExpression" || !lengths.includes(test.left)) return undefined;
  if (test.right.type !== "Literal" || test.right.value !== 0) return undefined;
  return [">", "!=", "!=="].includes(test.operator) ? false : ["==", "==="].includes(test.operator) || undefined;
}

/** `if (tasks.length === 0) return;` leaves nothing unstarted. */
function leavesIfEmpty(statement: Node, parts: Parts): boolean {
  return statement.type === "IfStatement" && !statement.alternate && isEmptyTest(statement.test, parts) === true;
}
