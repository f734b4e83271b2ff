import type { Project } from "../../project/project-files.js";
import { findSites } from "../../analysis/sites/find-sites.js";
import { isAboutTasks } from "../../analysis/deferral/task-hazard.js";
import { mayHoldSite } from "../../analysis/sites/text-filters.js";
import type { Node } from "../../analysis/syntax/expressions.js";
import type { Source } from "../../analysis/syntax/source.js";
import { judge, loadAt, type Unbounded } from "../../analysis/verdict.js";
import { describe, MESSAGES } from "../messages/describe.js";
import { ratingOf, type Candidate, type Report, type Rule, type Suggestion } from "../report.js";
import { planFixes, type Plan } from "../../rewrite/plan-fixes.js";
import { addConcurrency, replaceInfinity, wrapEachStart } from "../../rewrite/suggest-limit.js";
import { readInTask } from "../../rewrite/read-in-task.js";
import { RULE_NAME } from "../../project/rule-name.js";

export const noUnboundedPromiseAll: Rule = {
  name: RULE_NAME,
  description: "Limit how many tasks `Promise.all` runs at once over input that can be large",
  severity: "error",
  isFixable: true,
  messages: {
    ...MESSAGES,
    limitEachStart: "Start each task through a limiter of {{concurrency}} (needs review)",
    readInTask: "Read each body inside its task, and run {{concurrency}} at a time (needs review)",
    setConcurrency: "Set the concurrency to {{concurrency}} (needs review)",
  },
  mayReport: mayHoldSite,
  candidates,
  inspect,
};

function candidates(source: Source): Candidate[] {
  const sites = findSites(source.code.ast, source);
  return sites.map((site) => ({ node: site.call.callee, call: site.call, load: () => loadAt(site, source) }));
}

/** Sites are planned together, because they share an import and may share a budget. */
function inspect(source: Source, project: Project, wanted: ReadonlySet<Node>): Report[] {
  const findings = findSites(source.code.ast, source)
    .filter(({ call }) => wanted.has(call))
    .map((site) => judge(site, source))
    .filter((verdict) => verdict.kind === "unbounded");
  const plans = planFixes(findings, project, source);
  return findings.map((finding) => {
    const plan = plans.get(finding)!;
    return {
      node: finding.site.call.callee,
      call: finding.site.call,
      ...ratingOf(finding),
      ...describe(finding, plan, source),
      fix: plan.kind === "fix" ? plan.edits : undefined,
      suggestions: suggestionsFor(finding, plan, project, source),
    };
  });
}

function suggestionsFor(finding: Unbounded, plan: Plan, project: Project, source: Source): Suggestion[] {
  const data = { concurrency: String(finding.limit) };
  if (finding.fanOut.kind === "task-list" && isAboutTasks(finding.deferral)) return [];
  const reading = plan.kind === "fix" && !plan.usesBudget && readInTask(finding, project, source);
  if (reading) return [{ messageId: "readInTask", data, edits: reading }];
  if (plan.kind === "suggestion") return [{ messageId: "limitAnyway", data, edits: plan.edits }];
  if (finding.fanOut.kind !== "composite" || finding.deferral.kind === "unsafe") return [];
  const setting = addConcurrency(finding, source) ?? replaceInfinity(finding, source);
  if (setting) return [{ messageId: "setConcurrency", data, edits: setting }];
  const edits = wrapEachStart(finding, project, source);
  return edits ? [{ messageId: "limitEachStart", data, edits }] : [];
}
