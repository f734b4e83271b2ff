// Other people's calls whose behaviour depends on when they start.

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
