import path from "node:path";
import { projectRootOf } from "../../project/project-root.js";
import { ONE_OFF_FILES, ONE_OFF_FOLDERS } from "../guesses/sizes.js";
import { cached } from "../syntax/source.js";

/**
 * Whether a file is a migration, which runs once, or one of the scripts that a project keeps for its developers.
 * Only the path below the project's root counts: the project itself may lie in a folder of any name.
 */
export const roleOfFile = cached((file: string): "one-off" | "script" | undefined => {
  if (!/migrat|upgrades|seed|backfill|one[-_]?off|scripts/i.test(file)) return undefined;
  const root = projectRootOf(file);
  if (!root) return undefined;
  const folders = path.relative(root, file).split(path.sep);
  const name = folders.pop()!;
  if (folders.some((folder) => ONE_OFF_FOLDERS.test(folder))) return "one-off";
  // `src/scripts` and `public/scripts` hold a site's own code.
  const isScript = /^((packages|apps)\/[^/]+\/)?(\.github\/)?scripts(\/|$)/.test(folders.join("/"));
  if (!isScript && folders.at(-1) !== "prisma") return undefined;
  if (ONE_OFF_FILES.test(name)) return "one-off";
  return isScript ? "script" : undefined;
});
