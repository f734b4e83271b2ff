// Node's own modules.
import { words, type PackageEntry } from "../entry.js";

export const OPENS_FILE = words("open opendir readFile writeFile appendFile copyFile cp create*Stream");
export const LISTS_FOLDER = words("readdir* opendir* glob*");

export const NODE: PackageEntry[] = [
  {
    names: ["fs", "graceful-fs"],
    resource: "file",
    opensFile: OPENS_FILE,
    listsFiles: LISTS_FOLDER,
    synchronous: ["*Sync"],
    takesCallback: words(`^readFile ^writeFile ^appendFile ^copyFile ^stat ^lstat ^readdir ^open ^unlink ^rename ^rm ^cp
      ^create*Stream !promises.*`),
  },
  { names: ["fs/promises"], resource: "file", opensFile: OPENS_FILE, listsFiles: LISTS_FOLDER },
  {
    names: ["child_process"],
    resource: "process",
    synchronous: ["*Sync"],
    takesCallback: words("^exec ^execFile ^spawn ^fork"),
  },
  { names: ["http", "https"], resource: "request", takesCallback: ["^get", "^request"] },
  { names: ["http2"], resource: "request" },
  { names: ["dns"], resource: "request" },
  { names: ["events"], listens: ["^once", "^on"] },
  { names: ["stream"], listens: ["^finished", "^pipeline"] },
  { names: ["timers/promises"], sleeps: ["*"] },
  { names: ["path", "pathe"], computes: ["*"] },
  { names: ["url"], computes: ["*"] },
  { names: ["querystring", "qs"], computes: ["^*"] },
  { names: ["assert"], computes: words("^* !rejects !doesNotReject") },
];
