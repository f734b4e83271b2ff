// Libraries that start processes.
import { words, type PackageEntry } from "../entry.js";

export const PROCESSES: PackageEntry[] = words(
  "execa tinyexec nano-spawn cross-spawn zx simple-git @npmcli/promise-spawn",
).map((name) => ({ names: [name], resource: "process", synchronous: ["*Sync", "sync"] }));
