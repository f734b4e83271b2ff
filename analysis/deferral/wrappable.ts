// Where a loop's other work has to stay, each start can still go through a limiter. That is only offered where a task
// which starts late would get what it gets today.
import { workOfProducer } from "../work/started-work.js";
import { isUnlimited } from "../work/work.js";
import { callTaking, lastName, memberOn, PROMISE_HANDLERS, unwrap, type Node } from "../syntax/expressions.js";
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
import { findDependence } from "./dependence.js";
import { stepsOf } from "./eager-code.js";
import type { Mapping, Producer, Push } from "../fan-out/fan-out.js";
import { changeAt, readsLate, readsThroughCalls, type Change } from "./late-reads.js";
import { findNarrowed } from "./narrowing.js";
import { findRunning } from "./deferred-value.js";
import { MAX_PRODUCERS } from "./task-hazard.js";

export interface Wrapping {
  /** The limiter is declared above this statement. */
  first: Node;
  values: Node[];
  /** The arrow functions of mappings. */
  callbacks: Node[];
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
  const callbacks = mappings.map(({ callback }) => callback);
  const tasks = [...values, ...callbacks];
  if (tasks.length === 0 || pushes.some(({ call, repeaters }) => !contains(repeaters.at(-1)!, call))) return undefined;

  const changes = changesAround(tasks, producers, first.parent!, site, source);
  const differsLater = (task: Node): boolean =>
    readsLate(task, changes, source) || readsThroughCalls(task, changes, source);
  const losesType = values.some((value) => findNarrowed(value, value, source).length > 0);
  if (losesType || tasks.some(differsLater)) return undefined;
  const isDependent = findDependence(steeringCode(pushes, tasks, source), tasks, first.range[0], source);
  return isDependent ? undefined : { first, values, callbacks };
}

/** The conditions and the locals of the loops around some pushes, which go on while the tasks wait. */
function steeringCode(pushes: Push[], tasks: Node[], source: Source): Node[] {
  const loops = new Set(pushes.map(({ repeaters }) => repeaters.at(-1)!));
  return [...loops]
    .flatMap((loop) => [loop, ...allSteps(loop, source)])
    .flatMap((step) => {
      if (step.type === "VariableDeclarator") return step.init ?? [];
      if (step.type === "LogicalExpression") return step.left;
      if (step.type === "SwitchStatement") return step.discriminant;
      return ("test" in step && step.test) || [];
    })
    .filter((code) => !tasks.some((task) => contains(task, code) || contains(code, task)));
}

/** The first of the statements, in the site's function, that hold all of some nodes. */
function statementAbove(nodes: Node[], site: Node): Node | undefined {
  let first = statementOf(nodes.reduce((left, right) => (left.range[0] <= right.range[0] ? left : right)));
  while (first.parent && !nodes.every((node) => contains(first.parent!, node))) first = statementOf(first.parent);
  return ownerOf(first) === ownerOf(site) && first.parent?.type !== "SwitchCase" ? first : undefined;
}

function givesOnePromise({ kind, call, callback }: Mapping, source: Source): boolean {
  const isFlattened =
    !!memberOn(call) ||
    (call.parent.type === "SpreadElement" && lastName(callTaking(call.parent)?.callee ?? call) === "concat");
  if (kind === "flat-map" || isFlattened || callback.type !== "ArrowFunctionExpression") return false;
  const givesPair =
    !callback.async && returnedBy(callback, source).some((value) => unwrap(value).type === "ArrayExpression");
  return !givesPair && lastName(callTaking(call)?.callee ?? call) !== "fromEntries";
}

/** The expression that starts what is pushed, which a local may have held. */
function valueStartedBy(value: Node, round: Node, source: Source): Node | undefined {
  const running = findRunning(value, source);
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
