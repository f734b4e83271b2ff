import assert from "node:assert/strict";
import { assertCaseOutcome, readProjects } from "../cases/read-cases.js";
import { packedProject } from "../support/packed-project.js";
import { lintProject } from "../support/lint.js";

function runMain(project) {
  const { status, stdout, stderr } = project.run(process.execPath, ["main.mjs"], { timeout: 50_000 });
  assert.equal(status, 0, stderr);
  return { stdout, peak: Number(/peak (\d+)/.exec(stderr)[1]) };
}

for (const file of ["safety.txt", "projects.txt", "field.txt", "names.txt", "cures.txt"]) {
  describe(`the projects in ${file}`, () => {
    for (const { outcome, name, peak, files, sources, says } of readProjects(file)) {
      it(`${outcome} ${name}`, () => {
        const project = packedProject({ files });
        const original = "main.mjs" in files && runMain(project);
        const result = lintProject(project, sources);
        assertCaseOutcome(outcome, result);
        if (says) assert.match(result.messages.map(({ message }) => message).join("\n"), says);
        if (!original || outcome === "keep" || (!result.changed && result.left > 0)) return;
        const fixed = runMain(project);
        assert.equal(fixed.stdout, original.stdout);
        if (result.left === 0) assert.ok(fixed.peak <= peak, `${fixed.peak} calls overlap`);
      });
    }
  });
}
