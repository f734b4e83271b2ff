// Node's own modules.
import { words, type PackageEntry } from "../entry.js";

/** Node's way to name the blocking twin of a function, which many packages follow. */
export const SYNC = words("*Sync *Sync.* sync sync.*");

export const FILE_SYSTEM = {
  resource: "file",
  opensFile: words("open opendir readFile writeFile appendFile copyFile cp create*Stream"),
  listsFiles: words("readdir* opendir* glob*"),
  // A file handle's `sync` flushes it, and returns a promise.
  synchronous: [...SYNC, "!open.sync", "!FileHandle.sync"],
  computes: ["is*"],
} satisfies Partial<PackageEntry>;

export const NODE: PackageEntry[] = [
  {
    names: ["fs", "graceful-fs"],
    ...FILE_SYSTEM,
    takesCallback: words("^* !*Sync !*Sync.* !promises.* !openAsBlob !watch* !unwatchFile"),
  },
  { names: ["fs/promises"], ...FILE_SYSTEM },
  {
    names: ["child_process"],
    resource: "process",
    synchronous: SYNC,
    takesCallback: words("^exec ^execFile ^spawn ^fork"),
  },
  { names: ["http", "https"], resource: "request", takesCallback: ["^get", "^request"] },
  { names: ["http2", "dns"], resource: "request" },
  { names: ["events"], listens: ["^once", "^on"] },
  { names: ["stream"], listens: ["^finished", "^pipeline"] },
  { names: ["timers/promises"], sleeps: words("^setTimeout ^setImmediate ^wait ^yield") },
  { names: words("path pathe url querystring qs assert"), computes: words("^* !rejects !doesNotReject") },
];
