import assert from "node:assert/strict";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";
import { documented } from "./documented-config.js";
import { PINNED, installedProject } from "./installed-project.js";

const HELD_BACK = `import { once } from "node:events";
export const closed = (sockets) => Promise.all(sockets.map((socket) => once(socket, "close")));
`;

describe("the recipe for a large repository", () => {
  for (const eslint of [PINNED.eslint9, PINNED.eslint10]) {
    it(`works with ${eslint}`, () => {
      const project = installedProject(eslint);
      const [suppress, fixFolder, prune] = documented("Adopting it in a large repository").trim().split("\n");
      const statusOf = (command) => project.run("sh", ["-c", command]).status;
      const suppressed = () => Object.keys(JSON.parse(project.read("eslint-suppressions.json")));
      project.write({
        "eslint.config.js": documented("ESLint"),
        "src/billing/a.js": UNBOUNDED,
        "src/billing/held.js": HELD_BACK,
        "src/search/b.js": UNBOUNDED,
      });

      assert.deepEqual(["npx eslint", suppress, "npx eslint"].map(statusOf), [1, 0, 0]);
      assert.deepEqual([fixFolder, "npx eslint", prune, "npx eslint"].map(statusOf), [1, 2, 0, 0]);
      assert.deepEqual([project.read("src/billing/a.js"), project.read("src/search/b.js")], [FIXED, UNBOUNDED]);
      assert.deepEqual(suppressed(), ["src/billing/held.js", "src/search/b.js"]);

      project.write({ "src/search/b.js": `${UNBOUNDED}export const more = (urls) => Promise.all(urls.map(load));\n` });
      assert.equal(statusOf("npx eslint"), 1);

      project.write({ "src/search/b.js": UNBOUNDED });
      assert.equal(statusOf(documented("Fixing with your own config")), 0);
      assert.equal(project.read("src/search/b.js"), FIXED);
    });
  }
});
