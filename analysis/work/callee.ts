// The summary of something that is called: what a call takes, wherever the function is written.
import { functionOf } from "../syntax/definitions.js";
import { keyName, memberOn, PROMISE_HANDLERS, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction, type FunctionNode } from "../syntax/tree.js";
import { parametersOf, readsOf, variableOf } from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";
import { limiterIn } from "./limiters.js";
import { hidesItsWork } from "./no-work.js";
import { workOfFunction } from "./started-work.js";
import { heaviest, limitedBy, NONE, STARTS, type Work } from "./work.js";

export interface Callee {
  work: Work;
  /** It may wait for, or hand back, a promise that it is given: `track(upload(file))`. */
  passesOn?: boolean;
}

const callees = summarised<Callee>({ work: STARTS }, (definition, source) => {
  if (isFunction(definition)) return summaryOf(definition, source);
  if (definition.type !== "CallExpression") return { work: STARTS };
  if (limiterIn(definition, source)) return { work: limitedBy({}) };
  // `guard(load)`, where `guard` returns a function that waits for a limiter.
  const made = madeFunctions.behind(definition.callee, source);
  return { work: made.length > 0 && made.every(({ kind }) => kind === "limited") ? limitedBy({}) : STARTS };
});

/** The worst of all that an expression may call. Undefined where none of it is in sight. */
export function calleeBehind(expression: Node, source: Source): Callee | undefined {
  // Asked directly, a function of this file can tell its own recursion from a cycle of files.
  const local = functionOf(expression, source);
  const behind = callees.behind(expression, source);
  const all = local && behind.length <= 1 ? [summaryOf(local, source)] : behind;
  if (all.length <= 1) return all[0];
  return {
    work: heaviest(all.map(({ work }) => work)),
    passesOn: all.some(({ passesOn }) => passesOn),
  };
}

function summaryOf(fn: FunctionNode, source: Source): Callee {
  if (hidesItsWork(fn)) return { work: STARTS };
  const work = fn.generator && fn.async ? NONE : workOfFunction(fn, source);
  if (work.kind === "none" || work.kind === "sleeps") return { work, passesOn: usesArgumentWhole(fn, source) };
  return { work };
}

function usesArgumentWhole(fn: FunctionNode, source: Source): boolean {
  const isWhole = (read: Node): boolean => {
    const member = memberOn(read);
    return member ? PROMISE_HANDLERS.has(keyName(member) ?? "") : read.parent?.type !== "TemplateLiteral";
  };
  return parametersOf(fn).some((parameter) => {
    const variable = variableOf(parameter, source);
    return variable ? readsOf(variable, source).some(isWhole) : parameter.type !== "ObjectPattern";
  });
}

/** What the functions take that a function returns. */
const madeFunctions = summarised<Work>(STARTS, (maker, source) => {
  const results = isFunction(maker) ? returnedBy(maker, source).map((value) => functionOf(value, source)) : [];
  const works = results.map((result) => (result ? workOfFunction(result, source) : STARTS));
  return works.length > 0 ? heaviest(works) : STARTS;
});
