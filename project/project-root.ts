import { dirname, join } from "node:path";
import { exists, remembered } from "./disk.js";
import { enclosingFolders, isInstalledFile } from "./paths.js";

const rootAbove = remembered((start): string | undefined => {
  let outermostPackage: string | undefined;
  for (const folder of enclosingFolders(start)) {
    if (isInstalledFile(start) && outermostPackage) break;
    if (["package.json", "deno.json", "tsconfig.json"].some((name) => exists(join(folder, name)))) {
      outermostPackage = folder;
    }
    if (exists(join(folder, ".git"))) return outermostPackage ?? folder;
  }
  return outermostPackage;
});

/** The outermost package around a file within its repository, or else that repository. A loose file has none. */
export function projectRootOf(file: string): string | undefined {
  return rootAbove(dirname(file));
}
