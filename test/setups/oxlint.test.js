import assert from "node:assert/strict";
import path from "node:path";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";
import { casesWithWrongOutcome, projectsWithWrongOutcome } from "./case-outcomes.js";
import { documented } from "./documented-config.js";
import { PINNED, RULE_ID, installedProject } from "./installed-project.js";

describe("oxlint, beside TypeScript 7 and with no ESLint", () => {
  let project;
  before(() => {
    project = installedProject(PINNED.oxlint, PINNED.typescript7);
    project.write({ ".oxlintrc.json": documented("oxlint") });
  });

  const oxlint = (...args) => project.run("npx", ["oxlint", "--allow", "correctness", ...args]);

  function reportedPaths(folder) {
    const { diagnostics } = JSON.parse(oxlint("--format", "json", folder).stdout);
    assert.deepEqual(
      diagnostics.filter(({ code }) => !code.startsWith("headgate(")),
      [],
    );
    return diagnostics.filter(({ severity }) => severity === "error").map(({ filename }) => filename);
  }

  const reportedFiles = (folder) => reportedPaths(folder).map((name) => path.basename(name));
  const fix = (folder) => oxlint("--fix", folder);

  it("gives every case its outcome", () => {
    assert.deepEqual(casesWithWrongOutcome(project, { reportedFiles, fix }), []);
    assert.deepEqual(projectsWithWrongOutcome(project, { reportedPaths, fix }), []);
  });

  it("follows headgate.json and our comments, and calls none of its own unused", () => {
    const under = (comment) => UNBOUNDED.replace("  return", `  // ${comment}\n  return`);
    const kept = {
      "set/ignored.js": under("headgate-ignore: few"),
      "set/disabled.js": under(`oxlint-disable-next-line ${RULE_ID}`),
      "set/generated.js": `// @generated\n${UNBOUNDED}`,
      "set/old/a.js": UNBOUNDED,
    };
    project.write({ ...kept, "set/a.js": UNBOUNDED, "set/headgate.json": { concurrency: 4, ignore: ["old"] } });
    assert.equal(oxlint("--fix", "--report-unused-disable-directives", "--deny-warnings", "set").status, 0);
    assert.equal(project.read("set/a.js"), FIXED.replace("16", "4"));
    for (const [name, text] of Object.entries(kept)) assert.equal(project.read(name), text);
  });

  it("leaves the command to fix a TypeScript 7 project by itself", () => {
    project.write({ "alone/tsconfig.json": { compilerOptions: { module: "nodenext" } }, "alone/a.ts": UNBOUNDED });
    project.output("npx", ["--no", "--", "headgate", "--fix", "alone"]);
    assert.equal(project.read("alone/a.ts"), FIXED);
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
