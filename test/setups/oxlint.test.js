import assert from "node:assert/strict";
import path from "node:path";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";
import { casesWithWrongOutcome } from "./case-outcomes.js";
import { documented } from "./documented-config.js";
import { PINNED, installedProject } from "./installed-project.js";

describe("oxlint, beside TypeScript 7 and with no ESLint", () => {
  let project;
  before(() => {
    project = installedProject(PINNED.oxlint, PINNED.typescript7);
    project.write({ ".oxlintrc.json": documented("oxlint") });
  });

  const oxlint = (...args) => project.run("npx", ["oxlint", "--allow", "correctness", ...args]);

  function reportedFiles(folder) {
    const { diagnostics } = JSON.parse(oxlint("--format", "json", folder).stdout);
    assert.deepEqual(
      diagnostics.filter(({ code }) => code !== "headgate(no-unbounded-promise-all)"),
      [],
    );
    return diagnostics.map(({ filename }) => path.basename(filename));
  }

  const fix = (folder) => oxlint("--fix", folder);

  it("gives every case its outcome", () => {
    assert.deepEqual(casesWithWrongOutcome(project, { reportedFiles, fix }), []);
  });

  it("fixes a file with several sites in its one pass", () => {
    const more = `export const settle = (urls) => Promise.allSettled(urls.map(load));
export const nested = (rows) => Promise.all(rows.map((row) => Promise.all(row.map(load))));
`;
    project.write({ "several/a.ts": UNBOUNDED + more });
    assert.equal(reportedFiles("several").length, 4);
    fix("several");
    assert.deepEqual(reportedFiles("several"), []);
    assert.equal(project.read("several/a.ts").match(/"headgate"/g).length, 1);
  });

  it("puts its edits in the right place after a byte-order mark and emoji", () => {
    const save = (text) => `\uFEFF${text.replace("  return", '  load("🎉é");\n  return').replaceAll("\n", "\r\n")}`;
    project.write({ "saved.ts": save(UNBOUNDED) });
    assert.equal(oxlint("--fix", "saved.ts").status, 0);
    assert.equal(project.read("saved.ts"), save(FIXED));
  });
});
