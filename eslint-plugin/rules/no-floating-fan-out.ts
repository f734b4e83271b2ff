import type { Project } from "../../project/project-files.js";
import { findSites } from "../../analysis/sites/find-sites.js";
import { findFloating, type Floating } from "../../analysis/sites/floating.js";
import { findFanOut } from "../../analysis/fan-out/find-fan-out.js";
import { producersOf } from "../../analysis/fan-out/fan-out.js";
import { hazardOfTasks } from "../../analysis/deferral/task-hazard.js";
import { mayHoldFloating } from "../../analysis/sites/text-filters.js";
import { loadOf, type Load, type Silent } from "../../analysis/load.js";
import { lastName, type Node } from "../../analysis/syntax/expressions.js";
import { cached, type Source } from "../../analysis/syntax/source.js";
import { explainHazard } from "../messages/hazards.js";
import { explainProblem } from "../messages/problem.js";
import { ratingOf, type Candidate, type Report, type Rule } from "../report.js";
import { rewriteFloating } from "../../rewrite/rewrite-floating.js";

export const noFloatingFanOut: Rule = {
  name: "no-floating-fan-out",
  description: "Disallow `forEach`, `map` and `Array.from` that start unbounded work which nobody waits for",
  severity: "warn",
  isFixable: false,
  messages: {
    floating: "{{problem}}, and nothing waits for them. {{advice}}.",
    limitAndWait: "Run {{concurrency}} at a time, and wait for them (needs review)",
    limitInBackground: "Run {{concurrency}} at a time, in the background (needs review)",
  },
  mayReport: mayHoldFloating,
  candidates,
  inspect,
};

const floatingIn = cached((_program: Node, source: Source): Floating[] => findFloating(source));

function candidates(source: Source): Candidate[] {
  return floatingIn(source.code.ast, source).map((floating) => ({
    node: reportedNameOf(floating),
    call: floating.mapping.call,
    load: () => loadAt(floating, source),
  }));
}

function loadAt({ producers, mapping }: Floating, source: Source): Load | Silent {
  const load = loadOf(producers, source);
  const isAnsweredFor = load.kind !== "silent" && callbacksOfSites(source.code.ast, source).has(mapping.callback);
  return isAnsweredFor ? { kind: "silent", reason: "no-fan-out" } : load;
}

function inspect(source: Source, project: Project, wanted: ReadonlySet<Node>): Report[] {
  return floatingIn(source.code.ast, source).flatMap((floating) => {
    if (!wanted.has(floating.mapping.call)) return [];
    const load = loadAt(floating, source);
    return load.kind === "silent" ? [] : reportOn(floating, load, project, source);
  });
}

/** The callbacks whose tasks the other rule answers for. */
const callbacksOfSites = cached((program: Node, source: Source): Set<Node> => {
  const fanOuts = findSites(program, source).map((site) => site.fanOut ?? findFanOut(site.argument, source));
  return new Set(fanOuts.flatMap(producersOf).flatMap(({ repeaters = [] }) => repeaters));
});

function reportedNameOf({ mapping: { call } }: Floating): Node {
  return call.callee.type === "MemberExpression" ? call.callee.property : call.callee;
}

function reportOn(floating: Floating, load: Load, project: Project, source: Source): Report {
  const { call, items } = floating.mapping;
  const { text: problem, related } = explainProblem(load, source);
  const concurrency = String(load.limit);
  const hazard = hazardOfTasks(
    { call, method: "all", argument: items, name: lastName(call.callee) },
    [floating.mapping],
    source,
  );
  const reason = hazard && explainHazard(hazard, source);
  const rewrite = hazard ? undefined : rewriteFloating(floating, concurrency, project, source);
  const givesPromise = !!rewrite || floating.producers.includes(floating.mapping);
  const cure = `${givesPromise ? "Run" : "Have the callback return a promise of its work, and run"} ${concurrency} at a time with mapLimit`;
  const advice = reason ? `A limit is not safe as it stands, because ${reason.text}` : cure;
  return {
    node: reportedNameOf(floating),
    call,
    ...ratingOf(load),
    messageId: "floating",
    data: { problem, advice },
    help: "no-floating-fan-out.md",
    related: [...related, ...(reason?.related ?? [])],
    suggestions: rewrite
      ? [
          {
            messageId: rewrite.waits ? "limitAndWait" : "limitInBackground",
            data: { concurrency },
            edits: rewrite.edits,
          },
        ]
      : [],
  };
}
