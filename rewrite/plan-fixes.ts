import { COMPONENT_FILE } from "../project/paths.js";
import type { Project } from "../project/project-files.js";
import { findRecursions, type RecursionBlocker, type SiteRecursion } from "../analysis/nesting/recursion.js";
import { append } from "../analysis/syntax/definitions.js";
import { locationOf, type Location } from "../analysis/syntax/location.js";
import type { Source } from "../analysis/syntax/source.js";
import type { Unbounded } from "../analysis/verdict.js";
import { Importer, type Binding } from "./add-import.js";
import { chooseBudgets } from "./budget/choose-budgets.js";
import { strategyFor } from "./budget/recursion-budget.js";
import type { Budget, Step } from "./budget/step.js";
import { findRewriteBlocker, type RewriteBlocker } from "./can-rewrite.js";
import { limiterCalledAt } from "./chosen-sites.js";
import { Draft, type Edit } from "./draft.js";
import { quoted, styleOf } from "./file-style.js";
import { fixedTogether, groupOverlapping, isSafe, memberFor, type Member } from "./group-sites.js";
import { findImportBlocker, type ImportBlocker } from "./import-blocker.js";
import { moduleSystemOf } from "./module-system.js";
import { rewriteSite } from "./rewrite-site.js";
import { stepsForCopies } from "./rewrite-task-list.js";
import type { RuntimeName } from "./runtime-imports.js";
import { scriptBlockOf, type ScriptBlock } from "./script-block.js";

export type Blocker = RewriteBlocker | ImportBlocker | { reason: RecursionBlocker["reason"]; at: Location };

/** What can be done about a finding. Edits are complete in themselves: they bring their own import. */
export type Plan =
  | { kind: "fix"; edits: Edit[]; usesBudget: boolean }
  | { kind: "suggestion"; edits: Edit[]; blocker?: Blocker }
  | { kind: "advice"; blocker: Blocker };

/** Each suggestion in a recursion rewrites all of its calls, so with more of them than this there is none. */
const MAX_SUGGESTED_CALLS = 100;
/** For a site that a comment or the host has left out: its fix is never applied. */
const LEFT_OUT: Plan = { kind: "fix", edits: [], usesBudget: true };

/** `alongside` are further edits, in or around the calls, that each fix takes up. */
export function planFixes(
  findings: Unbounded[],
  project: Project,
  source: Source,
  alongside: Step[] = [],
): Map<Unbounded, Plan> {
  const plans = new Map<Unbounded, Plan>();
  const recursions = findRecursions(findings, source);
  const byBlock = new Map<ScriptBlock, Member[]>();
  for (const finding of findings) {
    const { call } = finding.site;
    const nesting = recursions.get(finding);
    const own = findRewriteBlocker(finding, source);
    const leavesRewrite = !own || own === "arguments";
    const blocker = leavesRewrite
      ? (findImportBlocker(call, project, source) ?? recursionBlockerOf(nesting, source))
      : own;
    if (blocker) plans.set(finding, { kind: "advice", blocker });
    else append(byBlock, scriptBlockOf(call, source)!, memberFor(finding, nesting, own));
  }
  // Where both scripts of a component have sites, they share the import of the module-level one.
  const home = [...byBlock.keys()].find(({ isModuleLevel }) => isModuleLevel);
  const blocks = home ? [[home, [...byBlock.values()].flat()] as const] : byBlock;
  for (const [block, members] of blocks) planBlock(block, members, alongside, plans, project, source);
  return plans;
}

function recursionBlockerOf(nesting: SiteRecursion | undefined, source: Source): Blocker | undefined {
  const needsBudget = nesting?.recurses && !nesting.blocker && !nesting.recursion!.budget;
  const strategy = needsBudget ? strategyFor(nesting.recursion!, source) : undefined;
  const blocker = strategy?.kind === "none" ? strategy.blocker : nesting?.blocker;
  return blocker && { reason: blocker.reason, at: locationOf(blocker.at, source) };
}

