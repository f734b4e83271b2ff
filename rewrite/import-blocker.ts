import type { Project } from "../project/project-files.js";
import { isDetached } from "../analysis/detached-code.js";
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { astroPartOf } from "./astro-part.js";
import { moduleSystemOf } from "./module-system.js";
import { runtimeImportsOf } from "./runtime-imports.js";
import { scriptBlockOf } from "./script-block.js";

export type ImportBlocker = "classic-script" | "global-script" | "inline-script" | "outside-script" | "detached";

/** Why code at this place could not use the limiter. */
export function findImportBlocker(at: Node, project: Project, source: Source): ImportBlocker | undefined {
  if (!scriptBlockOf(at, source)) return "outside-script";
  const hasHelper = (): boolean => runtimeImportsOf(project, source).some(({ helper }) => helper);
  if (moduleSystemOf(project, source) === "script" && source.options.runtime !== "inline" && !hasHelper()) {
    if (astroPartOf(source)) return "inline-script";
    return source.isTypeScript ? "global-script" : "classic-script";
  }
  return isDetached(at, source) ? "detached" : undefined;
}
