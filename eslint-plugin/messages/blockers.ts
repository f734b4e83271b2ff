import type { RecursionBlocker } from "../../analysis/nesting/recursion.js";
import type { Explanation } from "../report.js";
import type { ImportBlocker } from "../../rewrite/import-blocker.js";
import type { Blocker } from "../../rewrite/plan-fixes.js";
import { LIMIT_LEAF, WALK_RECIPE } from "./cures.js";
import { explainRewriteBlocker } from "./obstacles.js";

const USE_INLINE = 'set the `runtime` option to "inline"';

const IMPORT_BLOCKERS: Record<ImportBlocker, string> = {
  "classic-script": `a classic script or an AMD module takes no import; make it an ES module, or ${USE_INLINE}`,
  "global-script": `an import would hide this script's global names from other files; make it a module, or ${USE_INLINE}`,
  "inline-script": `Astro does not bundle a script that has attributes, so it can import no package; remove them, or ${USE_INLINE}`,
  "outside-script": "it is outside the script block; move it there",
  "install-script": `an install hook runs this file, and \`headgate\` may not be installed by then; ${USE_INLINE}`,
  detached: "this function runs away from the file's imports; limit it with code of its own",
};

/** Each takes the code at fault. */
const RECURSION_BLOCKERS: Record<RecursionBlocker["reason"], (code: string) => string> = {
  "side-by-side": (code) => `it recurses, and ${code} runs beside other work, so a limit would grow at each level`,
  "other-file": (code) => `it recurses through ${code} in another file, so a limit would multiply at each level`,
  indirect: (code) => `it recurses through ${code}, to which the fix cannot pass a budget`,
  overridden: (code) => `it recurses through ${code}, which a subclass or an assignment replaces`,
  signature: (code) => `it recurses, and the fix cannot pass a budget to ${code} without changing it for its callers`,
};

export function explainBlocker(blocker: Blocker): Explanation {
  if (typeof blocker === "object") {
    const { reason, at } = blocker;
    const related = [{ location: at, message: "This keeps one budget from bounding the recursion" }];
    return { text: `${RECURSION_BLOCKERS[reason](at.quote)}; ${LIMIT_LEAF}`, help: WALK_RECIPE, related };
  }
  return isAboutImport(blocker)
    ? { text: IMPORT_BLOCKERS[blocker], help: `imports.md#${blocker}`, related: [] }
    : explainRewriteBlocker(blocker);
}

function isAboutImport(blocker: string): blocker is ImportBlocker {
  return blocker in IMPORT_BLOCKERS;
}
