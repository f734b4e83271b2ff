import assert from "node:assert/strict";
import { Project, root } from "../support/packed-project.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const start = (project, ...args) => project.run("npm", ["--prefix", root, "--silent", "start", "--", ...args]);

describe("npm start", function () {
  this.timeout(300_000);

  it("shows the failure, the trace of two calls that read alike, the fix of one, and the success", () => {
    const { status, stdout, stderr } = start(new Project());
    assert.equal(status, 0, stdout + stderr);
    assert.match(stdout, /EMFILE[^]*\nbuild-site\.js:10:21 +3000 +1 +30\d\d files +can be fixed\n\n1 call got wide/);
    assert.match(stdout, /\n const layouts = await Promise\.all[^]*\n\+.*mapLimit\(pageNames, 16[^]*Built 3000 pages/);
  });

  it("takes paths from where it was run, and passes on the exit code", () => {
    const project = new Project({ "my code/a.mjs": UNBOUNDED });
    assert.equal(start(project, "my code").status, 1);
    assert.equal(start(project, "my code", "--fix").status, 0);
    assert.equal(project.read("my code/a.mjs"), FIXED);
  });
});
