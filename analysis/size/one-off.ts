import path from "node:path";
import { projectRootOf } from "../../project/project-root.js";
import { soundsLikeOneOffFolder, soundsLikeScript } from "../guesses/sizes.js";
import { cached } from "../syntax/source.js";

/**
 * Whether a file is a migration, which runs once, or one of the scripts that a project keeps for its developers.
 * Only the path below the project's root counts: the project itself may lie in a folder of any name.
 */
export const roleOfFile = cached((file: string): "one-off" | "script" | undefined => {
  const root = projectRootOf(file);
  if (!root) return undefined;
  const steps = path.relative(root, file).split(path.sep);
  if (steps.slice(0, -1).some(soundsLikeOneOffFolder)) return "one-off";
  return soundsLikeScript(steps.join("/")) ? "script" : undefined;
});
