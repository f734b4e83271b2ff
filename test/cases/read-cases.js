import assert from "node:assert/strict";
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

const MANIFEST = { type: "module", dependencies: { headgate: "*" } };

// The programs' `work` stands for a third party's code, which the analysis cannot see into.
export const WORLD = {
  "world.mjs": 'export * from "world";\n',
  "node_modules/world/package.json": JSON.stringify({ name: "world", type: "module", main: "index.mjs" }),
  "node_modules/world/index.mjs": readFileSync(new URL("world.mjs", import.meta.url), "utf8"),
};

/**
 * Cases in which `--- path` starts each file. `files` is all that the project needs, `sources` names those to lint, and
 * `peak` is how many `work` calls may overlap after the fix. One of the messages matches `says`.
 */
export function parseProjects(text) {
  return parseCases(text).map(({ outcome, name: title, code }) => {
    const [name, peak = 16] = title.split(" ");
    const sections = code.split(/^--- /m).slice(1);
    const { says, ...own } = Object.fromEntries(sections.map((section) => /^(.+)\n([^]*)$/.exec(section).slice(1)));
    const files = { "package.json": JSON.stringify(MANIFEST), ...WORLD, ...own };
    const sources = Object.keys(own).filter(
      (file) => /\.[cm]?[jt]sx?$/.test(file) && !file.startsWith("node_modules/"),
    );
    return { outcome, name, peak: Number(peak), files, sources, says: says && new RegExp(says.trim(), "i") };
  });
}

export function readProjects(file) {
  return parseProjects(readFileSync(new URL(file, import.meta.url), "utf8"));
}

const ALLOWED = {
  keep: ["silent", "report"],
  found: ["report", "fix", "partly"],
  any: ["silent", "report", "fix", "partly"],
};

/** Checks a case's outcome, given how many reports there were before and after a fix, and whether that changed a file. */
export function assertCaseOutcome(expected, { reported, changed, left }) {
  const afterFix = left === 0 ? "fix" : "partly";
  const unchanged = reported === 0 ? "silent" : "report";
  const actual = changed ? afterFix : unchanged;
  assert.ok((ALLOWED[expected] ?? [expected]).includes(actual), `expected ${expected}, got ${actual}`);
}
