// Natively, a loop's conditions see what the tasks before them did as they started. In a task list they all run first.
import { changedBy } from "../reading/effects.js";
import { asMethodCall, lastName, pathOf, rootOf, unwrap, type Call, type Node } from "../reading/expressions.js";
import type { Source } from "../reading/source.js";
import { allNodes, allSteps, ownSteps } from "../reading/traversal.js";
import { isFunction, isPause } from "../reading/tree.js";
import { asParameter, isDeclaredIn, variableOf } from "../reading/variables.js";
import { summarised } from "../summaries/summarise.js";
import { isInMemory, isSynchronous } from "../work/no-work.js";

/** The first of the `eager` expressions whose value, or whose effect, may depend on which tasks have started. */
export function findDependence(eager: Node[], deferred: Node[], from: number, source: Source): Node | undefined {
  if (eager.length === 0) return undefined;
  const changedByTasks = new Set(deferred.flatMap((code) => changesOf(code, source)));
  const mentioned = new Set(deferred.flatMap((code) => allNodes(code, source).map(wholePath)));
  let readByTasks: Set<string> | undefined;
  const isReadByTasks = (name: string): boolean =>
    (readByTasks ??= new Set(deferred.flatMap((code) => namesReadBy(code, source)))).has(name);
  return eager.find(
    (code) =>
      (changedByTasks.size > 0 && namesReadBy(code, source).some((name) => changedByTasks.has(name))) ||
      changesOf(code, source).some(isReadByTasks) ||
      objectsAsked(code, from, source).some((path) => mentioned.has(path)),
  );
}

/** `pool` in `pool.run(job)`, `use(pool)` and `pool.result`, and `this.pool` likewise. */
function wholePath(node: Node): string | undefined {
  return /^(Identifier|ThisExpression|MemberExpression)$/.test(node.type) ? pathOf(node) : undefined;
}

/** The shared objects on which some code calls a method that is out of sight: `pool` in `pool.isFull()`. */
function objectsAsked(code: Node, from: number, source: Source): string[] {
  return callsIn(allSteps(code, source)).flatMap((call) => {
    const receiver = asMethodCall(call)?.receiver;
    const variable = receiver && variableOf(rootOf(receiver), source);
    if (!receiver || variable?.identifiers.some(({ range }) => range[0] >= from)) return [];
    const isModule = isInMemory(call.callee, source);
    const isKnown =
      isModule || isSynchronous(call.callee, source) || changesBehind.behind(call.callee, source).length > 0;
    return isKnown ? [] : (pathOf(receiver) ?? []);
  });
}

function callsIn(steps: Node[]): Call[] {
  return steps.filter((step) => step.type === "CallExpression");
}

/** The functions that some code runs. A callback that is given by name is one. */
function calleesOf(code: Node, steps: Node[]): Node[] {
  const callees = callsIn(steps).map(({ callee }) => callee);
  return (pathOf(code) ? [code] : callees).filter((callee) => !isFunction(unwrap(callee)));
}

/** Stands for whatever a function is given, among the names that it changes. */
const AN_ARGUMENT = "(argument)";

/**
 * The last names of the variables and properties that some code changes before its first pause. Going by the name
 * alone sees through aliases and imports, and errs towards a dependence.
 */
function changesOf(code: Node, source: Source): string[] {
  const pause = ownSteps(code, source).find(isPause)?.range[1] ?? Infinity;
  const steps = allSteps(code, source).filter(({ range }) => range[0] < pause);
  const nameOf = (target: Node): string[] => {
    const variable = variableOf(rootOf(target), source);
    const isParameter = variable && asParameter(variable)?.fn === code;
    if (variable && isDeclaredIn(variable, code) && !isParameter) return [];
    let named = unwrap(target);
    while (named.type === "MemberExpression" && !lastName(named)) named = unwrap(named.object);
    return [isParameter && named.type === "Identifier" ? AN_ARGUMENT : lastName(named)];
  };
  const own = steps.flatMap((step) => changedBy(step) ?? []).flatMap(nameOf);
  const inCallees = calleesOf(code, steps).flatMap((callee) => {
    const names = changesBehind.behind(callee, source).flat();
    const given = callee.parent?.type === "CallExpression" && callee !== code ? callee.parent.arguments : [];
    return names.flatMap((name) => (name === AN_ARGUMENT ? given.flatMap(nameOf) : name));
  });
  return [...new Set([...own, ...inCallees])].filter(Boolean);
}

const changesBehind = summarised<string[]>([], (fn, source) => (isFunction(fn) ? changesOf(fn, source) : []));

function namesReadBy(code: Node, source: Source): string[] {
  const own = allNodes(code, source).flatMap((node) => {
    if (node.type === "PrivateIdentifier") return `#${node.name}`;
    return node.type === "Identifier" ? node.name : [];
  });
  const inCallees = calleesOf(code, allSteps(code, source)).flatMap((callee) =>
    readsBehind.behind(callee, source).flat(),
  );
  return [...new Set([...own, ...inCallees])];
}

const readsBehind = summarised<string[]>([], (fn, source) => (isFunction(fn) ? namesReadBy(fn, source) : []));

/** Whether a function that some code calls reads one of these names. */
export function readsThroughCalls(code: Node, names: string[], source: Source): boolean {
  if (names.length === 0) return false;
  const callees = calleesOf(code, allSteps(code, source));
  return callees.some((callee) =>
    readsBehind
      .behind(callee, source)
      .flat()
      .some((name) => names.includes(name)),
  );
}
