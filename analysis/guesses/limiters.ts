// What a name suggests of a limiter, where neither its definition nor a package's entry says.

/** Functions, classes and types that make or describe a limiter, wherever they are imported from. */
export const LIMITER_MAKERS =
  /^_*(createLimiter|p_?Limit|promiseLimit|throat|PQueue|Bottleneck|Sema|\w*Semaphore|Mutex|\w*Limiter|LimitFunction|queueAsPromised)(\$?\d+)?$/i;

/**
 * Functions that take a whole list and limit its tasks for that one call: `mapLimit(items, 16, task)`, `pMap`,
 * `async.eachLimit`. Many such calls at once have no bound.
 */
const PER_CALL_LIMITS =
  /^[_#]?(p_?)?(map|each|forEach|filter|reject|concat|flatMap|times|all|parallel|every|some|detect|groupBy|stream)\w*(Limit|Concurren)|^(limited|throttled|concurrent|parallel)(Map|Each|ForEach|All)|^(pMap|asyncPool|promisePool|createBudget)/i;

/** A function with such a name limits the task that it is given: `limit(() => work())`. */
export const LIMITER_FUNCTIONS =
  /limit(er|ed|Fn)?$|^_?(limit|throttl|throat|gate$|enqueue|queue$|pool$)|semaphore|mutex|concurren|with(Slot|Permit|Throttle)/i;

/** A function with such a name is itself limited, whatever it is given: `limitedFetch(url)`. */
const LIMITED_FUNCTIONS = /^[_#]?(limited|throttled|rateLimited)([A-Z_]|$)|[a-z](?<!is|Rate)(Limited|Throttled)$/;

/** An object with such a name limits the tasks that these methods are given: `queue.add(() => work())`. */
export const LIMITER_OBJECTS =
  /(queue|limit(er)?|pool|sem|sema|semaphore|mutex|lock|throttler?|bottleneck|gate|slots|scheduler|^q)$/i;
export const LIMITER_METHODS = /^(add|addAll|push|schedule|run|use|enqueue|queue|exec|execute|submit|with\w*|call\w*)$/;

/** Methods of such an object that wait for a turn, with no task given: `await semaphore.acquire()`. */
const TURN_METHODS = /^(acquire|take|lock|enter|removeTokens|onSizeLessThan|push)$/;

export const isNamedAsMaker = (name: string): boolean => LIMITER_MAKERS.test(name) && !name.startsWith("get");
export const isNamedAsLimitingOneCall = (name: string): boolean => PER_CALL_LIMITS.test(name);
export const isNamedAsLimited = (name: string): boolean => LIMITED_FUNCTIONS.test(name);
export const isNamedAsFactory = (name: string): boolean => /^(create|make|new)[A-Z]/.test(name);
export const isNamedAsConcurrency = (name: string): boolean => /^(concurrency|maxConcurren(t|cy))$/.test(name);
export const isNamedAsTask = (name: string): boolean => /^(fn|task|thunk)$/.test(name);
export const isNamedAsStoring = (name: string): boolean => /^(push|unshift|splice|add|set|enqueue)$/.test(name);

/** What a limiter makes under such a name is limited too: `limiter.wrap(fn)`, `throttle(fn)`. */
export const isNamedAsWrapping = (name: string): boolean => /^(wrap|bind|key)$|throttl|throat/i.test(name);

/**
 * A telling name is enough only with the shape of a limiter's call: `query.limit(10)` has no task. A plain call, or one
 * on `this`, has no `receiver`.
 */
export function isNamedAsLimiterCall(
  receiver: string | undefined,
  name: string,
  given: "task" | "name" | "other",
): boolean {
  if (/retry/i.test(name)) return false;
  if (/^(runExclusive|acquire(Slot|Permit|Token))$/.test(name)) return true;
  if (given === "task" && LIMITER_FUNCTIONS.test(name)) return true;
  if (receiver === undefined) return given === "name" && /^[_#]?limit(er)?$/.test(name);
  if (!LIMITER_OBJECTS.test(receiver)) return false;
  const waitsForTurn = TURN_METHODS.test(name) || (name === "wait" && /sem/i.test(receiver));
  return waitsForTurn || /^(limiter|bottleneck)$/i.test(receiver) || (given === "task" && LIMITER_METHODS.test(name));
}
