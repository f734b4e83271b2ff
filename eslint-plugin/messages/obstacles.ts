import type { Obstacle } from "../../analysis/fan-out/fan-out.js";
import type { Location } from "../../analysis/syntax/location.js";
import type { Explanation } from "../report.js";
import type { RewriteBlocker } from "../../rewrite/can-rewrite.js";

/** A limiter that a recursive call shared with its caller would deadlock, so the advice never allows one. */
const LIMIT_EACH = "wrap each start in a limiter that this function makes for itself";

const OBSTACLES: Record<Obstacle, (at: string) => string> = {
  "other-work": (at) => `${at} runs while the tasks are being started, and the fix would change that; ${LIMIT_EACH}`,
  pause: (at) => `${at} waits while the earlier tasks run; ${LIMIT_EACH}`,
  loop: (at) => `${at} builds the list in a way that the fix does not follow; ${LIMIT_EACH}`,
  "shared-variable": (at) =>
    `${at} can change before a late task reads it; give each round of the loop a \`const\` of its own for it, then limit the tasks`,
  "depends-on-tasks": (at) =>
    `${at} may depend on which tasks have started; check that it does not, then limit the tasks`,
  "running-promise": (at) =>
    `${at} may be a promise that already runs, and a late handler would turn its rejection into a crash; limit only the other tasks`,
  "several-lists": (at) =>
    `the promises of ${at} are gathered in a way that one mapLimit cannot replace; ${LIMIT_EACH}`,
  chained: (at) => `the promises pass through ${at} first; use mapLimit where they start`,
  conditional: (at) => `not every run that starts the tasks goes straight on to wait for ${at}; ${LIMIT_EACH}`,
  "library-map": () => "this is not an array's plain `map`; pass the items and the callback to mapLimit",
  "this-argument": () => "the callback is given a `thisArg`; bind it and use mapLimit",
  "variable-reused": (at) => `the list of promises has another use in ${at}; ${LIMIT_EACH}`,
  "work-before-use": () =>
    "other code stands between starting the tasks and waiting for them; check that it can come before them, then limit them",
  "list-type": (at) => `the type of ${at} cannot be carried over to a list of tasks; ${LIMIT_EACH}`,
  narrowing: (at) =>
    `TypeScript would forget the narrowed type of ${at} inside a callback; copy it to a \`const\` first`,
  wrapper: (at) => `the promises reach ${at} through a function that the fix cannot replace; ${LIMIT_EACH}`,
  "other-promise": (at) =>
    `${at} is not written as the built-in \`Promise\`, which alone the fix replaces; ${LIMIT_EACH}`,
  "promise-in-field": (at) => `the work behind ${at} starts where its object is made, before this call; ${LIMIT_EACH}`,
  helper: (at) => `${at} has started every task by the time it returns; limit them there`,
  "no-concurrency": () => "this call has no limit unless it is given one; add the option `concurrency`",
  "infinite-limit": (at) => `${at} makes a limit that limits nothing; give it a finite number`,
  "started-work": (at) =>
    `the work behind ${at} has started before the limiter gets it; start it inside the function that the limiter calls`,
};

export function explainObstacle(obstacle: Obstacle, cause?: Location): Explanation {
  const related = cause ? [{ location: cause, message: "This stands in the way of the fix" }] : [];
  return { text: OBSTACLES[obstacle](cause?.quote ?? "this code"), help: `fixes.md#${obstacle}`, related };
}

const BLOCKERS: Record<RewriteBlocker, string> = {
  types: "the list's type cannot be carried over; use mapLimit and type its callback",
  arguments: "mapLimit would pass the callback a third argument that `Array.from` does not; write the callback inline",
  shape: "the call has more arguments than `Promise.all` takes; remove them",
};

export function explainRewriteBlocker(blocker: RewriteBlocker): Explanation {
  return { text: BLOCKERS[blocker], help: `fixes.md#${blocker}`, related: [] };
}
