import assert from "node:assert/strict";
import { Project, root } from "../support/packed-project.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const start = (project, ...args) => project.run("npm", ["--prefix", root, "--silent", "start", "--", ...args]);

describe("npm start", function () {
  this.timeout(300_000);

  it("shows the failure, the report, the diff and the success", () => {
    const { status, stdout, stderr } = start(new Project());
    assert.equal(status, 0, stdout + stderr);
    assert.match(stdout, /EMFILE[^]*no-unbounded-promise-all[^]*\n\+.*mapLimit\(names, 16[^]*3000 files, 3 groups/);
  });

  it("takes paths from where it was run, and passes on the exit code", () => {
    const project = new Project({ "my code/a.mjs": UNBOUNDED });
    assert.equal(start(project, "my code").status, 1);
    assert.equal(start(project, "my code", "--fix").status, 0);
    assert.equal(project.read("my code/a.mjs"), FIXED);
  });
});
