// Where a loop's other work has to stay, each start can still go through a limiter. That is only offered where a task
// which starts late would get what it gets today.
import { changedBy } from "../reading/effects.js";
import {
  asMethodCall,
  callTaking,
  lastName,
  memberOn,
  pathOf,
  PROMISE_HANDLERS,
  rootOf,
  unwrap,
  type Node,
} from "../reading/expressions.js";
import type { Source } from "../reading/source.js";
import { allNodes, allSteps } from "../reading/traversal.js";
import { ancestorsOf, contains, isFunction, isLoop, isPause, ownerOf, statementOf } from "../reading/tree.js";
import {
  declaratorOf,
  initializerOf,
  isDeclaredIn,
  isReference,
  readsOf,
  reassignmentsOf,
  variableOf,
} from "../reading/variables.js";
import { isSynchronous } from "../work/no-work.js";
import { readsThroughCalls } from "./dependence.js";
import { stepsOf } from "./eager-code.js";
import type { Mapping, Producer, Push } from "./fan-out.js";
import { findNarrowed } from "./narrowing.js";
import { findRunning, isAlwaysRead, outermost } from "./start.js";

export interface Wrapping {
  /** The limiter is declared above this statement. */
  first: Node;
  starts: { value: Node; statement: Node; copies: Node[] }[];
  mappings: Mapping[];
}

