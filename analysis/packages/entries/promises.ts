// Libraries of promises, timers and events.
import { words, type PackageEntry } from "../entry.js";

export const PROMISES: PackageEntry[] = [
  {
    names: ["bluebird"],
    awaitsAll: words("^all ^allSettled ^props"),
    sleeps: ["^delay"],
    concurrentMaps: [{ calls: ["^map", "^filter"], callback: 1, options: 2 }],
  },
  { names: words("q when rsvp es6-promise promise core-js-pure"), awaitsAll: words("^all ^allSettled ^hash") },
  { names: ["delay", "sleep-promise"], sleeps: ["^*"] },
  { names: ["p-event", "end-of-stream"], listens: ["^*"] },
];
