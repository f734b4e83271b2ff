// Libraries that read, write and find files.
import { words, type PackageEntry } from "../entry.js";
import { FILE_SYSTEM, SYNC } from "./node.js";

export const FILES: PackageEntry[] = [
  {
    names: ["fs-extra"],
    ...FILE_SYSTEM,
    givesPromise: words("^* !*Sync !create*Stream !watch*"),
    opensFile: [...FILE_SYSTEM.opensFile, ...words("copy outputFile *Json *JSON")],
  },
  {
    names: words("glob globby fast-glob tinyglobby tiny-glob readdirp"),
    resource: "file",
    listsFiles: words("^default ^glob* ^sync ^async ^stream ^readdirp*"),
    synchronous: SYNC,
    computes: words("^escape* ^unescape ^hasMagic ^isDynamicPattern ^convertPathToPattern"),
  },
  { names: words("rimraf mkdirp make-dir del"), resource: "file", synchronous: SYNC },
  {
    names: words("write-file-atomic cpy jsonfile extract-zip decompress"),
    resource: "file",
    opensFile: ["^*"],
    synchronous: SYNC,
  },
  { names: ["ncp"], resource: "file", opensFile: ["^*"], takesCallback: ["^*"] },
  { names: ["tar"], resource: "file", opensFile: words("^c ^create ^x ^extract ^t ^list ^r ^replace ^u ^update") },
  // sharp opens its files inside Node's thread pool, so only a few are open however many calls wait.
  { names: ["archiver", "sharp"], resource: "file" },
];
