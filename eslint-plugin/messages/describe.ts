import type { Source } from "../../analysis/syntax/source.js";
import type { Unbounded } from "../../analysis/verdict.js";
import type { Explanation, Report } from "../report.js";
import { limiterFor, type Blocker, type Plan } from "../../rewrite/plan-fixes.js";
import { explainBlocker } from "./blockers.js";
import { curesFor } from "./cures.js";
import { explainHazard } from "./hazards.js";
import { asSentences, HEADLINE_LENGTH } from "./headline.js";
import { explainObstacle } from "./obstacles.js";
import { explainProblem } from "./problem.js";

const HELD_BACK = "Not fixed automatically: ";

export const MESSAGES = {
  unbounded: "{{problem}}. {{advice}}.",
  heldBack: `${HELD_BACK}{{reason}}. The call {{problem}}.`,
  limitAnyway: "Limit to {{concurrency}} at a time (needs review)",
};

export function describe(
  finding: Unbounded,
  plan: Plan,
  source: Source,
): Pick<Report, "messageId" | "data" | "help" | "related" | "advice" | "cures"> {
  const problem = explainProblem(finding, source, HEADLINE_LENGTH);
  const cures = curesFor(finding, source);
  const texts = cures.map(({ text }) => text);
  const related = [...problem.related, ...cures.flatMap((cure) => cure.related)];
  const stated = [problem.text, ...problem.details];
  if (plan.kind !== "fix") {
    const reason = reasonOf(finding, plan.blocker, source);
    const sentences = asSentences(reason.text, HEADLINE_LENGTH - HELD_BACK.length);
    const rest = [...stated, ...texts].join(". ");
    return {
      messageId: "heldBack",
      data: { reason: sentences.join(". "), problem: rest[0]!.toLowerCase() + rest.slice(1) },
      help: reason.help,
      related: [...reason.related, ...related],
      advice: texts[0] ?? sentences.slice(1).at(-1),
      cures,
    };
  }
  const limit = `Run ${finding.limit} at a time with ${limiterFor(finding)}`;
  const advice = [plan.usesBudget ? `${limit}, under one budget for all its levels` : limit, ...texts];
  const data = { problem: stated.join(". "), advice: advice.join(". ") };
  return { messageId: "unbounded", data, help: cures[0]?.help ?? problem.help, related, advice: texts[0], cures };
}

function reasonOf({ fanOut, deferral }: Unbounded, blocker: Blocker | undefined, source: Source): Explanation {
  // An obstacle's advice is not safe to follow where there is a hazard.
  if (deferral.kind === "unsafe") return explainHazard(deferral, source);
  return fanOut.obstacle ? explainObstacle(fanOut.obstacle, fanOut.cause) : explainBlocker(blocker!);
}
