// Libraries that read, write and find files.
import { words, type PackageEntry } from "../entry.js";

import { LISTS_FOLDER, OPENS_FILE } from "./node.js";

export const FILES: PackageEntry[] = [
  {
    names: ["fs-extra"],
    resource: "file",
    opensFile: [...OPENS_FILE, ...words("copy outputFile *Json *JSON")],
    listsFiles: LISTS_FOLDER,
    synchronous: ["*Sync"],
  },
  {
    names: words("glob globby fast-glob tinyglobby tiny-glob"),
    resource: "file",
    listsFiles: ["^*"],
    synchronous: ["*Sync", "sync"],
  },
  ...words("rimraf mkdirp del cpy write-file-atomic").map((name): PackageEntry => ({
    names: [name],
    resource: "file",
    synchronous: ["*Sync", "sync"],
  })),
];
