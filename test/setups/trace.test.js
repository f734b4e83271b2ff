import assert from "node:assert/strict";
import { Project } from "../support/packed-project.js";
import { rowsOf, traced, withFewDescriptors } from "../support/traced.js";
import { PINNED } from "./installed-project.js";

const VITEST = "vitest@4.1.12";

/** Headgate is not among the packages, as when it is run with npx. */
function projectWith(packages, files) {
  const project = new Project({ "package.json": { private: true }, ...files });
  project.install(...packages);
  return project;
}

const numbered = (count, entryOf) => Object.fromEntries(Array.from({ length: count }, (_, index) => entryOf(index)));

/** Line 7 is narrow, and line 8 is wide. */
const LOAD = `import { readFile } from "node:fs/promises";

// Lines that a compiler drops or moves.

export async function load(few, many) {
  const read = (name) => readFile(name, "utf8");
  const first = await Promise.all(few.map((name) => read(name)));
  const second = await Promise.all(many.map((name) => read(name)));
  return first.length + second.length;
}
`;
const TEST = `import { load } from "./load";
test("loads", async () => expect(await load(Array(30).fill("package.json"), Array(900).fill("package.json"))).toBe(930));
`;

describe("a trace", () => {
  it("takes the EMFILE of imagemin 8.0.1 to its line, and on to a cure", () => {
    const project = projectWith(["imagemin@8.0.1"], {
      "main.mjs": `import imagemin from "imagemin";
        import plugin from "./plugin.mjs";
        const files = await imagemin(["images/*.svg"], { destination: "out", plugins: [plugin] });
        console.log(files.length);`,
      // As imagemin's own plugins do, it pipes each image through a program.
      "plugin.mjs": `import { execFile } from "node:child_process";
        export default (image) => new Promise((resolve, reject) => {
          const child = execFile("cat", { encoding: "buffer" }, (error, output) => error ? reject(error) : resolve(output));
          child.stdin?.end(image);
        });`,
      ...numbered(300, (index) => [`images/${index}.svg`, "<svg/>"]),
    });
    const command = withFewDescriptors("node main.mjs");
    const report = traced(project, command);
    assert.match(report.stderr, /EMFILE/);
    const [first] = report.findings;
    assert.deepEqual(first.package, { name: "imagemin", version: "8.0.1" });
    assert.deepEqual([first.calledFrom.file, first.calledFrom.line], [project.path("main.mjs"), 3]);
    assert.match(project.read("node_modules/imagemin/index.js").split("\n")[first.line - 1], /Promise\.all/);

    assert.equal(traced(project, command, "--fix", "--runtime", "inline", "node_modules/imagemin").status, 0);
    assert.equal(project.output("sh", ["-c", command]), "300\n");
  });

  it("takes the EMFILE of rollup 2.52.8 to its line", () => {
    const modules = numbered(600, (index) => [`${index}.js`, `export const value${index} = ${index};`]);
    const index = Object.keys(modules).map((name) => `export * from "./${name}";`);
    const project = projectWith(["rollup@2.52.8"], { ...modules, "index.js": index.join("\n") });
    const { stderr, findings } = traced(project, withFewDescriptors("npx rollup index.js --file out.js"));
    assert.match(stderr, /EMFILE/);
    assert.deepEqual(findings[0].package, { name: "rollup", version: "2.52.8" });
    const lines = project.read("node_modules/rollup/dist/shared/rollup.js").split("\n");
    assert.match(lines[findings[0].line - 1], /Promise\.all\(Array\.from\(module\.sources/);
  });

  it("maps a place under Vitest, in each kind of pool", () => {
    const project = projectWith([VITEST], { "load.ts": LOAD, "load.test.ts": TEST });
    for (const pool of ["forks", "threads", "vmThreads"]) {
      const report = traced(project, `npx vitest run --globals --pool ${pool}`);
      assert.deepEqual([rowsOf(project, report), report.run.exitCode], [["load.ts:8 fixable"], 0], pool);
    }
  });

  it("maps a place in Jest's sandbox", () => {
    const project = projectWith(PINNED.jest, {
      "babel.config.json": { plugins: ["@babel/plugin-transform-modules-commonjs"] },
      "load.js": LOAD,
      "load.test.js": TEST,
    });
    const command = "ulimit -n 400 && npx jest";
    const report = traced(project, command, "--fix", "--runtime", "inline");
    assert.match(report.stderr, /EMFILE/);
    assert.deepEqual(rowsOf(project, report), ["load.js:8 fixed"]);
    project.output("sh", ["-c", command]);
  });
});