function planBlock(
  block: ScriptBlock,
  members: Member[],
  alongside: Step[],
  plans: Map<Unbounded, Plan>,
  project: Project,
  source: Source,
): void {
  const fixed = fixedTogether(members, source);
  const together = [...fixed];
  const alone: Member[][] = [];
  for (const member of members.filter((each) => !fixed.has(each))) {
    const isTooCostly =
      (member.nesting?.recursion?.edges.length ?? 0) > MAX_SUGGESTED_CALLS && member.nesting!.recurses;
    if (!isTooCostly) alone.push([member]);
    else plans.set(member.finding, isSafe(member) ? LEFT_OUT : { kind: "advice", blocker: member.blocker ?? "shape" });
  }
  const sharesTopLevel = moduleSystemOf(project, source) === "script" || COMPONENT_FILE.test(source.path);
  const budgets = new Map([together, ...alone].flatMap((some) => [...chooseBudgets(some, sharesTopLevel, source)]));
  const places = [...members.map(({ call }) => call), ...budgetsOf(members, budgets).flatMap((each) => each.places)];
  const importer = new Importer(block, places, project, source);

  const groups = groupOverlapping(together, budgets);
  // Fixes that each bring the import overlap, and a linter that makes one pass would apply only one of them.
  const sharesOneFix = project.fixesInOnePass && bindingFor(together, budgets, importer, source).edits.length > 0;
  for (const group of [...(sharesOneFix ? [together] : groups), ...alone]) {
    const edits = project.withoutEdits
      ? []
      : editsFor(group, budgets, bindingFor(group, budgets, importer, source), alongside, source);
    for (const member of group) {
      const { finding, blocker } = member;
      const usesBudget = budgets.has(member);
      const isFix = fixed.has(member) || isSafe(member);
      plans.set(finding, isFix ? { kind: "fix", edits, usesBudget } : { kind: "suggestion", edits, blocker });
    }
  }
}

export function limiterFor({ site }: Unbounded): RuntimeName {
  return site.method === "all" ? "mapLimit" : "mapSettledLimit";
}

function budgetsOf(members: Member[], budgets: Map<Member, Budget>): Budget[] {
  return [...new Set(members.flatMap((member) => budgets.get(member) ?? []))];
}

/** Nothing rejects under `allSettled`, so there the option would say nothing. */
function writesOnError({ finding }: Member, source: Source): boolean {
  return source.options.onError !== "continue" && finding.site.method === "all";
}

function bindingFor(group: Member[], budgets: Map<Member, Budget>, importer: Importer, source: Source): Binding {
  const names = new Set(group.map(({ finding }) => limiterFor(finding)));
  if (budgetsOf(group, budgets).some(({ steps }) => steps.length > 0)) names.add("createBudget");
  const isPlain = group.every((member) => !budgets.has(member) && !writesOnError(member, source));
  return importer.bind([...names].sort(), isPlain ? "small" : "full");
}

function limitFor(member: Member, budget: Budget | undefined, source: Source): string {
  const concurrency = budget?.name ?? String(member.finding.limit);
  if (!writesOnError(member, source)) return concurrency;
  const { bracePadding } = styleOf(source);
  return `{${bracePadding}concurrency: ${concurrency}, onError: ${quoted(source.options.onError, source)}${bracePadding}}`;
}

/** By the steps that make it: a budget gets the smallest number of the sites that share it. */
function limitsOfBudgets(group: Member[], budgets: Map<Member, Budget>): Map<Step, number> {
  const limits = new Map<Budget, number>();
  for (const member of group) {
    const budget = budgets.get(member);
    if (budget) limits.set(budget, Math.min(limits.get(budget) ?? Infinity, member.finding.limit));
  }
  return new Map([...limits].flatMap(([{ steps }, limit]) => steps.map((step) => [step, limit] as const)));
}

function editsFor(
  group: Member[],
  budgets: Map<Member, Budget>,
  { names, edits }: Binding,
  alongside: Step[],
  source: Source,
): Edit[] {
  const rewrites = group.map((member): Step => {
    const callee = limiterCalledAt(member.call, names.get(limiterFor(member.finding))!, source);
    const limit = limitFor(member, budgets.get(member), source);
    return { range: member.range, write: (draft) => rewriteSite(member.finding, callee, limit, draft, source) };
  });
  const copies = group.flatMap(({ finding }) => stepsForCopies(finding.fanOut, source));
  const steps = [...alongside, ...copies, ...rewrites, ...budgetsOf(group, budgets).flatMap((budget) => budget.steps)];
  const limits = limitsOfBudgets(group, budgets);
  const draft = new Draft(source);
  // Innermost first.
  steps.sort(({ range: left }, { range: right }) => left[1] - right[1] || right[0] - left[0]);
  const name = names.get("createBudget")!;
  for (const step of steps) step.write(draft, { name, call: `${name}(${limits.get(step)})` });
  return [...edits, ...draft.finish()];
}
