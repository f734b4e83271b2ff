import assert from "node:assert/strict";
import { lint } from "../support/lint.js";

/** Takes the common indentation off a template, and its first and last line break. */
export function dedent(text) {
  if (!text.startsWith("\n")) return text;
  const [indent] = /(?<=^\n+) *(?=\S)/.exec(text);
  return text.replaceAll(`\n${indent}`, "\n").slice(1).replace(/ *$/, "");
}

/** A test that the fix turns `before` into exactly `after`. */
export function itRewrites(title, before, after, { name = "file.mjs", ...settings } = {}) {
  it(title, () => assert.equal(lint(dedent(before), name, settings).output, dedent(after)));
}

export const SITE = "Promise.all(ids.map(get))";
export const FIXED = "mapLimit(ids, 16, get)";
export const IMPORT = 'import { mapLimit } from "headgate";';
