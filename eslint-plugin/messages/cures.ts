// What to do where a number alone does not end the trouble.
import path from "node:path";
import { heldByResults, loopConsuming, type Held } from "../../analysis/cures/held-results.js";
import { refusalSeenBy } from "../../analysis/cures/refusals.js";
import { runsForEachRequest } from "../../analysis/cures/request-handler.js";
import { rowQueryOf } from "../../analysis/cures/row-query.js";
import { secondConnectionOf } from "../../analysis/cures/second-connection.js";
import { unreadBodyIn } from "../../analysis/cures/unread-body.js";
import { findRecursions } from "../../analysis/nesting/recursion.js";
import { locationOf, type Location } from "../../analysis/syntax/location.js";
import type { Source } from "../../analysis/syntax/source.js";
import type { Unbounded } from "../../analysis/verdict.js";
import type { Explanation } from "../report.js";

type Cure = (finding: Unbounded, source: Source) => Explanation | undefined;

/** The most pressing first. Each text is one sentence, with no full stop, that still holds after the fix. */
export function curesFor(finding: Unbounded, source: Source): Explanation[] {
  const cures = [useHeldConnection, finishInTask, cancelBody, backOff, limitLeaf, shareLimiter, queryInBulk];
  return cures.flatMap((cure) => cure(finding, source) ?? []);
}

/** A client that batches or pipelines takes no connection for each query. */
function takesQuery({ resources, deferral }: Unbounded): boolean {
  const isBulk = deferral.kind === "unsafe" && ["batched", "pipelined"].includes(deferral.reason);
  return !isBulk && resources.some(({ resource }) => resource === "query");
}

const useHeldConnection: Cure = (finding, source) => {
  const found = takesQuery(finding) && secondConnectionOf(finding.producer, source);
  if (!found) return undefined;
  return {
    text: `Each task holds a connection while ${cite(found.second, source)} asks for a second connection, which deadlocks when the pool is full; run it on the first, or after that is released`,
    help: "recipes.md#a-second-connection",
    related: [
      { location: found.held, message: "Holds a connection" },
      { location: found.second, message: "Asks the pool for another" },
    ],
  };
};

const FINISH_IN_TASK: Record<Exclude<Held, "buffer">, string> = {
  response: "Each response keeps its socket until its body is read, even under a limit; read the body inside the task",
  stream: "A limit alone keeps every stream open; finish with each inside its task",
  handle: "A limit alone keeps every file open; use and close each inside its task",
  process: "A limit alone keeps every process running; wait for each to exit inside its task",
  connection: "A limit alone keeps every connection from the pool; use and release each inside its task",
};

const finishInTask: Cure = ({ site, producer }, source) => {
  const held = heldByResults(site.call, producer, source);
  if (!held) return undefined;
  const loop = loopConsuming(site.call, source);
  const related = loop ? [{ location: locationOf(loop, source), message: "Takes the results one at a time" }] : [];
  if (held === "buffer") {
    const text =
      "A limit alone keeps every buffer in memory until the loop that takes them; loop over streamLimit instead";
    return loop && { text, help: "recipes.md#results-that-fill-memory", related };
  }
  const text = FINISH_IN_TASK[held] + (loop && held !== "response" ? ", or loop over streamLimit" : "");
  return { text, help: `recipes.md#${held === "response" ? "unread-responses" : "results-that-stay-open"}`, related };
};

const cancelBody: Cure = ({ producer }, source) => {
  const request = unreadBodyIn(producer, source);
  if (!request) return undefined;
  return {
    text: `The body of ${cite(request, source)} is never read, so it can keep its socket even under a limit; read or cancel it inside the task`,
    help: "recipes.md#unread-responses",
    related: [{ location: request, message: "Leaves its body unread" }],
  };
};

const backOff: Cure = ({ producer }, source) => {
  const test = refusalSeenBy(producer, source);
  if (!test) return undefined;
  return {
    text: `The task expects status 429 at ${cite(test, source)}, and a number does not limit the rate; use a createLimiter with backoff`,
    help: "recipes.md#status-429",
    related: [{ location: test, message: "Looks for a refusal" }],
  };
};

export const LIMIT_LEAF = "put one shared createLimiter around the read or the request alone";
export const WALK_RECIPE = "recipes.md#a-walk-that-no-budget-fits";

/** Where the recursion itself is why there is no fix, the reason gives this advice. */
const limitLeaf: Cure = (finding, source) => {
  const hasOtherReason = finding.deferral.kind === "unsafe" || finding.fanOut.obstacle;
  if (!hasOtherReason || finding.resources.length === 0) return undefined;
  const nesting = findRecursions([finding], source).get(finding);
  if (!nesting?.recurses && !nesting?.blocker) return undefined;
  return { text: `It recurses, so a limit here would multiply; ${LIMIT_LEAF}`, help: WALK_RECIPE, related: [] };
};

const shareLimiter: Cure = (finding, source) => {
  if (!takesQuery(finding) || !runsForEachRequest(finding.site.call, source)) return undefined;
  return {
    text: "A number limits one request, and simultaneous requests can still drain the pool; share one createLimiter among them",
    help: "recipes.md#queries-in-a-request-handler",
    related: [],
  };
};

const queryInBulk: Cure = (finding, source) => {
  const query = takesQuery(finding) && rowQueryOf(finding.producer, source);
  if (!query) return undefined;
  return {
    text: "Each task is a single query, so one bulk query may be better than any limit",
    help: "recipes.md#one-query-for-each-row",
    related: [{ location: query, message: "Runs once for each row" }],
  };
};

/** The fix moves the lines of this file, so only another file's are given. */
function cite({ quote, file, start }: Location, source: Source): string {
  return file === source.path ? quote : `${quote} (${path.basename(file).replace(/[\p{Cc}`]/gu, " ")}:${start.line})`;
}
