import type { Obstacle } from "../analysis/fan-out/fan-out.js";
import type { Location } from "../analysis/reading/location.js";
import type { Explanation } from "../report.js";

const OBSTACLES: Record<Obstacle, string> = {
  "flat-map": "`flatMap` starts the tasks; flatten the items first, then pass them to mapLimit",
  "among-others": "these promises are listed among others; give them a mapLimit call of their own",
  chained: "the promises pass through other calls first; use mapLimit where they start",
  conditional: "the list depends on a condition; use mapLimit in the branch that maps",
  "library-map": "this is not an array's plain `map`; pass the items and the callback to mapLimit",
  loop: "a loop that does more than one plain push starts the tasks; move its body into a mapLimit callback, or use createLimiter",
  "this-argument": "the callback is given a `thisArg`; bind it and use mapLimit",
  "variable-reused": "the list of promises has other uses; wrap each task in a createLimiter",
  "work-before-use":
    "other work runs between starting the tasks and waiting for them; check that it can come before them, then use mapLimit",
};

export function explainObstacle(obstacle: Obstacle, cause?: Location): Explanation {
  const related = cause ? [{ location: cause, message: "This stands in the way of the fix" }] : [];
  return { text: OBSTACLES[obstacle], help: `fixes.md#${obstacle}`, related };
}
