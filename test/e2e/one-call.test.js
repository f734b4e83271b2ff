import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { packedProject } from "../support/packed-project.js";
import { commitAll } from "../support/repository.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const CALLS = `import { load } from "catalog";
export const first = (ids) => Promise.all(ids.map((id) => load(id)));
export const second = (ids) =>
  Promise.all(
    ids.map((id) => load(id)),
  );
export const nested = (ids) => Promise.all(ids.map((id) => Promise.all(id.parts.map(load))));
`;

const limitedIn = (text) =>
  text.split("export const ").flatMap((it) => (it.includes("mapLimit(") ? it.split(" ", 1) : []));

describe("a path with a line", () => {
  let project;
  before(() => (project = packedProject()));
  beforeEach(() => project.write({ "a.js": CALLS }));

  for (const [args, limited] of [
    [["a.js:4"], ["second"]],
    [["a.js:5"], ["second"]],
    [
      ["a.js:2:31", "a.js:4"],
      ["first", "second"],
    ],
    [
      ["a.js:4", "."],
      ["first", "second", "nested"],
    ],
    [["a.js:4", "--verify", "node --check a.js"], ["second"]],
  ]) {
    it(`fixes only ${limited.join(", ")} for ${args.join(" ")}`, () => {
      const { status, stdout } = project.headgate(["--fix", ...args]);
      assert.deepEqual([status, limitedIn(project.read("a.js"))], [0, limited], stdout);
    });
  }

  it("needs a column for one of two calls on a line", () => {
    assert.match(project.headgate(["--fix", "a.js:7"]).stderr, /2 calls .* Name one: a\.js:7:32, a\.js:7:60/);
    project.headgate(["--fix", "a.js:7:60"]);
    assert.match(project.read("a.js"), /Promise\.all\(ids\.map\(\(id\) => mapLimit\(id\.parts/);
  });

  it("is refused where no call is reported", () => {
    const { status, stderr } = project.headgate(["--fix", "a.js:1", "a.js:2"]);
    assert.deepEqual([status, project.read("a.js")], [2, CALLS]);
    assert.match(stderr, /No call is reported at a\.js:1\. That file has reports on lines 2, 4, 7\./);
  });
});

describe("a file that the bin would pass over", () => {
  it("is fixed inside node_modules, if it is named", () => {
    const files = { ".gitignore": "node_modules\n", "node_modules/a/package.json": { type: "module" } };
    const project = commitAll(packedProject({ files: { ...files, "node_modules/a/a.js": UNBOUNDED } }));
    assert.equal(project.headgate(["node_modules/a"]).status, 1);
    assert.match(project.headgate(["--fix", "node_modules/a/a.js:4"]).stderr, /next install will undo/);
    assert.equal(project.read("node_modules/a/a.js"), FIXED);
  });

  it("is named, if its name is not UTF-8", function () {
    // Other systems refuse such a name.
    if (process.platform !== "linux") this.skip();
    const project = packedProject({ files: { ".gitignore": "node_modules\n", "a.js": "" } });
    writeFileSync(Buffer.concat([Buffer.from(project.directory), Buffer.from("/caf\xe9.js", "latin1")]), UNBOUNDED);
    const { status, stderr } = commitAll(project).headgate();
    assert.deepEqual(
      [status, stderr],
      [2, "headgate: Could not check caf\uFFFD.js: its name is not UTF-8. Rename it.\n"],
    );
  });
});
