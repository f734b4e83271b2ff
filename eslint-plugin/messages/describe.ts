import type { HazardReason } from "../analysis/deferral/hazard.js";
import { itemsOf } from "../analysis/deferral/is-safe-to-defer.js";
import type { Obstacle } from "../analysis/fan-out/fan-out.js";
import { unwrap, type Node } from "../analysis/reading/expressions.js";
import type { Source } from "../analysis/reading/source.js";

import { variableOf } from "../analysis/reading/variables.js";
import { lengthProperty } from "../analysis/size/input-size.js";
import type { Unbounded } from "../analysis/verdict.js";
import type { Blocker } from "../rewrite/can-rewrite.js";
import { limiterFor, type Plan } from "../rewrite/plan-fixes.js";

export const MESSAGES = {
  unbounded: "{{problem}}. {{advice}}.",
  heldBack: "{{problem}}. Not fixed automatically, because {{reason}}.",
  limitAnyway: "Limit to {{concurrency}} at a time (needs review)",
};

export type MessageId = keyof typeof MESSAGES;

/** The most promises that V8's `Promise.all` takes. */
const V8_LIMIT = 2_097_150;

const HAZARDS: Record<HazardReason, (at: string) => string> = {
  "already-running": (at) =>
    `${at} involves promises that already run, and a late handler would turn a rejection into a crash; limit the work where it starts`,
  listens: (at) => `${at} listens for an event that a later start could miss; listen first, then limit the rest`,
  "waits-for-sibling": (at) =>
    `the tasks may wait for one another at ${at}, and would hang under a limit; limit only the work after that wait`,
  staggered: (at) =>
    `${at} staggers the tasks by their index, and a limit would add to the delay; use createLimiter with a rate`,
  batched: (at) => `${at} is batched by tick, and a limit would split the batch; cap the size of the batch instead`,
  deadline: (at) => `${at} runs against a deadline that starts before the tasks do; give each task its own`,
  "shares-state": (at) =>
    `${at} depends on every callback starting before any finishes; check that, then use the limiter`,
  "never-ends": (at) =>
    `the task never leaves ${at}, so those over the limit would never start; limit the work inside the loop`,
  "throws-at-once": (at) =>
    `an error from ${at} would reach another handler as a rejection; check that, then use the limiter`,
  "caller-goes-on": () =>
    "the caller goes on before the result arrives, and late tasks would see what it changes; await the result first",
  "past-cleanup": () =>
    "a `finally` or `using` cleans up before the result arrives, and so before late tasks start; await the result first",
};

const OBSTACLES: Record<Obstacle, string> = {
  "flat-map": "`flatMap` starts the tasks; flatten the items first, then pass them to mapLimit",
  "among-others": "these promises are listed among others; give them a mapLimit call of their own",
  chained: "the promises pass through other calls first; use mapLimit where they start",
  conditional: "the list depends on a condition; use mapLimit in the branch that maps",
  "library-map": "this is not an array's plain `map`; pass the items and the callback to mapLimit",
  loop: "a loop that does more than one plain push starts the tasks; move its body into a mapLimit callback, or use createLimiter",
  "this-argument": "the callback is given a `thisArg`; bind it and use mapLimit",
  "variable-reused": "the list of promises has other uses; wrap each task in a createLimiter",
  "work-before-use":
    "other work runs between starting the tasks and waiting for them; check that it can come before them, then use mapLimit",
};

const BLOCKERS: Record<Blocker, string> = {
  "classic-script": 'a classic script can import nothing; make it a module, or set the `runtime` option to "inline"',
  "outside-script": "it is outside the script block; move it there",
  detached: "this function runs away from the file's imports; limit it with code of its own",
  types: "the list's type cannot be carried over; use mapLimit and type its callback",
  narrowing: "TypeScript may forget a narrowed type inside a callback; copy the value to a `const` first",
  arguments: "mapLimit would pass the callback a third argument that `Array.from` does not; write the callback inline",
  shape: "no single call can replace it; use mapLimit or createLimiter where the tasks start",
};

export function describe(
  finding: Unbounded,
  plan: Plan,
  source: Source,
): { messageId: MessageId; data: Record<string, string> } {
  const problem = problemOf(finding, source);
  if (plan.kind !== "fix")
    return { messageId: "heldBack", data: { problem, reason: reasonOf(finding, plan.blocker, source) } };
  const limit = `Run ${source.options.concurrency} at a time with ${limiterFor(finding)}`;
  return {
    messageId: "unbounded",
    data: { problem, advice: plan.usesBudget ? `${limit}, under one budget for all its levels` : limit },
  };
}

function reasonOf({ fanOut, deferral }: Unbounded, blocker: Blocker | undefined, source: Source): string {
  if (fanOut.obstacle) return OBSTACLES[fanOut.obstacle];
  return deferral.kind === "unsafe" ? HAZARDS[deferral.reason](quote(deferral.at, source)) : BLOCKERS[blocker!];
}

function problemOf({ site, producer, size }: Unbounded, source: Source): string {
  const call = `Promise.${site.method}`;
  const items = unwrap(itemsOf(producer));
  const count = lengthProperty(items);
  const isCountedLoop = producer.kind === "push" && items === producer.call;
  const each = isCountedLoop ? "round of a loop" : `item of ${quote(items, source)}`;
  if (size.kind === "known") {
    const beyond = size.most > V8_LIMIT ? `, which is more than V8 itself can take (${V8_LIMIT})` : "";
    return `${call} runs up to ${size.most} tasks at once, one for each ${each}${beyond}`;
  }
  const { origin } = size;
  if (isCountedLoop) return `${call} runs a task for each ${each} at once, and nothing bounds their number`;
  const subject = count
    ? `${call} runs ${quote(count, source)} tasks at once`
    : `${call} runs a task for each ${each} at once`;
  const name = quote(origin, source);
  switch (size.reason) {
    case "grown":
      return `${subject}, and ${name} can grow without a bound`;
    case "reassigned":
      return `${subject}, and ${name} is reassigned, so has no known bound`;
    case "too-deep":
      return `${subject}, and its definition is too deep or circular to show a bound`;
    case "opaque": {
      const isSame = name === quote(count ?? items, source);
      const from = isSame ? "that is" : `${count ? "that number comes" : "the items come"} from ${name},`;
      return `${subject}, and ${from} ${kindOf(origin, source)} with no known bound`;
    }
  }
}

function kindOf(origin: Node, source: Source): string {
  if (origin.type === "CallExpression") return "a call's result";
  if (origin.type === "MemberExpression") return "a property";
  const definition = variableOf(origin, source)?.defs[0]?.type;
  return definition === "Parameter" ? "a parameter" : definition === "ImportBinding" ? "an import" : "a value";
}

const MAX_QUOTE = 40;

/** The user's code as one short line of text. */
function quote(node: Node, source: Source): string {
  if (node.type === "Identifier") return `\`${node.name}\``;
  const [start, end] = node.range;
  const text = source.code.text
    .slice(start, Math.min(end, start + MAX_QUOTE * 10))
    .replace(/\s*\n\s*(?=\??\.)/g, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replaceAll("`", "'");
  const characters = [...text];
  return `\`${characters.length > MAX_QUOTE ? `${characters.slice(0, MAX_QUOTE - 1).join("")}…` : text}\``;
}
