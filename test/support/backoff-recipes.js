import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const PAGE = readFileSync(new URL("../../docs/runtime.md", import.meta.url), "utf8").replaceAll("\r\n", "\n");

/** The code of the block in docs/runtime.md that opens with the comment `// With ${subject}`. */
export function backoffRecipe(subject) {
  const block = PAGE.split("```").find((text) => text.startsWith(`js\n// With ${subject}`));
  assert.ok(block, `docs/runtime.md has no recipe for ${subject}`);
  return block.slice("js\n".length);
}
