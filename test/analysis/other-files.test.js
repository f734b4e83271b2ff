import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { check } from "../../engine/check.js";
import { parseProjects } from "../cases/read-cases.js";
import { Project } from "../support/packed-project.js";

const CASES = parseProjects(readFileSync(new URL("other-files.txt", import.meta.url), "utf8"));

describe("size and work in other files", () => {
  function findingsIn(project, name) {
    return check({ path: project.path(name), text: project.read(name), projectRoot: project.directory, options: {} })
      .findings;
  }

  // In a `fix` case every site is reported, apart from those in the helpers of net.ts.
  for (const { outcome, name, files, sources } of CASES) {
    it(`${outcome} ${name}`, () => {
      const project = new Project(files);
      for (const file of sources.filter((each) => each !== "net.ts")) {
        const lines = project.read(file).split("\n");
        const sites = outcome === "fix" ? lines.filter((line) => line.includes("Promise.all")) : [];
        assert.deepEqual(
          findingsIn(project, file).map(({ line }) => lines[line - 1]),
          sites,
        );
      }
    });
  }

  it("takes no notice of the folders above the project", () => {
    const file = "scripts/migrations/app/load.mjs";
    const project = new Project({ "scripts/migrations/app/package.json": {}, [file]: "Promise.all(ids.map(get));" });
    assert.equal(findingsIn(project, file).length, 1);
  });

  it("says where in another file the list comes from, and where the work starts", () => {
    const project = new Project({
      "disk.mjs": `import fs from "node:fs/promises";\nexport const list = () => fs.readdir(".");\nexport const read = (name) => fs.readFile(name);`,
      "use.mjs": `import { list, read } from "./disk.mjs";\nconst names = await list();\nawait Promise.all(names.map(read));`,
    });
    const [{ message, related }] = findingsIn(project, "use.mjs");
    assert.match(message, /^Opens a file for each of `names`, which come from `fs\.readdir` in disk\.mjs:2,/);
    const places = related.map(({ location }) => `${path.basename(location.file)}:${location.start.line}`);
    assert.deepEqual(places, ["disk.mjs:2", "disk.mjs:3"]);
  });
});
