import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { missingOffers } from "../release-1/offers.js";
import { packedProject } from "../support/packed-project.js";

const stored = (name) => readFileSync(new URL(`../release-1/${name}`, import.meta.url), "utf8");

describe("the promises of release 1", function () {
  this.timeout(300_000);

  it("offers every entry, export, type, option, setting, command and flag that it had", () => {
    assert.deepEqual(missingOffers(packedProject(), JSON.parse(stored("offers.json"))), []);
  });

  for (const flags of [[], ["--runtime", "inline"], ["--runtime", "inline", "--on-error", "stop"]]) {
    it(`fixes a new call beside its inline helper, with ${flags.join(" ") || "no flag"}`, () => {
      const added = `
        export const double = (all, later) => Promise.all(all.map((n) => later(n * 2)));
        console.log((await double([1, 2, 3], async (n) => n)).join(), (await visit({ children: [{}, {}] }, () => 7)).join());`;
      const project = packedProject({ files: { "a.mjs": stored("runtime/inline.js.txt") + added } });
      const before = project.output(process.execPath, ["a.mjs"]);
      project.output(process.execPath, ["node_modules/headgate/dist/cli.js", "--fix", ...flags, "a.mjs"]);
      assert.match(project.read("a.mjs"), /mapLimit\(all, /);
      assert.doesNotMatch(project.read("a.mjs"), /from "headgate"/);
      assert.deepEqual([before, project.output(process.execPath, ["a.mjs"])], ["2,4,6 7,7\n", "2,4,6 7,7\n"]);
    });
  }
});