export function wrappingOf(producers: Producer[], site: Node, source: Source): Wrapping | undefined {
  const pushes = producers.filter((each): each is Push => each.kind === "push" && each.repeaters.length > 0);
  const mappings = producers.filter((each) => each.kind !== "push");
  const first = statementAbove([site, ...producers.map((each) => each.repeaters?.at(-1) ?? each.call)], site);
  if (!first || !mappings.every(givesOnePromise)) return undefined;
  const values = pushes.flatMap((push) => valueStartedBy(push, source) ?? []);
  const tasks = [...values, ...mappings.map(({ callback }) => callback)];
  if (tasks.length === 0 || pushes.some(({ call, repeaters }) => !contains(repeaters.at(-1)!, call))) return undefined;

  const changes = changesAround(tasks, producers, [first.range[0], site.range[0]], source);
  if (
    tasks.some((task) =>
      readsThroughCalls(
        task,
        changes.map(({ target }) => lastName(target)),
        source,
      ),
    )
  )
    return undefined;
  if (mappings.some(({ callback }) => unsteadyIn(callback, changes, source).length > 0)) return undefined;
  const starts = values.map((value) => {
    const unsteady = [...unsteadyIn(value, changes, source), ...findNarrowed(value, value, source)];
    return { value, statement: statementAround(value), copies: outermost(unsteady) };
  });
  const canCopy = ({ value, statement, copies }: Wrapping["starts"][number]): boolean =>
    copies.every(
      (copy) => copy !== value && !isFunction(statement) && isAlwaysRead(copy, value) && isSnapshot(copy, changes),
    );
  return starts.every(canCopy) ? { first, starts, mappings } : undefined;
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

function givesOnePromise({ kind, call, callback }: Mapping): boolean {
  const isFlattened =
    !!memberOn(call) ||
    (call.parent.type === "SpreadElement" && lastName(callTaking(call.parent)?.callee ?? call) === "concat");
  return kind !== "flat-map" && !isFlattened && isFunction(callback) && !callback.generator && callback.parent === call;
}

/** The expression that starts what is pushed, which a local may have held. */
function valueStartedBy({ value, repeaters }: Push, source: Source): Node | undefined {
  const variable = variableOf(value, source);
  const isLocal = variable && isDeclaredIn(variable, repeaters[0]!) && reassignmentsOf(variable, source).length === 0;
  const isOnlyPromise =
    isLocal &&
    readsOf(variable, source).every((read) => !memberOn(read) || PROMISE_HANDLERS.has(lastName(memberOn(read)!)));
  const start = (isOnlyPromise && initializerOf(variable)) || value;
  return unwrap(start).type === "Literal" || findRunning(start, [], source) ? undefined : start;
}

interface Change {
  target: Node;
  /** The object that `target` names is changed, and not the name. */
  isInPlace: boolean;
}

/** What the code between the first start and the site changes, or may change by calling a method for its effect. */
function changesAround(tasks: Node[], producers: Producer[], [from, to]: [number, number], source: Source): Change[] {
  const start = Math.min(...producers.map((each) => (each.repeaters?.at(-1) ?? each.call).range[0]));
  const scope = ancestorsOf(tasks[0]!).find(({ range }) => range[0] <= from && range[1] > to)!;
  const isLate = (step: Node): boolean =>
    tasks.some((task) => contains(task, step) && !stepsOf(task, source).includes(step));
  return allSteps(scope, source).flatMap((step): Change[] => {
    if (step.range[0] < start || step.range[0] >= to || isLate(step) || producers.some(({ call }) => call === step))
      return [];
    const target = changedBy(step);
    if (target) return [{ target, isInPlace: step.type === "CallExpression" }];
    const call = step.parent!.type === "ExpressionStatement" ? asMethodCall(step) : undefined;
    const isQuiet =
      !call || isSynchronous(call.member, source) || /^(forEach|log|debug|info|warn|error|trace)$/.test(call.method);
    return isQuiet ? [] : [{ target: call.receiver, isInPlace: true }];
  });
}

/** The parts of a task whose value depends on when it starts. */
function unsteadyIn(task: Node, changes: Change[], source: Source): Node[] {
  const own = stepsOf(task, source).filter((step) => isPause(step) || changedBy(step));
  const reads = allNodes(task, source).filter((node) => {
    if (!(isReference(node) || node.type === "ThisExpression") || isInHandler(node, task)) return false;
    const variable = variableOf(node, source);
    return !variable || !isDeclaredIn(variable, task);
  });
  return [
    ...own,
    ...reads.flatMap((root) => {
      const variable = variableOf(root, source);
      const declaration = variable && declaratorOf(variable)?.parent;
      const isInLoop =
        declaration &&
        ancestorsOf(declaration).some((above) => isLoop(above) && ownerOf(above) === ownerOf(declaration));
      if (isInLoop && declaration.kind === "var") return root;
      // Each round has its own copy of a counter.
      if (
        declaration?.parent.type === "ForStatement" &&
        reassignmentsOf(variable!, source).every(
          (write) => !contains((declaration.parent as Node & { body: Node }).body, write),
        ) &&
        !changes.some(({ target, isInPlace }) => isInPlace && variableOf(rootOf(target), source) === variable)
      )
        return [];
      return changedPart(root, changes, source) ?? [];
    }),
  ];
}

function isInHandler(node: Node, task: Node): boolean {
  return ancestorsOf(node).some((above) => {
    const call = above !== task && contains(task, above) && isFunction(above) && callTaking(above);
    return !!call && PROMISE_HANDLERS.has(lastName(call.callee));
  });
}

/** The shortest read from `root` that some change reaches, or the whole read where it is of an object that changes. */
function changedPart(root: Node, changes: Change[], source: Source): Node | undefined {
  const paths = changes
    .filter(({ target }) => variableOf(rootOf(target), source) === variableOf(root, source))
    .map(({ target, isInPlace }) => changedPath(target, isInPlace));
  for (let read: Node | undefined = root; read; read = memberOn(read)) {
    const path = pathOf(read);
    const isWhole =
      !memberOn(read) || callTaking(read) || asMethodCall(memberOn(read)!.parent)?.member === memberOn(read);
    if (path === undefined)
      return paths.some((each) => each.startsWith(`${pathOf((read as Node & { object: Node }).object)}.`))
        ? read
        : undefined;
    if (paths.includes(path) || paths.some((each) => each === `${path.replace(/\.[^.]*$/, "")}.*`)) return read;
    if (isWhole)
      return paths.some((each) => each.startsWith(`${path}.`)) && read.type !== "ThisExpression" ? read : undefined;
  }
  return undefined;
}

/** `a.b` for an assignment to it, and `a.b.*` where any part of it may change. */
function changedPath(target: Node, isInPlace: boolean): string {
  const node = unwrap(target);
  const path = pathOf(node);
  if (path !== undefined) return isInPlace ? `${path}.*` : path;
  return node.type === "MemberExpression" ? changedPath(node.object, true) : "";
}

/** A copy of a changing object is the same object. */
function isSnapshot(copy: Node, changes: Change[]): boolean {
  const path = pathOf(copy);
  const isCallee = copy.parent?.type === "CallExpression" && copy.parent.callee === copy && copy.type !== "Identifier";
  return !isCallee && !changes.some(({ target, isInPlace }) => changedPath(target, isInPlace).startsWith(`${path}.`));
}
