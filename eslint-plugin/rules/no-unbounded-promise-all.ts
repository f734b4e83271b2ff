import type { Project } from "../../project/project-files.js";
import { asSite } from "../analysis/fan-out/site.js";
import type { Source } from "../analysis/reading/source.js";
import { allSteps } from "../analysis/reading/traversal.js";
import { judge } from "../analysis/verdict.js";
import { describe, MESSAGES } from "../messages/describe.js";
import type { Report, Rule } from "../report.js";
import { planFixes } from "../rewrite/plan-fixes.js";
import { RULE_NAME } from "../rule-name.js";

export const noUnboundedPromiseAll: Rule = {
  name: RULE_NAME,
  description: "Limit how many tasks `Promise.all` runs at once over input that can be large",
  severity: "error",
  isFixable: true,
  messages: MESSAGES,
  mayReport: (text) => text.includes("Promise") && /\ball(?:Settled)?\b/.test(text),
  inspect,
};

/** Sites are planned together, because they share an import and may share a budget. */
function inspect(source: Source, project: Project): Report[] {
  const findings = allSteps(source.code.ast, source)
    .flatMap((step) => (step.type === "CallExpression" && asSite(step, source)) || [])
    .sort((left, right) => left.call.range[0] - right.call.range[0])
    .map((site) => judge(site, source))
    .filter((verdict) => verdict.kind === "unbounded");
  const plans = planFixes(findings, project, source);
  const data = { concurrency: String(source.options.concurrency) };
  return findings.map((finding) => {
    const plan = plans.get(finding)!;
    return {
      node: finding.site.call.callee,
      ...describe(finding, plan, source),
      fix: plan.kind === "fix" ? plan.edits : undefined,
      suggestions: plan.kind === "suggestion" ? [{ messageId: "limitAnyway", data, edits: plan.edits }] : [],
    };
  });
}
