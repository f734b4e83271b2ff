import { append } from "../analysis/reading/definitions.js";
import type { Source } from "../analysis/reading/source.js";
import type { Unbounded } from "../analysis/verdict.js";
import { Importer } from "./add-import.js";
import { findBlocker, type Blocker } from "./can-rewrite.js";
import { budgetChooser, type Budget } from "./choose-budget.js";
import { isDisabledAt } from "./disable-comments.js";
import { Draft, type Edit } from "./draft.js";
import { groupOverlapping, isSafe, memberFor, type Member } from "./fix-groups.js";
import type { Project } from "../../project/project-files.js";
import { rewriteSite } from "./rewrite-site.js";
import type { RuntimeName } from "./runtime-imports.js";
import { scriptBlockOf, type ScriptBlock } from "./script-block.js";

/** What can be done about a finding. Edits are complete in themselves: they bring their own import. */
export type Plan =
  | { kind: "fix"; edits: Edit[]; usesBudget: boolean }
  | { kind: "suggestion"; edits: Edit[]; blocker?: Blocker }
  | { kind: "advice"; blocker: Blocker };

export function planFixes(findings: Unbounded[], project: Project, source: Source): Map<Unbounded, Plan> {
  const plans = new Map<Unbounded, Plan>();
  const byBlock = new Map<ScriptBlock, Member[]>();
  for (const finding of findings) {
    const blocker = findBlocker(finding, project, source);
    if (blocker && blocker !== "arguments" && blocker !== "narrowing") plans.set(finding, { kind: "advice", blocker });
    else append(byBlock, scriptBlockOf(finding.site.call, source)!, memberFor(finding, blocker));
  }
  // Where both scripts of a component have sites, they share the import and the budget of the module-level one.
  const home = [...byBlock.keys()].find(({ isModuleLevel }) => isModuleLevel);
  const blocks = home ? [[home, [...byBlock.values()].flat()] as const] : byBlock;
  for (const [block, members] of blocks) planBlock(block, members, plans, project, source);
  return plans;
}

function planBlock(
  block: ScriptBlock,
  members: Member[],
  plans: Map<Unbounded, Plan>,
  project: Project,
  source: Source,
): void {
  const importer = new Importer(
    block,
    members.map(({ call }) => call),
    project,
    source,
  );
  const together = new Set(members.filter((member) => isSafe(member) && !isDisabledAt(member.call, source)));
  const chooseBudgets = budgetChooser([...together], importer, project, source);
  const groups = groupOverlapping([...together]);
  const budgets = new Map(groups.flatMap(chooseBudgets));
  const alone = members.filter((member) => !together.has(member)).map((member) => [member]);
  // Fixes that each bring the import overlap, and a linter that makes one pass would apply only one of them.
  const sharesOneFix = project.fixesInOnePass && importer.bind(namesFor([...together], budgets)).edits.length > 0;
  for (const group of [...(sharesOneFix ? [groups.flat()] : groups), ...alone]) {
    const edits = editsFor(group, budgets, importer, source);
    for (const member of group) {
      const { finding, blocker } = member;
      const usesBudget = budgets.has(member);
      plans.set(finding, isSafe(member) ? { kind: "fix", edits, usesBudget } : { kind: "suggestion", edits, blocker });
    }
  }
}

export function limiterFor({ site }: Unbounded): RuntimeName {
  return site.method === "all" ? "mapLimit" : "mapSettledLimit";
}

function namesFor(group: Member[], budgets: Map<Member, Budget>): RuntimeName[] {
  const names = new Set(group.map(({ finding }) => limiterFor(finding)));
  if (group.some((member) => budgets.get(member)?.declare)) names.add("createBudget");
  return [...names].sort();
}

function editsFor(group: Member[], budgets: Map<Member, Budget>, importer: Importer, source: Source): Edit[] {
  const binding = importer.bind(namesFor(group, budgets));
  const draft = new Draft(source);
  for (const member of group) {
    const limit = budgets.get(member)?.name ?? String(source.options.concurrency);
    rewriteSite(member.finding, binding.names.get(limiterFor(member.finding))!, limit, draft, source);
  }
  const declarations = [...new Set(group.map((member) => budgets.get(member)))].flatMap(
    (budget) => budget?.declare?.(binding) ?? [],
  );
  return [...binding.edits, ...declarations, ...draft.finish()];
}
