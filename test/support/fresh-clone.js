import { cpSync } from "node:fs";
import path from "node:path";
import { Project, root } from "./packed-project.js";
import { commitAll } from "./repository.js";

/** A new repository whose one commit holds this working tree, with nothing installed or built. */
export function freshClone() {
  const clone = new Project();
  const filter = (source) => !/^(node_modules|dist|\.git)$|\.generated\.ts$/.test(path.basename(source));
  cpSync(root, clone.directory, { recursive: true, filter: (source) => source === root || filter(source) });
  return commitAll(clone);
}
