// What a name suggests about when a call may start. These are for code whose definition is out of sight.

const LOADER_METHODS = /^load(Many)?$/;
const PRISMA_LOOK_UPS = /^findUnique(OrThrow)?$/;
export const TRPC_METHODS = /^(query|mutate(Async)?)$/;
const TRPC_CLIENTS = /^trpc(client|proxy)?$/i;
const REDIS_CLIENTS = /(redis|valkey)_?(client(type)?|conn(ection)?|db|store|cache|instance|service|cluster|\d*)$/i;
const REDIS_COMMANDS =
  /^([mhp]?(get|set)\w*|[hx]?del|unlink|exists|type|p?(ttl|expire)\w*|persist|rename|[hz]?(incr|decr)\w*|[szx](add|rem|card|range|rev|score|rank|count|members|ismember)\w*|[lr](push|pop|range|len|rem|trim)|h(mget|mset|keys|vals|len|exists)|publish|eval(sha)?|call|sendCommand|pipeline|multi)$/i;

export function isBatchingMethodName(name: string): boolean {
  return [LOADER_METHODS, PRISMA_LOOK_UPS, TRPC_METHODS, REDIS_COMMANDS].some((names) => names.test(name));
}

/** The last of `names` is the method's, and the others are what its receiver is called. */
export function guessBatching(names: string[]): "batched" | "pipelined" | undefined {
  const [method = "", ...receivers] = names.toReversed();
  if (PRISMA_LOOK_UPS.test(method)) return "batched";
  if (TRPC_METHODS.test(method) && receivers.some((name) => TRPC_CLIENTS.test(name))) return "batched";
  if (LOADER_METHODS.test(method) && receivers.some((name) => /loader/i.test(name))) return "batched";
  return REDIS_COMMANDS.test(method) && receivers.some((name) => REDIS_CLIENTS.test(name)) ? "pipelined" : undefined;
}

/** Functions that lend their callback a connection of its own. */
export const TRANSACTIONS = /transaction$/i;

/** Prisma's has a time limit even where none is given. Others have one where their options say so. */
export const TIMED_TRANSACTIONS = /^\$transaction$/;
export const TIMED_TRANSACTION_TYPES = /^(Prisma\.?)?TransactionClient$/;
export const TIME_LIMITS = /^(timeout|timeoutM[sS]|maxTimeMS)$/;

/** Methods that stop something which runs, or that may as well close a ticket or delete a row. */
export const STOPS =
  /^(stop|shut_?down|terminate|kill|abort|quit|disconnect|dispose|close|end|destroy|drain|unsubscribe)$/i;
