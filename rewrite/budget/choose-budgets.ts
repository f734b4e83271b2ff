// Which sites run on a budget, and on which? The others get a plain number.
import { limiterCallOf, isBudget } from "../../analysis/nesting/budgets.js";
import { runsWithin } from "../../analysis/nesting/callbacks.js";
import type { Recursion } from "../../analysis/nesting/recursion.js";
import { append } from "../../analysis/syntax/definitions.js";
import type { Node } from "../../analysis/syntax/expressions.js";
import type { Source } from "../../analysis/syntax/source.js";
import { ancestorsOf } from "../../analysis/syntax/tree.js";
import { lookUp, type Variable } from "../../analysis/syntax/variables.js";
import type { Member } from "../group-sites.js";
import { BudgetNames } from "./budget-names.js";
import { anchorFor, declareBudget, scopeOfAnchor } from "./local-budget.js";
import { recursionBudget } from "./recursion-budget.js";
import type { Budget } from "./step.js";

/** `sharesTopLevel`: other scripts, or a template, see the names at the file's top level. */
export function chooseBudgets(members: Member[], sharesTopLevel: boolean, source: Source): Map<Member, Budget> {
  const budgets = new Map<Member, Budget>();
  const names = new BudgetNames(source);
  const share = (sharers: Member[], budget: Budget | undefined): void => {
    if (budget) for (const member of sharers) budgets.set(member, budget);
  };

  const byRecursion = new Map<Recursion, Member[]>();
  for (const member of members) {
    const { recursion } = member.nesting ?? {};
    const existing = existingBudget(recursion?.budget, member, source) ?? budgetAround(member, source);
    if (existing) budgets.set(member, existing);
    else if (recursion) append(byRecursion, recursion, member);
  }
  for (const [recursion, sharers] of byRecursion) {
    if (sharers.some(({ nesting }) => nesting!.recurses))
      share(sharers, recursionBudget(recursion, names, sharesTopLevel, source));
  }

  const left = members.filter((member) => !budgets.has(member));
  for (const [anchor, sharers] of nestsAmong(left, source)) {
    if (sharesTopLevel && anchor.parent!.type === "Program") continue;
    const name = names.declare([scopeOfAnchor(anchor)], [anchor, ...sharers.map(({ call }) => call)]);
    share(sharers, { name, steps: [declareBudget(name, anchor, source)], places: [anchor] });
  }
  return budgets;
}

function existingBudget(variable: Variable | undefined, { call }: Member, source: Source): Budget | undefined {
  const visible = variable && lookUp(variable.name, call, source);
  return visible && isBudget(visible, source) && (visible === variable || visible.defs[0]!.type === "Parameter")
    ? { name: visible.name, steps: [], places: [] }
    : undefined;
}

/** The budget of the limiter call that a site is written in. A recursion needs one that outlasts a level. */
function budgetAround(member: Member, source: Source): Budget | undefined {
  if (member.nesting?.recurses) return undefined;
  for (const above of ancestorsOf(member.call)) {
    const limiter = limiterCallOf(above, source);
    if (limiter?.budget && runsWithin(member.call, limiter.callback, source))
      return existingBudget(limiter.budget, member, source);
  }
  return undefined;
}

/** The sites that are written inside one another, by the place where their budget goes. */
function nestsAmong(members: Member[], source: Source): Map<Node, Member[]> {
  const byTask = new Map(members.flatMap((member) => member.tasks.map((task) => [task, member] as const)));
  const byOutermost = new Map<Member, Member[]>();
  for (const member of members) {
    const task = [member.call, ...ancestorsOf(member.call)].findLast(
      (above) => byTask.has(above) && runsWithin(member.call, above, source),
    );
    if (task) append(byOutermost, byTask.get(task)!, member);
  }
  const nests = new Map<Node, Member[]>();
  for (const [outermost, inner] of byOutermost) {
    const anchor = anchorFor(outermost.call, outermost.range[0]);
    if (anchor) for (const member of [outermost, ...inner]) append(nests, anchor, member);
  }
  return nests;
}
