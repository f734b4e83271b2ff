import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isIgnored, rulesAbove, rulesInside, type IgnoreRules } from "./gitignore.js";
import { SOURCE_FILE } from "../engine/vocabulary.js";

const NOT_THE_USERS = /^(?:node_modules|bower_components|\.git|\.yarn|\.pnp\..*)$|\.min\.[cm]?js$/;

/** The JavaScript and TypeScript under a folder that git does not ignore, shallowest first. */
export function* sourceFilesUnder(root: string): Generator<string> {
  // A user who has opened an ignored folder means that folder.
  const above = unlessUnreadable(() => rulesAbove(root, true));
  const queue: [string, IgnoreRules][] = [[root, typeof above === "object" ? above : []]];
  for (const [folder, inherited] of queue) {
    const rules = unlessUnreadable(() => rulesInside(folder, inherited)) ?? inherited;
    for (const entry of unlessUnreadable(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
      const path = join(folder, entry.name);
      if (NOT_THE_USERS.test(entry.name) || isIgnored(path, entry.isDirectory(), rules)) continue;
      if (entry.isDirectory()) queue.push([path, rules]);
      else if (entry.isFile() && SOURCE_FILE.test(entry.name)) yield path;
    }
  }
}

/** The file's text, unless it cannot be read or has more bytes than allowed. */
export function readSmallFile(path: string, maxBytes: number): string | undefined {
  return unlessUnreadable(() => (statSync(path).size <= maxBytes ? readFileSync(path, "utf8") : undefined));
}

function unlessUnreadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
