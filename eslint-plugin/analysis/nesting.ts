// A per-call limit multiplies with depth, so fan-outs that run one another must share one budget.
import { append, functionOf, holderOfThis, valuesOfProperty } from "./reading/definitions.js";
import { asMethodCall, lastName, rootOf, type Node } from "./reading/expressions.js";
import { cached, type Source } from "./reading/source.js";
import { allSteps } from "./reading/traversal.js";
import { arrayIteratedBy, contains, isFunction } from "./reading/tree.js";
import { asParameter, loopDeclaring, variableOf } from "./reading/variables.js";

/** A site that will be fixed, or a limiter call that already has a budget. */
export interface Spawner {
  call: Node;
  /** The callback, or the loop body. */
  task: Node;
}

/**
 * - `written-inside`: it holds another fan-out in its own text, or is held in that way.
 * - `through-calls`: it leads to a fan-out, or is led to, through functions in the file. Recursion is such a case.
 */
export type Nesting = "written-inside" | "through-calls";

/** How each spawner is nested. One that stands alone has no entry. */
export function findNesting(spawners: Spawner[], source: Source): Map<Spawner, Nesting> {
  const byCall = new Map(spawners.map((spawner) => [spawner.call, spawner]));
  const heldBy = (code: Node): Spawner[] => allSteps(code, source).flatMap((node) => byCall.get(node) ?? []);
  const nesting = new Map<Spawner, Nesting>();
  for (const spawner of spawners) {
    const held = heldBy(spawner.task);
    if (held.length > 0) for (const each of [spawner, ...held]) nesting.set(each, "written-inside");
  }

  const callers = new Map<Node, Node[]>();
  const visited = new Set(spawners.map(({ task }) => task));
  for (const code of visited) {
    for (const fn of functionsUsedBy(code, source)) {
      append(callers, fn, code);
      visited.add(fn);
    }
  }
  const leadsToSpawner = new Set<Node>();
  for (const [fn, itsCallers] of callers) {
    const held = heldBy(fn);
    for (const spawner of held) nesting.set(spawner, "through-calls");
    if (held.length > 0) for (const caller of itsCallers) leadsToSpawner.add(caller);
  }
  for (const code of leadsToSpawner) for (const caller of callers.get(code) ?? []) leadsToSpawner.add(caller);
  for (const spawner of spawners) {
    if (!leadsToSpawner.has(spawner.task)) continue;
    for (const each of [spawner, ...heldBy(spawner.task)]) nesting.set(each, "through-calls");
  }
  return nesting;
}

/** The functions elsewhere in the file that some code calls or hands on. */
const functionsUsedBy = cached((code: Node, source: Source): Set<Node> => {
  const functions = new Set<Node>();
  const add = (fn: Node | undefined): void => {
    if (fn && (fn === code || !contains(code, fn))) functions.add(fn);
  };
  if (!isFunction(code)) add(functionOf(code, source));
  for (const step of allSteps(code, source)) {
    if (step.type !== "CallExpression") continue;
    const isIndirect = /^(call|apply|bind)$/.test(lastName(step.callee));
    add(
      functionOf(isIndirect ? (asMethodCall(step)?.receiver ?? step.callee) : step.callee, source) ??
        methodOfItem(step, source),
    );
    for (const argument of step.arguments) if (!isFunction(argument)) add(functionOf(argument, source));
  }
  return functions;
});

/** In a class, `children.map((child) => child.size())` most likely calls that class's own `size`. */
function methodOfItem(call: Node, source: Source): Node | undefined {
  const { receiver, method } = asMethodCall(call) ?? {};
  const variable = receiver && variableOf(rootOf(receiver), source);
  const parameter = variable && asParameter(variable);
  const isItem = variable && (loopDeclaring(variable) || (parameter && arrayIteratedBy(parameter.fn)));
  const holder = isItem && holderOfThis(call);
  const value = holder && valuesOfProperty(holder, method!, source)[0];
  return value ? functionOf(value, source) : undefined;
}
