import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const read = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
const blocksIn = (text) => Array.from(text.matchAll(/^```\w+.*\n([^]*?)^```/gm), ([, code]) => code);

/** A code block under a heading of docs/setups.md. The tests run what the page says. */
export function documented(heading, index = 0) {
  const sections = read("docs/setups.md").split(/^#+ /m);
  const code = blocksIn(sections.find((text) => text.startsWith(`${heading}\n`)) ?? "")[index];
  assert.ok(code, `docs/setups.md has no code under "${heading}"`);
  return code;
}

export function readmeConfig() {
  const code = blocksIn(read("README.md")).find((block) => block.includes("headgate/eslint-plugin"));
  assert.ok(code, "README.md has no ESLint config");
  return code;
}
