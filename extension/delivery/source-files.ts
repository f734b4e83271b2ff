import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import ignore, { type Ignore } from "ignore";
import { SOURCE_FILE } from "../engine/vocabulary.js";

interface Folder {
  path: string;
  ignoreFiles: { folder: string; patterns: Ignore }[];
}

/** The JavaScript and TypeScript under a folder, shallowest first, without node_modules and what git ignores. */
export function* sourceFilesUnder(root: string): Generator<string> {
  const queue: Folder[] = [{ path: root, ignoreFiles: [] }];
  for (const { path: folder, ignoreFiles: inherited } of queue) {
    const entries = unlessUnreadable(() => readdirSync(folder, { withFileTypes: true })) ?? [];
    const gitignore = unlessUnreadable(() => readFileSync(join(folder, ".gitignore"), "utf8"));
    const ignoreFiles = gitignore ? [{ folder, patterns: ignore().add(gitignore) }, ...inherited] : inherited;
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        const isSkipped = entry.name === "node_modules" || entry.name === ".git" || isIgnored(path, "/", ignoreFiles);
        if (!isSkipped) queue.push({ path, ignoreFiles });
      } else if (entry.isFile() && SOURCE_FILE.test(entry.name) && !isIgnored(path, "", ignoreFiles)) {
        yield path;
      }
    }
  }
}

/** The file's text, unless it cannot be read or has more bytes than allowed. */
export function readSmallFile(path: string, maxBytes: number): string | undefined {
  return unlessUnreadable(() => (statSync(path).size <= maxBytes ? readFileSync(path, "utf8") : undefined));
}

// As in git, the nearest file that has an opinion decides.
function isIgnored(path: string, suffix: string, ignoreFiles: Folder["ignoreFiles"]): boolean {
  const verdicts = ignoreFiles.map(({ folder, patterns }) => patterns.test(relative(folder, path) + suffix));
  return verdicts.find(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

function unlessUnreadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
