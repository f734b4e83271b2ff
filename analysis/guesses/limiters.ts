// Other people's limiters. Teaching the rule a library is one line in this folder, and one test.

/** Whatever is made from an import of one of these packages limits the work that passes through it. */
export const LIMITER_PACKAGES = new Set([
  "@henrygd/queue",
  "@shopify/semaphore",
  "async-limiter",
  "async-mutex",
  "async-sema",
  "await-semaphore",
  "bottleneck",
  "fastq",
  "limiter",
  "p-limit",
  "p-queue",
  "p-ratelimit",
  "p-throttle",
  "piscina",
  "promise-limit",
  "promise-queue",
  "redis-semaphore",
  "throat",
  "tinypool",
]);

/** Functions, classes and types that make or describe a limiter, wherever they are imported from. */
export const LIMITER_MAKERS =
  /^_*(createLimiter|p_?Limit|promiseLimit|throat|PQueue|Bottleneck|Sema|\w*Semaphore|Mutex|\w*Limiter|LimitFunction|queueAsPromised)(\$?\d+)?$/i;

/**
 * Functions that take a whole list and limit its tasks for that one call: `mapLimit(items, 16, task)`, `pMap`,
 * `async.eachLimit`. Many such calls at once have no bound.
 */
export const PER_CALL_LIMITS =
  /^[_#]?(p_?)?(map|each|forEach|filter|reject|concat|flatMap|times|all|parallel|every|some|detect|groupBy|stream)\w*(Limit|Concurren)|^(limited|throttled|concurrent|parallel)(Map|Each|ForEach|All)|^(pMap|asyncPool|promisePool|createBudget)/i;

/** A function with such a name limits the task that it is given: `limit(() => work())`. */
export const LIMITER_FUNCTIONS =
  /limit(er|ed|Fn)?$|^_?(limit|throttl|throat|gate$|enqueue|queue$|pool$)|semaphore|mutex|concurren|with(Slot|Permit|Throttle)/i;

/** A function with such a name is itself limited, whatever it is given: `limitedFetch(url)`. */
export const LIMITED_FUNCTIONS =
  /^[_#]?(limited|throttled|rateLimited)([A-Z_]|$)|[a-z](?<!is|Rate)(Limited|Throttled)$/;

/** An object with such a name limits the tasks that these methods are given: `queue.add(() => work())`. */
export const LIMITER_OBJECTS =
  /(queue|limit(er)?|pool|sem|sema|semaphore|mutex|lock|throttler?|bottleneck|gate|slots|scheduler|^q)$/i;
export const LIMITER_METHODS = /^(add|addAll|push|schedule|run|use|enqueue|queue|exec|execute|submit|with\w*|call\w*)$/;

/** Methods of such an object that wait for a turn, with no task given: `await semaphore.acquire()`. */
export const TURN_METHODS = /^(acquire|take|lock|enter|removeTokens|onSizeLessThan|push)$/;
