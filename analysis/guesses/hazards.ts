// Other people's calls whose behaviour depends on when they start.

/** A library that gathers the calls of one tick into one request. A limiter would cut that request into many. */
export interface Batcher {
  reason: "batched" | "pipelined";
  methods: RegExp;
  /** Where its clients come from. */
  packages?: RegExp;
  /** What authors call a client whose making is out of sight, and the methods that count then, if they are fewer. */
  receivers?: RegExp;
  knownMethods?: RegExp;
}

export const BATCHERS: Batcher[] = [
  { reason: "batched", methods: /^load(Many)?$/, packages: /^dataloader$/, receivers: /loader/i },
  { reason: "batched", methods: /^findUnique(OrThrow)?$/ },
  {
    reason: "pipelined",
    methods: /^(?!(on|once|off|connect|duplicate|quit|disconnect|close|destroy|then|catch|finally)$)/,
    packages: /^(ioredis|iovalkey|redis|async-redis|handy-redis|@redis\/client|@valkey\/valkey-glide)$/,
    receivers: /(redis|valkey)_?(client(type)?|conn(ection)?|db|store|cache|instance|service|cluster|\d*)$/i,
    knownMethods:
      /^([mhp]?(get|set)\w*|[hx]?del|unlink|exists|type|p?(ttl|expire)\w*|persist|rename|[hz]?(incr|decr)\w*|[szx](add|rem|card|range|rev|score|rank|count|members|ismember)\w*|[lr](push|pop|range|len|rem|trim)|h(mget|mset|keys|vals|len|exists)|publish|eval(sha)?|call|sendCommand|pipeline|multi)$/i,
  },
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

/** Methods that end a resource for everyone who holds it, and functions that do so to their first argument. */
export const CLOSERS =
  /^(close|end|destroy|dispose|disconnect|release|abort|cancel|terminate|kill|quit|shutdown|rollback|commit|(rollback|commit|abort)Transaction|endSession)$/i;
export const ROLLBACKS = /^(rollback|commit)(Transaction)?$|^close(Sync)?$/i;
/** What is released here is a turn, not the thing itself. */
export const LOCKS = /lock|mutex|sem(a|aphore)?$|limit|slot|permit/i;

/** Methods that change their receiver, where nothing waits for them. */
export const MUTATORS =
  /^(((un)?register|define|put|insert|remember|add|append|remove|mark)(?!\w*Listeners?$)([A-Z]\w*)?|write(U?Int|Float|Double|Big)\w*)$/;

/** What authors call Lodash and its kin, and the functions of theirs that change their first argument. */
export const TOOLKITS = /^(_|lodash|\$|R)$/;
export const ARGUMENT_MUTATORS = /^((merge|assign(In)?|extend)(With)?|defaults(Deep)?|(un)?set|pull(All|At)?)$/;

/** Methods that settle a promise which was made elsewhere. */
export const SETTLERS = /^_?(resolve|reject|open|release|countDown)$/;

/** Functions that call their callback after the current turn. */
export const LATER_CALLS = /^(set(Timeout|Interval|Immediate)|nextTick|queueMicrotask|requestAnimationFrame)$/;

/** Functions that return something that exists already. */
export const LOOK_UPS = /^(get|at|find|lookup|querySelector)([A-Z]|$)/;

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
