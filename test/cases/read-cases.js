import { readFileSync } from "node:fs";

/** Splits text in the format of this folder's files: each case starts with `=== OUTCOME name.ext`. */
export function parseCases(text) {
  return text
    .split(/^=== /m)
    .slice(1)
    .map((section) => {
      const [, outcome, name, code] = /^(\S+) (.+)\n([^]*)$/.exec(section);
      return { outcome, name, code };
    });
}

export function readCases(file) {
  return parseCases(readFileSync(new URL(file, import.meta.url), "utf8"));
}
