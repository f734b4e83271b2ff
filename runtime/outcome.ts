// What a try came to, and the errors and responses that it is made of.

export interface Outcome {
  /** What the task returned, or what it threw. */
  value: unknown;
  threw: boolean;
}

interface Body {
  cancel?(): Promise<void>;
  destroy?(): void;
  on?(event: "error", listener: () => void): void;
  pipe?: unknown;
  error?: Part;
}

/** What an error or a response may have. */
export interface Part extends Body {
  name?: unknown;
  message?: unknown;
  code?: unknown;
  type?: unknown;
  status?: unknown;
  statusCode?: unknown;
  $metadata?: { httpStatusCode?: unknown };
  $retryable?: { throttling?: unknown };
  headers?: { get?(name: string): unknown };
  body?: Body;
  data?: Body;
  response?: unknown;
  $response?: unknown;
  cause?: unknown;
  errors?: unknown[];
}

const DEEPEST_CAUSE = 4;

/** All that a response has when it is copied into a plain object. With any other key, such as `id`, it is a record. */
const RESPONSE_KEYS = ["status", "statusCode", "statusText", "statusMessage", "ok", "headers", "body", "data"];

const isObject = (value: unknown): value is Part => typeof value === "object" && value !== null;

function unwrap(value: unknown, depth: number): Part[] {
  if (!isObject(value)) return [];
  const wrapped = depth ? [value.response, value.$response, value.cause, value.errors?.[0]] : [];
  return [value, ...wrapped.flatMap((part) => unwrap(part, depth - 1))];
}

/** An error with the responses and causes that it wraps. A returned value stands alone: its contents are data. */
export const partsOf = ({ value, threw }: Outcome): Part[] => unwrap(value, threw ? DEEPEST_CAUSE : 0);

export const statusOf = ({ status, statusCode, $metadata }: Part): unknown =>
  [$metadata?.httpStatusCode, statusCode, status].find((value) => typeof value === "number");

/** The header's text, which is empty if there is none. `name` is in lower case. */
export function headerOf({ headers }: Part, name: string): string {
  const value =
    typeof headers?.get === "function"
      ? headers.get(name)
      : Object.entries(headers ?? {}).find(([key]) => key.toLowerCase() === name)?.[1];
  return String(value ?? "").trim();
}

/** The body, in axios and Octokit. In node-fetch, `data` is a getter that prints a warning. */
export const dataOf = (part: Part): Body | undefined => (Object.keys(part).includes("data") ? part.data : undefined);

/** Tells a response from data that has a status, such as a row in a log of requests. */
export function isResponse(part: Part): boolean {
  if ([part.headers?.get, part.pipe, part.body?.pipe].some((member) => typeof member === "function")) return true;
  const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(part) ?? part) === null;
  return isPlain && isObject(part.headers) && Object.keys(part).every((key) => RESPONSE_KEYS.includes(key));
}

/** Frees the connection of a response that nobody will read. */
export function discardBody(outcome: Outcome): void {
  const ignore = (): void => undefined;
  const responses = partsOf(outcome).filter((part) => part.headers || statusOf(part));
  for (const body of responses.flatMap((response) => [response, response.body, dataOf(response)])) {
    if (typeof body?.cancel === "function") Promise.resolve(body.cancel()).catch(ignore);
    else if (typeof body?.destroy === "function" && body.on) {
      body.on("error", ignore);
      body.destroy();
    }
  }
}

export function deliver({ value, threw }: Outcome): unknown {
  if (threw) throw value;
  return value;
}

/** Delivers one task's outcome to another. A body can be read only once, so a `Response` is copied without it. */
export function deliverCopy(outcome: Outcome): unknown {
  const value = deliver(outcome) as Part;
  if (Object.prototype.toString.call(value) !== "[object Response]") return value;
  return new (value.constructor as new (body: null, init: Part) => unknown)(null, value);
}
