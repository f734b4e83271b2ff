// Libraries that start processes.
import { words, type PackageEntry } from "../entry.js";
import { SYNC } from "./node.js";

export const PROCESSES: PackageEntry[] = [
  {
    names: words("execa tinyexec nano-spawn cross-spawn @npmcli/promise-spawn @actions/exec"),
    resource: "process",
    synchronous: SYNC,
    computes: ["^parseCommandString"],
    givesPromise: words("^execa* ^$ !*Sync"),
  },
  {
    names: ["zx"],
    resource: "process",
    synchronous: SYNC,
    sleeps: ["^sleep"],
    computes: words("^sleep ^echo path.* chalk.* YAML.* ^quote*"),
  },
  // `exec` blocks like the rest, unless it is given a callback or `async`.
  { names: ["shelljs"], resource: "process", synchronous: ["^*", "!exec"] },
  { names: ["simple-git"], resource: "process", computes: ["^default", "^simpleGit"] },
  { names: ["fluent-ffmpeg"], resource: "process", computes: ["^default", "^set*Path"], takesCallback: ["ffprobe"] },
];
