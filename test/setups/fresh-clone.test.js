import assert from "node:assert/strict";
import { existsSync, rmSync } from "node:fs";
import { freshClone } from "../support/fresh-clone.js";

describe("a fresh clone", () => {
  let clone;
  let tour;
  const ensureBuilt = () => clone.run(process.execPath, ["scripts/ensure-built.js"]);

  before(() => {
    clone = freshClone();
    tour = clone.output("npm", ["start"], { env: { NODE_ENV: "production", npm_config_prefer_offline: "true" } });
  });

  it("installs, builds and runs with npm start alone, and stays clean", () => {
    assert.match(tour, /Built 3000 pages with 3 layouts/);
    assert.equal(clone.output("git", ["status", "--porcelain"]), "");
    assert.deepEqual(ensureBuilt(), { status: 0, stdout: "", stderr: "" });
  });

  it("builds again when an output is missing or a source has changed", () => {
    rmSync(clone.path("dist/cli.js"));
    ensureBuilt();
    assert.ok(existsSync(clone.path("dist/cli.js")));

    clone.write({ "runtime/index.ts": `${clone.read("runtime/index.ts")}export const added = 1;\n` });
    ensureBuilt();
    assert.match(clone.read("dist/index.js"), /added/);
  });
});
