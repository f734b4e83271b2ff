import type { Blocker } from "../rewrite/can-rewrite.js";
import type { Explanation } from "../report.js";

const BLOCKERS: Record<Blocker, string> = {
  "classic-script": 'a classic script can import nothing; make it a module, or set the `runtime` option to "inline"',
  "outside-script": "it is outside the script block; move it there",
  detached: "this function runs away from the file's imports; limit it with code of its own",
  types: "the list's type cannot be carried over; use mapLimit and type its callback",
  narrowing: "TypeScript may forget a narrowed type inside a callback; copy the value to a `const` first",
  arguments: "mapLimit would pass the callback a third argument that `Array.from` does not; write the callback inline",
  shape: "no single call can replace it; use mapLimit or createLimiter where the tasks start",
};

export function explainBlocker(blocker: Blocker): Explanation {
  return { text: BLOCKERS[blocker], help: `imports.md#${blocker}`, related: [] };
}
