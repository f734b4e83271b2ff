import { appendFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import Mocha from "mocha";
import { resetEditor, session } from "./editor.js";

const TRUSTED = [
  "diagnostics",
  "quick-fixes",
  "delivery",
  "package-or-copy",
  "options",
  "explanations",
  "scan",
  "preview",
  "other-reporters",
];
const RESTRICTED = ["restricted-mode"];

/** The extension host's output does not reach the terminal, so the results go to files. */
export async function runMocha() {
  const note = (line) => appendFileSync(session.reportPath, `${line}\n`);
  class Reporter {
    constructor(runner) {
      runner.on("pass", (test) => note(`ok    ${test.fullTitle()} (${test.duration} ms)`));
      runner.on("pending", (test) => note(`skip  ${test.fullTitle()}`));
      runner.on("fail", (test, error) => note(`FAIL  ${test.fullTitle()}\n${error.stack}`));
    }
  }
  const rootHooks = { beforeAll: resetEditor, afterEach: resetEditor };
  const mocha = new Mocha({ reporter: Reporter, timeout: 300_000, grep: session.grep, rootHooks });
  for (const name of session.isTrusted ? TRUSTED : RESTRICTED) {
    mocha.addFile(fileURLToPath(new URL(`${name}.test.js`, import.meta.url)));
  }
  await mocha.loadFilesAsync();
  const { stats } = await new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner));
  });
  writeFileSync(session.resultsPath, JSON.stringify({ passes: stats.passes, failures: stats.failures }));
}
