// The budgets that a file already has, from an earlier fix or from its author.
import { lastName, literalProperty, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { originalName } from "../syntax/imports.js";
import { asLimitedMap } from "../syntax/limited-maps.js";
import type { Source } from "../syntax/source.js";
import { asParameter, initializerOf, reassignmentsOf, variableOf, type Variable } from "../syntax/variables.js";

// The names that a fix writes, with the prefix or the number that it adds where one is taken.
const CREATE_BUDGET = /createBudget\d*$/i;
const BUDGET_PARAMETER = /^budget\d*$/;

export interface LimiterCall {
  call: Call;
  callback: Node;
  /** Absent where the limit is anything else. */
  budget?: Variable;
}

/** A call of `mapLimit` or `mapSettledLimit`. */
export function limiterCallOf(node: Node, source: Source): LimiterCall | undefined {
  const limited = asLimitedMap(node);
  if (!limited) return undefined;
  const { call, limit, callback } = limited;
  const variable = variableOf(literalProperty(limit, "concurrency") ?? limit, source);
  return { call, callback, budget: variable && isBudget(variable, source) ? variable : undefined };
}

export function isBudget(variable: Variable, source: Source): boolean {
  if (reassignmentsOf(variable, source).length > 0) return false;
  const parameter = asParameter(variable);
  if (parameter) return parameter.position === 0 && BUDGET_PARAMETER.test(variable.name);
  const made = unwrap(initializerOf(variable) ?? variable.identifiers[0]!);
  return made.type === "CallExpression" && isExport(made.callee, CREATE_BUDGET, source);
}

/** The inline helper's exports are no imports, so the name in the file counts too. */
function isExport(callee: Node, name: RegExp, source: Source): boolean {
  return name.test(lastName(callee)) || name.test(originalName(callee, source));
}
