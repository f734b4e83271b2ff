import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { ESLint } from "eslint";
import { freshClone } from "../support/fresh-clone.js";
import { Project, packedPackage } from "../support/packed-project.js";

const ESLINT_CONFIG = `import headgate from "headgate/eslint-plugin";
export default [headgate.configs.recommended];
`;

const SUM_FILES = `import { readFile, readdir } from "node:fs/promises";

const names = await readdir("numbers");
const texts = await Promise.all(names.map((name) => readFile(\`numbers/\${name}\`, "utf8")));
console.log(texts.reduce((sum, text) => sum + Number(text), 0));
`;

// 25 times 20 sites: twelve plain ones, a pair, and two that are three deep.
const siteGroup = (n) => `${Array.from(
  { length: 12 },
  (_, m) => `
out.push(await Promise.${m % 2 ? "all" : "allSettled"}(rows.map((row) => work(row, ${n}, ${m}))));`,
).join("")}
out.push(await Promise.all(rows.map(async (row) => await Promise.all(row.map((cell) => work(cell, ${n}))))));
${[1, 2]
  .map(
    (m) => `async function deep${n}x${m}(tables) {
  return Promise.all(tables.map(async (table) => {
    return Promise.all(table.map((row) => Promise.all(row.map((cell) => work(cell, ${m})))));
  }));
}
out.push(await deep${n}x${m}(JSON.parse(process.argv[3])));`,
  )
  .join("\n")}`;

const MANY_SITES = `import { stat } from "node:fs/promises";

const rows = JSON.parse(process.argv[2]);
const out = [];
async function work(...values) {
  await stat(".");
  return values.join();
}
${Array.from({ length: 25 }, (_, n) => siteGroup(n)).join("\n")}
console.log(JSON.stringify(out));
`;

const count = (text, pattern) => text.match(pattern)?.length ?? 0;

const SOURCES = {
  "npm pack": () => packedPackage().tarball,
  "a git URL": () => `git+${pathToFileURL(freshClone().directory)}`,
};

for (const [source, specOf] of Object.entries(SOURCES)) {
  describe(`in an empty project, installed from ${source}`, function () {
    this.timeout(600_000);
    let project;

    before(() => {
      project = new Project({ "package.json": { type: "module" }, "eslint.config.js": ESLINT_CONFIG });
      project.install(specOf(), `eslint@${ESLint.version}`);
    });

    it("eslint --fix turns a script that dies of EMFILE into one that works", () => {
      const numbers = Array.from({ length: 3000 }, (_, n) => [`numbers/${n}.txt`, String(n)]);
      project.write({ ...Object.fromEntries(numbers), "sum.js": SUM_FILES });
      const runScript = () => project.run("sh", ["-c", 'ulimit -n 256 && "$0" sum.js', process.execPath]);

      const before = runScript();
      assert.equal(before.status, 1);
      assert.match(before.stderr, /EMFILE/);
      assert.equal(project.run("npx", ["--no", "--", "headgate", "sum.js"]).status, 1);

      project.output("npx", ["eslint", "--fix", "sum.js"]);
      assert.deepEqual(runScript(), { status: 0, stdout: `${(2999 * 3000) / 2}\n`, stderr: "" });
    });

    it("one run fixes 500 sites, some nested, with one import", () => {
      project.write({ "sites.js": MANY_SITES });
      const runScript = () => project.output(process.execPath, ["sites.js", "[[1,2],[3]]", "[[[1],[2,3]],[[4]]]"]);
      const before = runScript();
      assert.equal(count(MANY_SITES, /Promise\.all/g), 500);

      project.output("npx", ["eslint", "--fix", "sites.js"]);
      const fixed = project.read("sites.js");
      assert.equal(count(fixed, /Promise\.all/g), 0);
      assert.equal(count(fixed, /map(Settled)?Limit\(/g), 500);
      assert.equal(count(fixed, /"headgate"/g), 1);
      assert.equal(runScript(), before);
    });
  });
}
