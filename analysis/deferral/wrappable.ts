// Where a loop's other work has to stay, each start can still go through a limiter. That is only offered where a task
// which starts late would get what it gets today.
import { workOfProducer } from "../work/started-work.js";
import { isUnlimited } from "../work/work.js";
import { callOf, callTaking, lastName, memberOn, PROMISE_HANDLERS, unwrap, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { allSteps, returnedBy } from "../syntax/traversal.js";
import { ancestorsOf, contains, countBefore, isFunction, isLoop, ownerOf, statementOf } from "../syntax/tree.js";
import {
  declaratorOf,
  initializerOf,
  isDeclaredIn,
  readsOf,
  reassignmentsOf,
  variableOf,
  type Variable,
} from "../syntax/variables.js";
import { stepsOf } from "./eager-code.js";
import type { Mapping, Producer, Push } from "../fan-out/fan-out.js";
import { changeAt, findLateReads, readsThroughCalls, type Change } from "./late-reads.js";
import { findNarrowed } from "./narrowing.js";
import { findRunning, isAlwaysRead, outermost } from "./deferred-value.js";
import { MAX_PRODUCERS } from "./task-hazard.js";

export interface Wrapping {
  /** The limiter is declared above this statement. */
  first: Node;
  starts: { value: Node; statement: Node; copies: Node[] }[];
  mappings: Mapping[];
}

export function wrappingOf(producers: Producer[], site: Node, source: Source): Wrapping | undefined {
  if (producers.length > MAX_PRODUCERS) return undefined;
  const pushes = producers.filter(
    (each): each is Push =>
      each.kind === "push" && each.repeaters.length > 0 && isUnlimited(workOfProducer(each, source)),
  );
  const mappings = producers.filter((each) => each.kind !== "push");
  const first = statementAbove([site, ...producers.map((each) => each.repeaters?.at(-1) ?? each.call)], site);
  if (!first || !mappings.every((mapping) => givesOnePromise(mapping, source))) return undefined;
  const started = pushes.map(({ value, repeaters }) => valueStartedBy(value, repeaters[0]!, source));
  if (started.includes(undefined)) return undefined;
  const values = [...new Set(started)].filter((value) => !!value);
  const tasks = [...values, ...mappings.map(({ callback }) => callback)];
  if (tasks.length === 0 || pushes.some(({ call, repeaters }) => !contains(repeaters.at(-1)!, call))) return undefined;

  const changes = changesAround(tasks, producers, first.parent!, site, source);
  if (tasks.some((task) => readsThroughCalls(task, changes, source))) return undefined;
  if (mappings.some(({ callback }) => findLateReads(callback, changes, source)?.length !== 0)) return undefined;
  const starts: Wrapping["starts"] = [];
  for (const value of values) {
    const statement = statementAround(value);
    const late = findLateReads(value, changes, source);
    const copies = late && outermost([...late, ...findNarrowed(value, value, source)]);
    const canCopy = (copy: Node): boolean =>
      copy !== value && isAlwaysRead(copy, value) && !(copy.type === "MemberExpression" && callOf(copy));
    if (!copies?.every(canCopy) || (copies.length > 0 && !isAloneIn(statement, value, values))) return undefined;
    starts.push({ value, statement, copies });
  }
  return { first, starts, mappings };
}

/** Whether what a start reads can be read above its statement instead. */
function isAloneIn(statement: Node, value: Node, values: Node[]): boolean {
  const code = statement.type === "ExpressionStatement" ? statement.expression : statement;
  return isAlwaysRead(value, code) && !values.some((other) => other !== value && contains(statement, other));
}

/** The first of the statements, in the site's function, that hold all of some nodes. */
function statementAbove(nodes: Node[], site: Node): Node | undefined {
  let first = statementOf(nodes.reduce((left, right) => (left.range[0] <= right.range[0] ? left : right)));
  while (first.parent && !nodes.every((node) => contains(first.parent!, node))) first = statementOf(first.parent);
  return ownerOf(first) === ownerOf(site) && first.parent?.type !== "SwitchCase" ? first : undefined;
}

function statementAround(node: Node): Node {
  return ancestorsOf(node).find((above) => isFunction(above) || /Statement$|^VariableDeclaration$/.test(above.type))!;
}

function givesOnePromise({ kind, call, callback }: Mapping, source: Source): boolean {
  const isFlattened =
    !!memberOn(call) ||
    (call.parent.type === "SpreadElement" && lastName(callTaking(call.parent)?.callee ?? call) === "concat");
  if (kind === "flat-map" || isFlattened || !isFunction(callback) || callback.generator) return false;
  const givesPair =
    !callback.async && returnedBy(callback, source).some((value) => unwrap(value).type === "ArrayExpression");
  return !givesPair && lastName(callTaking(call)?.callee ?? call) !== "fromEntries";
}

/** The expression that starts what is pushed, which a local may have held. */
function valueStartedBy(value: Node, round: Node, source: Source): Node | undefined {
  const running = findRunning(value, [], source);
  if (!running) return value;
  const variable = variableOf(running, source);
  if (!variable || !isDeclaredIn(variable, round) || reassignmentsOf(variable, source).length > 0) return undefined;
  const start = initializerOf(variable);
  const members = readsOf(variable, source).flatMap((read) => memberOn(read) ?? []);
  const isOnlyPromise = members.every((member) => PROMISE_HANDLERS.has(lastName(member)));
  return start && isOnlyPromise && start.range[1] < value.range[0] ? valueStartedBy(start, round, source) : undefined;
}

/** What is changed from the first start down to the site, other than by a task once it runs. */
function changesAround(tasks: Node[], producers: Producer[], scope: Node, site: Node, source: Source): Change[] {
  const loops = producers.map((each) => each.repeaters?.at(-1) ?? each.call);
  const from = Math.min(...loops.map(({ range }) => range[0]));
  const firstTask = Math.min(...tasks.map(({ range }) => range[0]));
  const steps = stepsInOrder(scope, source);
  return steps.slice(countBefore(steps, from), countBefore(steps, site.range[0])).flatMap((step) => {
    const isLate = tasks.some((task) => contains(task, step) && !stepsOf(task, source).includes(step));
    const change = isLate ? undefined : changeAt(step, source);
    const variable = change && variableOf(change.root, source);
    const isOfThisRound =
      variable && declaratorOf(variable)?.parent.kind === "const" && isDeclaredInRound(variable, tasks);
    return change && !(isOfThisRound && step.range[1] <= firstTask) ? change : [];
  });
}

const stepsInOrder = cached((scope: Node, source: Source): Node[] =>
  allSteps(scope, source).toSorted((left, right) => left.range[0] - right.range[0]),
);

function isDeclaredInRound(variable: Variable, tasks: Node[]): boolean {
  return tasks.every((task) => {
    const round = ancestorsOf(task).find((above) => isLoop(above) || isFunction(above));
    return !!round && isDeclaredIn(variable, round);
  });
}