export const CLEAR_STOPS = /^(stop|shut_?down|terminate|kill|abort|quit|disconnect|dispose)$/i;
/** Functions that do so to their first argument. */
export const STOPPING_FUNCTIONS = /^(stop|shut_?[dD]own|terminate|kill|close)([A-Z][a-z]+)?$/;
export const SHUTDOWN_FUNCTIONS =
  /shut_?down|tear_?down|dispose$|^[_#]?(on|handle|before|graceful)?(module|app)?(stop|close|destroy|clean_?up|terminate|exit|quit|end|disconnect|deactivate)(all)?(async|gracefully|(connection|socket|server|client|worker|pool|queue|stream|consumer|watcher)s?)?$/i;
export const SHUTDOWN_EVENTS = /^(SIG[A-Z]+|signal|(before)?exit|(on|pre)?close|shutdown|(before|will)-quit)$/i;

/** Methods and functions that listen for an event on their receiver or their first argument. */
export const LISTENING_METHODS =
  /^(on|once|addListener|addEventListener|prepend(Once)?Listener|waitFor(Event|Navigation|Request|Response)|subscribe)$/;
export const LISTENING_FUNCTIONS =
  /^(once|on|finished|pipeline|pEvent|eos|fromEvent|waitForEvent|(first|last)ValueFrom)$/;
/** What authors call the modules that have such functions. */
export const LISTENING_MODULES = /^(events|EventEmitter|stream)$/;
/** Properties that take a handler, as `onload` does. */
export const HANDLER_PROPERTIES = /^on(?!(line|ly|ce)$)[a-z]{2,}$/;
export const HANDLER_FIELDS = /^on[a-zA-Z]/;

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

/** Methods that end a resource for everyone who holds it, and functions that do so to their first argument. */
export const CLOSERS =
  /^(close|end|destroy|dispose|disconnect|release|abort|cancel|terminate|kill|quit|shutdown|rollback|commit|(rollback|commit|abort)Transaction|endSession)$/i;
/** With an argument, these end that instead. */
export const CLOSERS_OF_ARGUMENTS = /^(release|destroy|commit|cancel|kill)$/;
export const SQL_RUNNERS = /^(query|exec|run|raw)/;
export const ROLLBACKS = /^(rollback|commit)(Transaction)?$|^close(Sync)?$/i;
/** What is released here is a turn, not the thing itself. */
export const LOCKS = /lock|mutex|sem(a|aphore)?$|limit|slot|permit/i;

/** What authors call a collection whose entries can be loaded again at any time. */
export const CACHES = /(cache|memo)$/i;

/** What authors call a saved login. A plain `token` may as well be that of a page or a lock. */
export const LOGINS = /^(tokens|(access|auth|bearer)_?tokens?|credentials|login)$/i;

/** Methods that change their receiver, where nothing waits for them. */
export const MUTATORS =
  /^(((un)?register|define|put|insert|remember|add|append|remove|mark)(?!\w*Listeners?$)([A-Z]\w*)?|write(U?Int|Float|Double|Big)\w*)$/;

/** What authors call Lodash and its kin, and the functions of theirs that change their first argument. */
export const TOOLKITS = /^(_|lodash|\$|R)$/;
export const ARGUMENT_MUTATORS = /^((merge|assign(In)?|extend)(With)?|defaults(Deep)?|(un)?set|pull(All|At)?)$/;

/** Methods that settle a promise which was made elsewhere. */
export const SETTLERS = /^_?(resolve|reject|open|release|countDown)$/;

/** Functions that make a promise for other code to settle, and what authors call the function that settles one. */
export const DEFERRED_MAKERS = /^(withResolvers|p?[dD]efer(red)?)$/;
export const RESOLVERS = /^(r|res|resolve|done)$/;

/** The first parameter of a callback that is called when the work is over. */
export const ERROR_PARAMETERS = /^_?(e|er|err|error)$/;

/** Functions that start a generator at once, as an `async` function. */
export const GENERATOR_RUNNERS = /^(_*awaiter|__async|co)$/;

/** Functions that call their callback after the current turn. */
export const LATER_CALLS = /^(set(Timeout|Interval|Immediate)|nextTick|queueMicrotask|requestAnimationFrame)$/;

/** Functions that return something that exists already. */
export const LOOK_UPS = /^(get|at|find|lookup|querySelector)([A-Z]|$)/;
/** Their `get` is a request, and no look-up. */
export const HTTP_CLIENTS = /^https?$/;

/** Functions whose result has no entry twice. */
export const DISTINCT_LISTS = /^(Set|Map|keys|entries|uniq\w*|readdir(Sync)?|glob\w*)$/;

/** Functions that hand out the next piece of work, and names of things that a loop uses up. */
export const SOURCES = /^((get)?[nN]ext|take|claim|receive|poll|pull|pop|shift|dequeue|lease|read$|[lrs]pop$)([A-Z]|$)/;
export const ITERATOR_NAMES = /(iter|iterator|cursor|generator)$/i;

export const FILE_READS = /^(read(File|Json|JSON)|exists|pathExists)(Sync)?$/;
export const FILE_WRITES = /^((write|append|output)(File|Json|JSON)|unlink|rm)(Sync)?$/;

/** Functions whose results differ where their arguments do, and those whose results always differ. */
export const KEY_MAKERS =
  /^(String|Number|toString|stringify|join|resolve|relative|normalize\w*|encodeURI(Component)?|slash)$|(key|Key|Id|Path|Url|URL)(Of|For)?$/;
export const UNIQUE_MAKERS = /uuid|nanoid|^v4$|^random|^uniqueId$/i;

/** Properties that tell one item from the others, unlike `kind` or `authorId`. */
export const IDENTITIES =
  /^(_?id|uu?id|key|name|slug|(file|full|abs|absolute|relative|rel)?(path|name)?|url|uri|href)$/i;
/** Properties that lead from an item to something that other items lead to as well. */
export const LINKS =
  /^_?(parent|owner|root|group|next|prev(ious)?|needs|dep(s|endenc(y|ies)|ents?)?|shared|context|ctx|state|tx|trx|transaction|account)$/i;
