// The examples of the docs, as programs that a test runs.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";

const read = (page) => readFileSync(new URL(`../../${page}`, import.meta.url), "utf8");

function blockIn(text, kind) {
  const [, code] = new RegExp(`^\`\`\`js ${kind}\\n([^]*?)^\`\`\``, "m").exec(text) ?? [];
  assert.ok(code, `there is no example marked "${kind}"`);
  return code;
}

/** The two examples under a heading of docs/recipes.md. */
export function recipe(heading) {
  const sections = read("docs/recipes.md").split(/^#+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`)) ?? "";
  return { before: blockIn(section, "before"), after: blockIn(section, "after") };
}

export function openingExample() {
  return { before: blockIn(read("README.md"), "fix"), after: blockIn(read("README.md"), "fixed") };
}

/**
 * Runs `main`, which imports `code` as ./recipe.js, with 256 descriptors. It does not block, so the test's own servers
 * can answer. Gives `{ failed, stdout, stderr }`.
 */
export function runRecipe(project, code, main, env = {}) {
  project.write({ "recipe.js": code, "main.js": main });
  const args = ["-c", 'ulimit -n 256 && exec "$0" --expose-gc main.js', process.execPath];
  const options = { cwd: project.directory, env: { ...process.env, ...env }, timeout: 55_000 };
  return new Promise((resolve) => {
    execFile("sh", args, options, (error, stdout, stderr) => resolve({ failed: !!error, stdout, stderr }));
  });
}

export function assertFails({ failed, stdout, stderr }, cause) {
  assert.ok(failed, `it passed, and printed ${stdout}`);
  assert.match(stderr, cause);
}

export function assertPrints({ failed, stdout, stderr }, expected) {
  assert.ok(!failed, stderr);
  assert.equal(stdout.trim(), String(expected));
}
