// Reads the errors and responses of Node, `fetch` and the common HTTP clients, none of which it imports.

/** A task was turned away for overload. */
export interface Refusal {
  /** The milliseconds that `Retry-After` asks for. */
  retryAfter?: number | undefined;
  /** The process itself ran out, and has room again as soon as another task ends. */
  isLocal?: boolean;
}

interface Body {
  cancel?(): Promise<void>;
  destroy?(): void;
  on?(event: "error", listener: () => void): void;
}

/** What an error or a response may have. */
interface Outcome extends Body {
  code?: unknown;
  status?: unknown;
  statusCode?: unknown;
  $metadata?: { httpStatusCode?: unknown };
  headers?: { get?(name: string): unknown };
  body?: Body;
  data?: Body;
  response?: unknown;
  $response?: unknown;
  cause?: unknown;
  errors?: unknown[];
}

const DEEPEST_CAUSE = 4;

const isObject = (value: unknown): value is Outcome => typeof value === "object" && value !== null;

/** An error with the responses and causes that it wraps. A returned value stands alone: its contents are data. */
function partsOf(outcome: unknown, depth: number): Outcome[] {
  if (!isObject(outcome)) return [];
  if (!depth) return [outcome];
  const wrapped = [outcome.response, outcome.$response, outcome.cause, outcome.errors?.[0]];
  return [outcome, ...wrapped.flatMap((part) => partsOf(part, depth - 1))];
}

const isOutOfFiles = ({ code }: Outcome): boolean => code === "EMFILE" || code === "ENFILE";

const isOverloaded = ({ status, statusCode, $metadata }: Outcome): boolean =>
  [status, statusCode, $metadata?.httpStatusCode].some((value) => value === 429 || value === 503);

function retryAfterOf({ headers }: Outcome): number | undefined {
  const value =
    typeof headers?.get === "function"
      ? headers.get("retry-after")
      : Object.entries(headers ?? {}).find(([name]) => name.toLowerCase() === "retry-after")?.[1];
  const text = String(value).trim();
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * 1000;
  // `Date.parse` finds a date in almost anything, such as "-5".
  const wait = /\d:\d\d/.test(text) ? Date.parse(text) - Date.now() : NaN;
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** `isNamed` is the user's own test, for more kinds of refusal. */
export function refusalIn(
  outcome: unknown,
  threw: boolean,
  isNamed?: (outcome: unknown) => unknown,
): Refusal | undefined {
  try {
    const parts = partsOf(outcome, threw ? DEEPEST_CAUSE : 0);
    if (threw && parts.some(isOutOfFiles)) return { isLocal: true };
    if (!parts.some(isOverloaded) && !((threw || isObject(outcome)) && isNamed?.(outcome))) return undefined;
    return { retryAfter: parts.map(retryAfterOf).find((wait) => wait !== undefined) };
  } catch {
    // A test that was written for errors may trip over a result. The caller must still get that result.
    return undefined;
  }
}

/** Frees the connection of a response that nobody will read. */
export function discardBody(outcome: unknown, threw: boolean): void {
  const ignore = (): void => undefined;
  const responses = partsOf(outcome, threw ? DEEPEST_CAUSE : 0).filter((part) => part.headers || isOverloaded(part));
  for (const body of responses.flatMap((response) => [response, response.body, response.data])) {
    if (typeof body?.cancel === "function") Promise.resolve(body.cancel()).catch(ignore);
    else if (typeof body?.destroy === "function" && body.on) {
      body.on("error", ignore);
      body.destroy();
    }
  }
}
