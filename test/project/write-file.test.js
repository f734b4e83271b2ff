import assert from "node:assert/strict";
import { chmodSync, chownSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { holdingStill, readText } from "../../project/disk.js";
import { ChangedError, createFile, replaceFile } from "../../project/write-file.js";
import { Project } from "../support/packed-project.js";

const OLD = Buffer.from("old");

describe("writing a file", () => {
  it("keeps its mode, its owner and a link to it", () => {
    const project = new Project({ "real/a.js": OLD });
    const real = project.path("real/a.js");
    symlinkSync("real/a.js", project.path("link.js"));
    if (process.getuid() === 0) chownSync(real, 1234, 5678);
    chmodSync(real, 0o767);
    const identity = () => ["mode", "uid", "gid"].map((key) => statSync(real)[key]);
    const before = identity();

    replaceFile(project.path("link.js"), "new", OLD);
    assert.deepEqual([project.read("real/a.js"), identity()], ["new", before]);
    assert.ok(lstatSync(project.path("link.js")).isSymbolicLink());
    assert.deepEqual(readdirSync(project.path("real")), ["a.js"]);
  });

  it("refuses one that changed or went away", () => {
    const project = new Project({ "a.js": "odd" });
    for (const name of ["a.js", "b.js"]) assert.throws(() => replaceFile(project.path(name), "new", OLD), ChangedError);
    assert.deepEqual([readdirSync(project.directory), project.read("a.js")], [["a.js"], "odd"]);
  });

  it("creates one only under a free name", () => {
    const project = new Project({ "a.js": OLD });
    symlinkSync("nowhere.js", project.path("dangling.js"));
    const created = ["a.js", "dangling.js", "new/b.js"].map((name) => createFile(project.path(name), "new"));
    assert.deepEqual([created, project.read("a.js"), project.read("new/b.js")], [[false, false, true], "old", "new"]);
  });

  it("is seen at once, even while the disk is taken to be still", () => {
    const file = new Project().path("a.js");
    const texts = holdingStill(() => [readText(file), createFile(file, "new") && readText(file)]);
    assert.deepEqual(texts, [undefined, "new"]);
  });
});
