// What the rule knows about other people's code. Teaching it a library is one line here, and one test.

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

/** Packages whose `map` takes the collection as an argument. */
export const COLLECTION_PACKAGES = /^(lodash|underscore|ramda|remeda|es-toolkit)/;

/** Functions that give at most so many items of a list: `take(list, count)`. */
export const TAKING_FUNCTIONS = /^(take|takeRight|sampleSize)$/;

/** Functions that cut a list into batches, and lists that hold such batches. */
export const CHUNKING_FUNCTIONS = /chunk|batch|^splitEvery|groupsOf|^splitInto/i;
export const BATCH_LISTS = /(chunks|batches|^slices|Slices)$|^(chunked|batched)/i;

/** Names under which authors keep the number of tasks that they want at once. */
export const CONCURRENCY_NAMES =
  /concurren|parallel|^(max|num|n)?_?(workers|threads|lanes|cpus|cores)$|(worker|thread|lane|cpu|core)s?_?count|(pool|batch|chunk)_?size/i;

/** Calls that are gathered by tick into one request. A limiter would cut that request into many. */
export const BATCHED_CALLS: { method: RegExp; receiver?: RegExp; package?: string }[] = [
  { method: /^load(Many)?$/, receiver: /loader/i, package: "dataloader" },
  { method: /^findUnique(OrThrow)?$/ },
];

/** Methods and functions that listen for an event on their receiver or their first argument. */
export const LISTENING_METHODS =
  /^(on|once|addListener|addEventListener|prepend(Once)?Listener|waitFor(Event|Navigation|Request|Response)|subscribe)$/;
export const LISTENING_FUNCTIONS = /^(once|on|finished|pEvent|eos|fromEvent|waitForEvent|(first|last)ValueFrom)$/;
/** These names are common, so they do not count where they are seen to come from elsewhere. */
export const LISTENING_IMPORTS = /^pipeline$/;
export const LISTENING_PACKAGES = new Set(["events", "stream", "p-event", "end-of-stream"]);

/** Functions whose first argument is a promise that already runs. */
export const PROMISE_WRAPPERS =
  /^(with(Timeout|Deadline)|p(Timeout|Reflect|MinDelay)|promiseTimeout|reflect|settle|race\w*|oraPromise)$/;

/** What authors call a list of promises that already run. */
export const RUNNING_LISTS = /promises$|^(running|started|in_?flight|pending|tasks|futures)$/i;

/** Functions that wait for a time. */
export const TIMERS = /^(setTimeout\w*|timeout|(sleep|delay|wait|pause|snooze)(For|Ms|Async)?)$/i;

/** Functions that test a condition until it holds. */
export const POLLERS = /^(p?wait(For|Until|While)\w*|until|poll\w*|eventually)$/i;

/** Objects at which tasks wait for one another. */
export const MEETING_POINTS = /barrier|latch|rendezvous|waitgroup/i;

/** Calls after which deferred work would find its resources gone. */
export const TEARDOWNS =
  /^(close|end|destroy|dispose|disconnect|exit|release|rollback|commit|reset|restore|shutdown|teardown|cleanup|chdir|flush|finalize)([A-Z]|$)/;

/** Calls that run their function argument elsewhere, or hoist it above the imports: it can use no import. */
export const DETACHING_METHODS =
  /^(evaluate(Handle|All|OnNewDocument)?|\$\$?eval|addInitScript|waitForFunction|execute(Async)?Script)$/;
export const DETACHING_PATHS = /^(browser\.execute(Async)?|(jest|vi)\.(mock|hoisted)|cy\.origin)$/;

/** Calls that are known to finish at once and leave their arguments as they are. */
export const SYNCHRONOUS_GLOBALS = new Set([
  ...["Array", "BigInt", "Boolean", "Buffer", "Date", "JSON", "Math", "Number", "Object", "String", "Symbol", "URL"],
  ...["console", "decodeURI", "decodeURIComponent", "encodeURI", "encodeURIComponent", "parseFloat", "parseInt"],
  ...["atob", "btoa", "isFinite", "isNaN", "require", "structuredClone"],
]);
export const SYNCHRONOUS_MODULES = new Set(["path", "pathe", "url", "querystring"]);
export const SYNCHRONOUS_METHODS =
  /^(to(String|Fixed|JSON|ISOString|(Locale)?(Upper|Lower)Case)|trim(Start|End)?|pad(Start|End)|(starts|ends)With|substring|charAt|split|replaceAll|includes|indexOf)$|[a-z]Sync$/;
