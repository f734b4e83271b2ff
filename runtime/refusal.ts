// Reads the errors and responses of Node, `fetch` and the common HTTP clients, none of which it imports.
import { dataOf, headerOf, isResponse, partsOf, statusOf, type Outcome, type Part } from "./outcome.js";

/** A task was turned away for overload. */
export interface Refusal {
  /** The milliseconds that the server asks for. */
  retryAfter?: number | undefined;
  /** The process itself ran out, and has room again as soon as another task ends. */
  isLocal?: boolean;
}

/** The names under which AWS throttles, mostly with status 400. */
const AWS_THROTTLING = new Set<unknown>([
  "BandwidthLimitExceeded",
  "EC2ThrottledException",
  "LimitExceededException",
  "PriorRequestNotComplete",
  "ProvisionedThroughputExceededException",
  "RequestLimitExceeded",
  "RequestThrottled",
  "RequestThrottledException",
  "SlowDown",
  "ThrottledException",
  "Throttling",
  "ThrottlingException",
  "TooManyRequestsException",
  "TransactionInProgressException",
]);

/** What GitHub asks for when its secondary limit names no time. */
const SECONDARY_LIMIT_MS = 60_000;

/** An `x-ratelimit-reset` above this many seconds is a time, as at GitHub. Other servers send a span. */
const LONGEST_RESET_SPAN = 1e9;

const isOutOfFiles = ({ code }: Part): boolean => code === "EMFILE" || code === "ENFILE";

const hasNoRequestsLeft = (part: Part): boolean => headerOf(part, "x-ratelimit-remaining") === "0";

const isSecondaryLimit = (part: Part): boolean => /\bsecondary rate limit\b/i.test(String(part.message));

function isOverloaded(part: Part): boolean {
  const status = statusOf(part);
  if (status === 429 || status === 503) return true;
  if (status === 403 && (headerOf(part, "retry-after") || isSecondaryLimit(part))) return true;
  if (status === 403 && hasNoRequestsLeft(part) && headerOf(part, "x-ratelimit-reset")) return true;
  // GitHub's GraphQL API answers 200, and lists this among its errors.
  if (part.type === "RATE_LIMITED") return true;
  return !!status && (AWS_THROTTLING.has(part.code ?? part.name) || !!part.$retryable?.throttling);
}

/** OpenAI also answers 429 to an account that has no credit, which no wait cures. */
function isPermanent(part: Part): boolean {
  const details = [part, dataOf(part)?.error, part.body?.error];
  const isOutOfCredit = details.some((detail) => [detail?.code, detail?.type].includes("insufficient_quota"));
  return isOutOfCredit || headerOf(part, "x-should-retry") === "false";
}

function numberIn(part: Part, header: string): number {
  const text = headerOf(part, header);
  return /^\d+(\.\d+)?$/.test(text) ? Number(text) : NaN;
}

/** The waits that a response or an error asks for, the most exact first. Each is `NaN` where it asks for none. */
function waitsIn(part: Part): number[] {
  const date = headerOf(part, "retry-after");
  const reset = hasNoRequestsLeft(part) ? numberIn(part, "x-ratelimit-reset") : NaN;
  return [
    numberIn(part, "retry-after-ms"),
    numberIn(part, "x-amz-retry-after"),
    numberIn(part, "retry-after") * 1000,
    // `Date.parse` finds a date in almost anything, such as "-5".
    /\d:\d\d/.test(date) ? Date.parse(date) - Date.now() : NaN,
    // The time is rounded down to a second.
    reset > LONGEST_RESET_SPAN ? (reset + 1) * 1000 - Date.now() : reset * 1000,
  ];
}

function retryAfterIn(parts: Part[]): number | undefined {
  const asked = parts.flatMap(waitsIn).find((wait) => !Number.isNaN(wait));
  if (asked !== undefined) return Math.max(0, asked);
  return parts.some(isSecondaryLimit) ? SECONDARY_LIMIT_MS : undefined;
}

/** `isNamed` is the user's own test, for more kinds of refusal. */
export function refusalIn(outcome: Outcome, isNamed?: (outcome: unknown) => unknown): Refusal | undefined {
  try {
    const parts = partsOf(outcome);
    if (outcome.threw && parts.some(isOutOfFiles)) return { isLocal: true };
    const isKnown = (outcome.threw || parts.some(isResponse)) && parts.some(isOverloaded) && !parts.some(isPermanent);
    if (!isKnown && !((outcome.threw || parts.length) && isNamed?.(outcome.value))) return undefined;
    return { retryAfter: retryAfterIn(parts) };
  } catch {
    // A test that was written for errors may trip over a result. The caller must still get that result.
    return undefined;
  }
}
