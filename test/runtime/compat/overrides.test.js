import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Project, packedPackage } from "../../support/packed-project.js";

const PAGE = readFileSync(new URL("../../../docs/migration.md", import.meta.url), "utf8");
const ORIGINALS = { queue: "^6.0.2", "promise-limit": "^2.7.0", directly: "^2.0.0", "async-limiter": "~1.0.0" };
const NAMES = Object.keys(ORIGINALS);

/** The page's code blocks that start with a file's name, for the stand-in `name`. */
function documentedFiles(name) {
  const blocks = PAGE.replaceAll("queue", name).matchAll(/^```\w+\r?\n\/\/ (\S+)\r?\n([^]*?)^```/gm);
  return Object.fromEntries([...blocks].map(([, file, text]) => [file, text]));
}

describe("the migration page's recipe for npm overrides", () => {
  it("gives a dependency the stand-ins, by import and by require, also after npm ci", () => {
    const library = new Project({
      "package.json": { name: "library", version: "1.0.0", dependencies: ORIGINALS },
      "index.js": "module.exports = { require: (name) => require(name), import: (name) => import(name) };",
    });
    library.output("npm", ["pack"]);

    const dependencies = { headgate: packedPackage().tarball, library: library.path("library-1.0.0.tgz") };
    const manifest = { dependencies, overrides: {} };
    const project = new Project();
    for (const name of NAMES) {
      const { "package.json": added, ...files } = documentedFiles(name);
      for (const [field, entries] of Object.entries(JSON.parse(added))) Object.assign(manifest[field], entries);
      project.write(files);
    }
    project.write({
      "package.json": manifest,
      "main.cjs": `const library = require("library");
        const isOurs = async (name) =>
          library.require(name) === require("headgate/" + name) &&
          (await library.import(name)).default === (await import("headgate/" + name)).default;
        Promise.all(${JSON.stringify(NAMES)}.map(isOurs)).then((answers) => console.log(answers.join()));`,
    });
    for (const command of ["install", "ci"]) {
      project.output("npm", [command, "--offline", "--no-audit", "--no-fund"]);
      assert.equal(project.output(process.execPath, ["main.cjs"]), "true,true,true,true\n");
    }
    assert.match(project.output("npm", ["ls", "queue"]), /library@1\.0\.0\n.* queue@7\.0\.0/);
  });
});
