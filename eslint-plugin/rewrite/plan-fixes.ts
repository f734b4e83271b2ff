import { findNesting, type Nesting, type Spawner } from "../analysis/nesting.js";
import { append } from "../analysis/reading/definitions.js";
import type { Node } from "../analysis/reading/expressions.js";
import type { Source } from "../analysis/reading/source.js";
import { ancestorsOf, contains } from "../analysis/reading/tree.js";
import { lookUp } from "../analysis/reading/variables.js";
import type { Unbounded } from "../analysis/verdict.js";
import { budgetedCalls, localBudget, sharedBudget, type Budget, type BudgetedCall } from "./add-budget.js";
import { Importer } from "./add-import.js";
import { findBlocker, type Blocker } from "./can-rewrite.js";
import { isDisabledAt } from "./disable-comments.js";
import { Draft, type Edit } from "./draft.js";
import type { Project } from "./project-files.js";
import { holdingOf, rewriteSite } from "./rewrite-site.js";
import type { RuntimeName } from "./runtime-imports.js";
import { scriptBlockOf, type ScriptBlock } from "./script-block.js";

/** What can be done about a finding. Edits are complete in themselves: they bring their own import. */
export type Plan =
  | { kind: "fix"; edits: Edit[]; usesBudget: boolean }
  | { kind: "suggestion"; edits: Edit[]; blocker?: Blocker }
  | { kind: "advice"; blocker: Blocker };

interface Member extends Spawner {
  finding: Unbounded;
  /** The node at which the limiter call will stand. */
  place: Node;
  start: number;
  blocker?: Blocker;
}

export function planFixes(findings: Unbounded[], project: Project, source: Source): Map<Unbounded, Plan> {
  const plans = new Map<Unbounded, Plan>();
  const byBlock = new Map<ScriptBlock, Member[]>();
  for (const finding of findings) {
    const blocker = findBlocker(finding, project, source);
    if (blocker && blocker !== "arguments" && blocker !== "narrowing") plans.set(finding, { kind: "advice", blocker });
    else append(byBlock, scriptBlockOf(finding.site.call, source)!, { ...memberFor(finding), blocker });
  }
  for (const [block, members] of byBlock) planBlock(block, members, plans, project, source);
  return plans;
}

function memberFor(finding: Unbounded): Member {
  const { site, producer } = finding;
  const holding = holdingOf(finding);
  const task = producer.kind === "push" ? holding!.loop!.body : producer.callback;
  const place = holding && !holding.canMove ? holding.declarator : site.call;
  return { finding, call: site.call, task, place, start: (holding?.declarator.parent ?? site.call).range[0] };
}

function isSafe({ finding: { fanOut, deferral }, blocker }: Member): boolean {
  return !blocker && !fanOut.obstacle && deferral.kind !== "unsafe";
}

function planBlock(
  block: ScriptBlock,
  members: Member[],
  plans: Map<Unbounded, Plan>,
  project: Project,
  source: Source,
): void {
  const sites = members.map(({ call }) => call);
  const importer = new Importer(block, sites, project, source);
  const existing = budgetedCalls(project, source);
  const existingByCall = new Map(existing.map((each) => [each.call, each]));
  const together = new Set(members.filter((member) => isSafe(member) && !isDisabledAt(member.call, source)));
  const nesting = findNesting([...together, ...existing], source);
  const localNames = new Map<Node, Set<string>>();
  let shared: Budget | undefined;

  const budgetFor = (nested: Member[]): Budget => {
    const outermost = nested.at(-1)!;
    const isSelfContained = nested.every(
      (member) =>
        nesting.get(member) === "written-inside" && (member === outermost || contains(outermost.task, member.call)),
    );
    const own = isSelfContained
      ? (inheritedBudget(nested, existingByCall, source) ??
        localBudget(
          outermost.place,
          nested.map(({ call }) => call),
          localNames,
          source,
        ))
      : undefined;
    return own ?? (shared ??= sharedBudget(block, sites, existing, importer, project, source));
  };
  const alone = members.filter((member) => !together.has(member)).map((member) => [member]);
  for (const group of [...overlapping([...together]), ...alone]) {
    const nested = group.filter((member) => nesting.has(member));
    const budget = nested.length > 0 ? budgetFor(nested) : undefined;
    const edits = editsFor(group, nesting, budget, importer, source);
    for (const member of group) {
      const { finding, blocker } = member;
      plans.set(
        finding,
        isSafe(member)
          ? { kind: "fix", edits, usesBudget: nesting.has(member) }
          : { kind: "suggestion", edits, blocker },
      );
    }
  }
}

/**
 * Groups the sites whose edits overlap, each group innermost first. ESLint applies one of two overlapping fixes in a
 * pass and stops after ten passes, so a group gets one fix.
 */
function overlapping(members: Member[]): Member[][] {
  const groups: Member[][] = [];
  let end = -1;
  for (const member of members.sort((left, right) => left.start - right.start)) {
    if (member.start >= end) groups.push([]);
    groups.at(-1)!.push(member);
    end = Math.max(end, member.call.range[1]);
  }
  return groups.map((group) => group.sort((left, right) => left.call.range[1] - right.call.range[1]));
}

/** The budget of the limiter call that the sites are written in. */
function inheritedBudget(nested: Member[], existing: Map<Node, BudgetedCall>, source: Source): Budget | undefined {
  const around = ancestorsOf(nested.at(-1)!.call).find((above) => existing.has(above));
  const budget = around && existing.get(around)!.budget;
  return budget && nested.every(({ call }) => lookUp(budget.name, call, source) === budget)
    ? { name: budget.name }
    : undefined;
}

export function limiterFor({ site }: Unbounded): RuntimeName {
  return site.method === "all" ? "mapLimit" : "mapSettledLimit";
}

function editsFor(
  group: Member[],
  nesting: Map<Spawner, Nesting>,
  budget: Budget | undefined,
  importer: Importer,
  source: Source,
): Edit[] {
  const wanted = new Set(group.map(({ finding }) => limiterFor(finding)));
  if (budget?.declare) wanted.add("createBudget");
  const binding = importer.bind([...wanted].sort());
  const draft = new Draft(source);
  for (const member of group) {
    const limit = nesting.has(member) ? budget!.name : String(source.options.concurrency);
    rewriteSite(member.finding, binding.names.get(limiterFor(member.finding))!, limit, draft, source);
  }
  return [...binding.edits, ...(budget?.declare ? [budget.declare(binding)] : []), ...draft.finish()];
}
