import { runsDuringInstall } from "../project/install-scripts.js";
import type { Project } from "../project/project-files.js";
import { isDetached } from "../analysis/detached-code.js";
import type { Node } from "../analysis/syntax/expressions.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { astroPartOf } from "./astro-part.js";
import { moduleSystemOf } from "./module-system.js";
import { runtimeImportsOf } from "./runtime-imports.js";
import { vendoredPath } from "./runtime-specifier.js";
import { scriptBlockOf } from "./script-block.js";

export type ImportBlocker =
  "classic-script" | "global-script" | "inline-script" | "outside-script" | "detached" | "install-script";

/** Why code at this place could not use the limiter. */
export function findImportBlocker(at: Node, project: Project, source: Source): ImportBlocker | undefined {
  if (!scriptBlockOf(at, source)) return "outside-script";
  const hasHelper = (): boolean => runtimeImportsOf(project, source).some(({ helper }) => helper);
  if (moduleSystemOf(project, source) === "script" && source.options.runtime !== "inline" && !hasHelper()) {
    if (astroPartOf(source)) return "inline-script";
    return source.isTypeScript ? "global-script" : "classic-script";
  }
  if (isDetached(at, source)) return "detached";
  return needsPackage(project, source) && isRunDuringInstall(source.path, source) ? "install-script" : undefined;
}

const isRunDuringInstall = cached(runsDuringInstall);

/** A copy and an inline helper are there before any install, and so is a package that the file has always imported. */
function needsPackage(project: Project, source: Source): boolean {
  const { runtime } = source.options;
  return runtime !== "inline" && !vendoredPath(runtime, project) && runtimeImportsOf(project, source).length === 0;
}
