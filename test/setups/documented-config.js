import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const page = readFileSync(new URL("../../docs/setups.md", import.meta.url), "utf8").replaceAll("\r\n", "\n");

/** The first code block under a heading of docs/setups.md. The tests run what the page says. */
export function documented(heading) {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`));
  const code = /^```\w+\n([^]*?)^```/m.exec(section ?? "")?.[1];
  assert.ok(code, `docs/setups.md has no code under "${heading}"`);
  return code;
}
