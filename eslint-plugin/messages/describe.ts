import type { Source } from "../../analysis/syntax/source.js";
import type { Unbounded } from "../../analysis/verdict.js";
import type { Explanation, Report } from "../report.js";
import { limiterFor, type Blocker, type Plan } from "../../rewrite/plan-fixes.js";
import { explainBlocker } from "./blockers.js";
import { curesFor } from "./cures.js";
import { explainHazard } from "./hazards.js";
import { explainObstacle } from "./obstacles.js";
import { explainProblem } from "./problem.js";

export const MESSAGES = {
  unbounded: "{{problem}}. {{advice}}.",
  heldBack: "Not fixed automatically: {{problem}}. Held back because {{reason}}.",
  limitAnyway: "Limit to {{concurrency}} at a time (needs review)",
};

export function describe(
  finding: Unbounded,
  plan: Plan,
  source: Source,
): Pick<Report, "messageId" | "data" | "help" | "related"> {
  const { text: problem, help, related } = explainProblem(finding, source);
  const [better] = curesFor(finding, source);
  if (plan.kind !== "fix") {
    const reason = reasonOf(finding, plan.blocker, source);
    const data = { problem: problem[0]!.toLowerCase() + problem.slice(1), reason: reason.text };
    if (better) data.reason += `. ${better.text}`;
    const places = [...reason.related, ...related, ...(better?.related ?? [])];
    return { messageId: "heldBack", data, help: reason.help, related: places };
  }
  if (better) {
    const data = { problem, advice: better.text };
    return { messageId: "unbounded", data, help: better.help, related: [...related, ...better.related] };
  }
  const limit = `Run ${finding.limit} at a time with ${limiterFor(finding)}`;
  const advice = plan.usesBudget ? `${limit}, under one budget for all its levels` : limit;
  return { messageId: "unbounded", data: { problem, advice }, help, related };
}

function reasonOf({ fanOut, deferral }: Unbounded, blocker: Blocker | undefined, source: Source): Explanation {
  // An obstacle's advice is not safe to follow where there is a hazard.
  if (deferral.kind === "unsafe") return explainHazard(deferral, source);
  return fanOut.obstacle ? explainObstacle(fanOut.obstacle, fanOut.cause) : explainBlocker(blocker!);
}
