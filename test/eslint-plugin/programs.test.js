import assert from "node:assert/strict";
import { readCases, WORLD } from "../cases/read-cases.js";
import { packedProject } from "../support/packed-project.js";
import { lint } from "../support/lint.js";

describe("programs print the same before and after the fix", () => {
  let project;
  before(() => {
    project = packedProject({ files: WORLD });
  });

  function run(name, code) {
    project.write({ [name]: code });
    const { status, stdout, stderr } = project.run(process.execPath, [name], { timeout: 30_000 });
    assert.equal(status, 0, stderr);
    return { stdout, peak: Number(/peak (\d+)/.exec(stderr)[1]) };
  }

  for (const { outcome, name, code } of [...readCases("programs.txt"), ...readCases("more-programs.txt")]) {
    it(`${outcome} ${name}`, () => {
      const original = run(name, code);
      for (const runtime of ["headgate", "inline"]) {
        const fixed = run(name, lint(code, name, { cwd: project.directory, options: { runtime } }).output);
        assert.equal(fixed.stdout, original.stdout);
        if (outcome === "fix") assert.ok(original.peak > 16 && fixed.peak <= 16, `${fixed.peak} calls overlap`);
      }
    });
  }
});
