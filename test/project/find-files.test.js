import assert from "node:assert/strict";
import { rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { findFiles } from "../../project/find-files.js";
import { Project } from "../support/packed-project.js";
import { commitAll, git } from "../support/repository.js";

const projectOf = (names, more) => new Project({ ...Object.fromEntries(names.map((name) => [name, ""])), ...more });

function find(project, paths, folder = ".", since) {
  const found = findFiles(paths, { cwd: project.path(folder), since });
  return { ...found, files: found.files.map((file) => path.relative(project.directory, file)) };
}

describe("the files that the bin checks", () => {
  it("are the sources, without packages and generated files", () => {
    const sources = [
      ".hidden/a.js",
      "B.TS",
      "a.cjs",
      "a.cts",
      "a.js",
      "a.jsx",
      "a.mjs",
      "a.mts",
      "a.svelte",
      "a.ts",
      "a.tsx",
      "a.vue",
      "x.js/a.js",
    ];
    const others = ["a.d.ts", "a.json", "a.min.js", ".pnp.cjs", ".yarn/releases/yarn.cjs", "lib/node_modules/a/a.js"];
    const project = projectOf([...sources, ...others]);
    assert.deepEqual(find(project, ["."]).files, sources);
    assert.deepEqual(find(commitAll(project), ["."]).files, sources);
  });

  it("are those that git does not ignore", () => {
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
    assert.deepEqual(find(project, ["."]).files, expected);
    assert.deepEqual(
      find(project, ["."], "a").files,
      expected.filter((name) => name.startsWith("a/")),
    );

    rmSync(project.path(".git/HEAD"));
    assert.deepEqual(find(project, ["."]).files, expected, "where git cannot read the repository");
  });

  for (const [where, prepare] of [
    ["a repository", commitAll],
    ["a plain folder", (project) => project],
  ]) {
    const files = [
      "a.js",
      "dist/a.js",
      "dist/b/c.js",
      "node_modules/a/dist/a.js",
      "node_modules/a/node_modules/b/b.js",
    ];
    const ignoring = () => prepare(projectOf(files, { ".gitignore": "dist\nnode_modules\n" }));

    it(`include an ignored path that is named in ${where}, even inside node_modules`, () => {
      const project = ignoring();
      assert.deepEqual(find(project, ["dist", "node_modules/a"]).files, files.slice(1, 4));
      assert.deepEqual(find(project, ["dist/a.js", files[4]]).files, ["dist/a.js", files[4]]);
      assert.deepEqual(find(project, ["node_modules/a/dist", "node_modules/a/node_modules"]).files, files.slice(3));
      assert.deepEqual(find(project, ["."], "dist").files, ["dist/a.js", "dist/b/c.js"]);
      assert.deepEqual(find(project, ["a.js", "b"], "dist").files, ["dist/a.js", "dist/b/c.js"]);
    });

    it(`leave out an ignored path that only the shell's * names in ${where}`, () => {
      const { files, notes } = find(ignoring(), ["a.js", "dist", "node_modules"]);
      assert.deepEqual(files, ["a.js"]);
      assert.match(notes.join("\n"), /^Skipped dist, node_modules: ignored/);
    });
  }

  it("include a tracked file that .gitignore matches, and no deleted one", () => {
    const project = commitAll(projectOf(["lib/kept.js", "gone.js", "é 🎉\n.js"]));
    project.write({ ".gitignore": "lib\n", "lib/built.js": "", "new.js": "" });
    rmSync(project.path("gone.js"));
    assert.deepEqual(find(project, ["."]).files, ["lib/kept.js", "new.js", "é 🎉\n.js"]);
    assert.deepEqual(find(project, ["lib"]).files, ["lib/kept.js"]);
  });

  it("leave out a submodule, unless it is named", () => {
    const project = commitAll(projectOf(["a.js"]));
    git(project, "submodule", "--quiet", "add", commitAll(projectOf(["b.js"])).directory, "sub.js");
    assert.deepEqual(find(project, ["."]).files, ["a.js"]);
    assert.deepEqual(find(project, ["sub.js"]).files, ["sub.js/b.js"]);
  });

  it("follow a worktree's excludes, also from inside a hook", () => {
    const main = commitAll(projectOf(["src/a.js"]));
    main.write({ ".git/info/exclude": "scratch.js\n" });
    const worktree = new Project();
    git(main, "worktree", "add", "--quiet", worktree.directory);
    worktree.write({ "src/scratch.js": "", ".gitignore": "/src/built.js\n", "src/built.js": "" });
    process.env.GIT_DIR = git(worktree, "rev-parse", "--absolute-git-dir").trim();
    try {
      assert.deepEqual(find(worktree, ["src"]).files, ["src/a.js"]);
    } finally {
      delete process.env.GIT_DIR;
    }
  });

  it("come from each repository in a folder that is none", () => {
    const project = projectOf(["loose.js", "one/a.js", "one/b.js"], { "one/.gitignore": "*.js\n" });
    git(project, "init", "--quiet", "one");
    git(project, "-C", "one", "add", "--force", "a.js");
    assert.deepEqual(find(project, ["."]).files, ["loose.js", "one/a.js"]);
  });

  it("leave out what the nearest headgate.json ignores, also if it is named", () => {
    const configs = { "headgate.json": { ignore: ["old", "**/*.test.js"] }, "own/headgate.json": {} };
    const project = projectOf(["a.js", "a.test.js", "old/b.js", "own/c.test.js"], configs);
    assert.deepEqual(find(project, ["."]).files, ["a.js", "own/c.test.js"]);
    const named = find(project, ["old"]);
    assert.deepEqual(
      [named.files, named.notes, named.isFruitless],
      [[], ["Skipped old: ignored by headgate.json."], false],
    );
  });

  it("are, since a ref, those that this branch changed", () => {
    const project = commitAll(
      projectOf(["same.js", "theirs.js", "src/committed.js", "src/edited.js", "gone.js"], { "old.js": "1" }),
    );
    git(project, "checkout", "--quiet", "-b", "base");
    project.write({ "theirs.js": "1" });
    commitAll(project);
    git(project, "checkout", "--quiet", "-b", "topic", "HEAD~");
    project.write({ "src/committed.js": "1" });
    git(project, "mv", "old.js", "renamed.js");
    git(project, "rm", "--quiet", "gone.js");
    commitAll(project);
    project.write({ "src/edited.js": "1", "new ü.js": "" });

    assert.deepEqual(find(project, ["."], ".", "base").files, [
      "new ü.js",
      "renamed.js",
      "src/committed.js",
      "src/edited.js",
    ]);
    assert.deepEqual(find(project, ["."], "src", "HEAD").files, ["src/edited.js"]);
    assert.throws(() => find(project, ["."], ".", "-x"), /since "-x".*no such commit/);
    assert.throws(() => find(projectOf(["a.js"]), ["."], ".", "HEAD"), /needs a git repository/);
  });

  it("are, since a branch that only the remote has, those that differ from it", () => {
    const project = commitAll(projectOf(["same.js"]));
    git(project, "update-ref", "refs/remotes/origin/trunk", "HEAD");
    project.write({ "new.js": "" });
    assert.deepEqual(find(commitAll(project), ["."], ".", "trunk").files, ["new.js"]);
  });

  it("come from globs, each once", () => {
    const project = projectOf(["src/a.ts", "src/b.js", "src/deep/c.tsx", "app/[id]/d.js", "e.ts"]);
    assert.deepEqual(find(project, ["src/**/*.{ts,tsx}", "src/a.ts"]).files, ["src/a.ts", "src/deep/c.tsx"]);
    assert.deepEqual(find(project, ["*.ts", "app/[id]"]).files, ["app/[id]/d.js", "e.ts"]);
    assert.deepEqual(find(project, ["src/*"]).files, ["src/a.ts", "src/b.js"]);
  });

  it("are none for an empty argument, as an unset variable leaves", () => {
    assert.throws(() => find(projectOf(["a.js"]), [""]), /"" does not exist/);
  });

  it("are not reached through links", () => {
    const project = projectOf(["src/a.js", "outside/b.js"]);
    symlinkSync(project.path("outside"), project.path("src/link"), "junction");
    symlinkSync(project.path("src"), project.path("src/loop"), "junction");
    symlinkSync(project.path("outside/b.js"), project.path("src/b.js"));
    assert.deepEqual(find(project, ["src"]).files, ["src/a.js"]);
    assert.deepEqual(find(commitAll(project), ["src"]).files, ["src/a.js"]);
  });
});
