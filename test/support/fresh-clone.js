import { cpSync } from "node:fs";
import path from "node:path";
import { Project, root } from "./packed-project.js";

/** A new repository whose one commit holds this working tree, with nothing installed or built. */
export function freshClone() {
  const clone = new Project();
  const filter = (source) => !/^(node_modules|dist|\.git)$|\.generated\.ts$/.test(path.basename(source));
  cpSync(root, clone.directory, { recursive: true, filter: (source) => source === root || filter(source) });
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgSign=false"].flatMap((s) => ["-c", s]);
  clone.output("git", ["init", "--quiet"]);
  clone.output("git", ["add", "--all"]);
  clone.output("git", [...settings, "commit", "--quiet", "--no-verify", "--message", "Snapshot"]);
  return clone;
}
