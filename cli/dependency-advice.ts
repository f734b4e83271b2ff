import path from "node:path";
import { dependencyField, packagesAbove } from "../project/packages.js";
import { resolveFrom } from "./peers.js";

function faultIn(folder: string): string | undefined {
  if (!resolveFrom(folder, "headgate")) {
    return "which is not installed there. Add it to dependencies, or see `headgate vendor`";
  }
  for (const above of packagesAbove(path.join(folder, "index.js"))) {
    const field = dependencyField(above, "headgate");
    if (field && field !== "devDependencies") return undefined;
    if (field) {
      return "which is only a devDependency. Move it to dependencies if that code runs in production";
    }
  }
  return "which no package.json lists. Add it to dependencies";
}

/** One line, if the import that the fix wrote into these files could fail when they run. */
export function dependencyAdvice(fixedFiles: string[]): string | undefined {
  const seen = new Set<string>();
  for (const file of fixedFiles) {
    const folder = path.dirname(file);
    const fault = seen.has(folder) ? undefined : faultIn(folder);
    if (fault) return `${path.relative(process.cwd(), file)} now imports "headgate", ${fault}.`;
    seen.add(folder);
  }
  return undefined;
}
