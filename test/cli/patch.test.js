import assert from "node:assert/strict";
import { patch } from "../../cli/formats/patch.js";
import { Project } from "../support/packed-project.js";

describe("a patch with too many changed lines to compare", () => {
  for (const ending of ["\n", ""]) {
    it(`replaces the whole file, ${ending ? "with" : "without"} a last line end`, () => {
      const [before, after] = ["a", "b"].map(
        (it) => Array.from({ length: 2600 }, (_, n) => it + n).join("\n") + ending,
      );
      const project = new Project({ "a.js": before });
      const change = { before: Buffer.from(before), after: Buffer.from(after) };
      project.output("git", ["apply"], { input: patch([{ file: project.path("a.js"), change }], project.directory) });
      assert.equal(project.read("a.js"), after);
    });
  }
});
