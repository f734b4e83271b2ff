import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import { findFiles } from "../../project/find-files.js";
import { Project } from "../support/packed-project.js";

const projectOf = (names, more) => new Project({ ...Object.fromEntries(names.map((name) => [name, ""])), ...more });

async function find(project, paths, folder = ".") {
  const before = process.cwd();
  process.chdir(project.path(folder));
  try {
    const { files, notes } = await findFiles(paths, ESLint);
    return { files: files.map((file) => path.relative(project.directory, file)), notes };
  } finally {
    process.chdir(before);
  }
}

describe("the files that the bin checks", () => {
  it("are the sources, without packages and generated files", async () => {
    const sources = [".hidden/a.js", "a.cjs", "a.cts", "a.js", "a.jsx", "a.mjs", "a.mts", "a.ts", "a.tsx", "x.js/a.js"];
    const others = ["a.d.ts", "a.json", "a.min.js", ".pnp.cjs", ".yarn/releases/yarn.cjs", "lib/node_modules/a/a.js"];
    assert.deepEqual((await find(projectOf([...sources, ...others]), ["."])).files, sources);
  });

  it("are those that git does not ignore", async () => {
    const folders = [
      "",
      "build/",
      "a/",
      "a/build/",
      "a/b/",
      "b/",
      "b/build/",
      "b/build/deep/",
      "c [1]/",
      "c [1]/build/",
    ];
    const names = folders.flatMap((folder) =>
      ["top.js", "x.gen.js", "X.GEN.js", "own.js"].map((name) => folder + name),
    );
    const project = projectOf(names, {
      ".gitignore": "\uFEFFbuild/\r\n/top.js\r\n*.gen.js\r\n# own.js\r\n",
      "a/.gitignore": "!x.gen.js\n/own.js\n",
      "b/.gitignore": "!build/\n",
      "c [1]/.gitignore": "!build\n",
    });
    project.output("git", ["init", "--quiet"]);
    project.write({ ".git/info/exclude": "b/top.js\n" });
    const listed = project.output("git", ["-c", "core.ignoreCase=false", "ls-files", "--others", "--exclude-standard"]);
    const expected = listed
      .split("\n")
      .filter((name) => name.endsWith(".js"))
      .sort();

    assert.ok(expected.includes("b/build/deep/own.js") && !expected.includes("a/own.js"));
    assert.deepEqual((await find(project, ["."])).files, expected);
    assert.deepEqual(
      (await find(project, ["."], "a")).files,
      expected.filter((name) => name.startsWith("a/")),
    );
    assert.deepEqual((await find(project, names)).files, expected);
  });

  it("leave out an ignored path that is named, unless the bin runs inside it", async () => {
    const project = projectOf(["dist/a.js", "node_modules/a/a.js"], { ".gitignore": "dist\n" });
    const { files, notes } = await find(project, ["dist", "node_modules/a/a.js"]);
    assert.deepEqual(files, []);
    assert.match(notes.join("\n"), /^Skipped dist, .*\nSkipped node_modules/);
    assert.deepEqual((await find(project, ["."], "dist")).files, ["dist/a.js"]);
  });

  it("come from globs, each once", async () => {
    const project = projectOf(["src/a.ts", "src/b.js", "src/deep/c.tsx", "app/[id]/d.js", "e.ts"]);
    assert.deepEqual((await find(project, ["src/**/*.{ts,tsx}", "src/a.ts"])).files, ["src/a.ts", "src/deep/c.tsx"]);
    assert.deepEqual((await find(project, ["*.ts", "app/[id]"])).files, ["app/[id]/d.js", "e.ts"]);
    assert.deepEqual((await find(project, ["src/*"])).files, ["src/a.ts", "src/b.js"]);
  });

  it("are not reached through links", async () => {
    const project = projectOf(["src/a.js", "outside/b.js"]);
    symlinkSync(project.path("outside"), project.path("src/link"), "junction");
    symlinkSync(project.path("src"), project.path("src/loop"), "junction");
    assert.deepEqual((await find(project, ["src"])).files, ["src/a.js"]);
  });
});
