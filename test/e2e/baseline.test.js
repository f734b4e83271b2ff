import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { format } from "prettier";
import { packedProject } from "../support/packed-project.js";
import { commitAll, git } from "../support/repository.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const BASELINE = "headgate-baseline.json";
const ESLINT_CONFIG = `import headgate from "headgate/eslint-plugin";\nexport default [headgate.configs.recommended];`;

const REPORTS = `import { readdir, readFile } from "node:fs/promises";
import { send } from "catalog";

export async function sizes(folder) {
  const names = await readdir(folder);
  return Promise.all(names.map((name) => readFile(folder + "/" + name, "utf8")));
}

export class Mailer {
  async sendAll(users) {
    await Promise.all(users.map((user) => send(user, { "retries": 3 })));
  }
}
`;

const repository = (files) =>
  commitAll(packedProject({ files: { ".gitignore": "node_modules\n", ...files }, link: ["eslint"] }));
const entriesIn = (project, name = BASELINE) =>
  JSON.parse(project.read(name)).calls.map((it) => `${it.file} ${it.function}`);
const lastLine = ({ stdout }) => stdout.trimEnd().split("\n").at(-1);

describe("a repository that adopts Headgate with a baseline", () => {
  it("hears only of a new call after a reformat, from the command and from ESLint", async () => {
    const project = repository({ "eslint.config.js": ESLINT_CONFIG, "src/a.js": UNBOUNDED, "src/b.js": REPORTS });
    const eslint = (...args) => project.run(process.execPath, ["node_modules/eslint/bin/eslint.js", ...args]);
    const assertReported = (lines) => {
      for (const { status, stdout } of [project.headgate(["--format", "json"]), eslint("--format", "json")]) {
        const found = JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ line }) => line));
        assert.deepEqual([status, found], [lines.length > 0 ? 1 : 0, lines]);
      }
    };
    assertReported([4, 6, 11]);

    assert.equal(project.headgate(["--write-baseline"]).status, 0);
    const written = project.read(BASELINE);
    assert.deepEqual(entriesIn(project), ["src/a.js loadAll", "src/b.js Mailer.sendAll", "src/b.js sizes"]);
    assert.equal(await format(written, { parser: "json" }), written);

    const style = {
      parser: "babel",
      singleQuote: true,
      semi: false,
      arrowParens: "avoid",
      printWidth: 30,
      endOfLine: "crlf",
    };
    const reformatted = await format(`// Moved down.\n${REPORTS}`, style);
    project.write({ "src/b.js": reformatted });
    assertReported([]);
    assert.equal(lastLine(project.headgate()), "Checked 3 files: 0 unbounded calls, 3 hidden by the baseline.");
    project.headgate(["--write-baseline"]);
    assert.equal(project.read(BASELINE), written);

    const withTwin = UNBOUNDED.replace(/ {2}return (.*)\n/, "  if (urls.first) return $1\n$&");
    for (const fix of [() => project.headgate(["--fix"]), () => eslint("--fix")]) {
      project.write({ "src/a.js": withTwin });
      assertReported([5]);
      assert.equal(fix().status, 0);
      assert.match(project.read("src/a.js"), /return Promise\.all\(.*\n {2}return mapLimit\(/);
      assert.equal(project.read("src/b.js"), reformatted);
    }
    assert.equal(lastLine(project.headgate(["--no-baseline"])), "Checked 3 files: 3 unbounded calls.");
  });

  it("counts and drops only the stale entries of what was checked or is gone", () => {
    const names = ["broken.js", "fixed.js", "gone.js", "kept.js", "unchecked.js"];
    const project = repository(Object.fromEntries(names.map((name) => [name, UNBOUNDED])));
    project.headgate(["--write-baseline"]);
    project.write({ "broken.js": `${UNBOUNDED}const = ;`, "fixed.js": FIXED, "unchecked.js": FIXED });
    rmSync(project.path("gone.js"));
    const args = ["broken.js", "fixed.js", "kept.js"];
    assert.match(lastLine(project.headgate(args)), /1 hidden by the baseline, 2 stale baseline entries/);

    const { stdout, stderr } = project.headgate(["--write-baseline", "--min-risk", "high", ...args]);
    assert.match(stdout + stderr, /dropped 2 stale entries[^]*Kept the entries of broken\.js/);
    assert.deepEqual(entriesIn(project), ["broken.js loadAll", "kept.js loadAll", "unchecked.js loadAll"]);

    commitAll(project).write({ "new.js": UNBOUNDED });
    project.headgate(["--write-baseline", "--since", "HEAD"]);
    assert.equal(entriesIn(project).length, 4);
  });

  it("keeps a baseline beside each headgate.json, and moves entries to a new one", () => {
    const project = repository({
      "a.js": UNBOUNDED,
      "one/a.js": UNBOUNDED,
      "one/headgate.json": {},
      "two/a.js": UNBOUNDED,
    });
    project.headgate(["--write-baseline", ".."], { cwd: project.path("two") });
    assert.deepEqual(entriesIn(project), ["a.js loadAll", "two/a.js loadAll"]);
    assert.deepEqual(entriesIn(project, `one/${BASELINE}`), ["a.js loadAll"]);

    project.write({ "two/headgate.json": {} });
    assert.equal(project.headgate().status, 0);
    project.headgate(["--write-baseline", "two"]);
    assert.deepEqual([entriesIn(project), entriesIn(project, `two/${BASELINE}`)], [["a.js loadAll"], ["a.js loadAll"]]);
  });

  it("merges the baselines of two branches", () => {
    const project = repository(Object.fromEntries(["a", "b", "c", "d"].map((name) => [`${name}.js`, UNBOUNDED])));
    const commitWith = (files) => {
      project.write(files);
      project.headgate(["--write-baseline"]);
      commitAll(project);
    };
    commitWith({});
    git(project, "checkout", "--quiet", "-b", "theirs");
    commitWith({ "a.js": FIXED });
    git(project, "checkout", "--quiet", "-b", "ours", "HEAD~");
    commitWith({ "c.js": FIXED, "e.js": UNBOUNDED });
    git(project, "merge", "--quiet", "--no-edit", "theirs");
    assert.deepEqual(entriesIn(project), ["b.js loadAll", "d.js loadAll", "e.js loadAll"]);
  });

  it("names a broken baseline, exits with 2, and writes nothing", () => {
    const project = repository({ "a.js": UNBOUNDED, "clean.js": "", [BASELINE]: '{ "version": 1,' });
    for (const args of [["clean.js"], ["--fix"], ["--write-baseline"]]) {
      const { status, stderr } = project.headgate(args);
      assert.equal(status, 2);
      assert.match(stderr, /^headgate: \S+headgate-baseline\.json: it is not valid JSON.*\n$/);
    }
    assert.equal(git(project, "status", "--short"), "");
    assert.equal(project.headgate(["--no-baseline"]).status, 1);
  });

  it("gets the same fingerprints in SARIF after a move, and another for a twin", () => {
    const project = repository({ "a.js": UNBOUNDED });
    const run = () => JSON.parse(project.headgate(["--format", "sarif"]).stdout).runs[0];
    const fingerprints = () => run().results.map((it) => it.partialFingerprints.primaryLocationLineHash);
    const { tool, results } = run();
    assert.ok(tool.driver.rules.every(({ fullDescription, help }) => fullDescription.text && help.text));
    assert.deepEqual([results[0].rank, results[0].properties.risk], [50, "medium"]);

    const [old] = fingerprints();
    project.headgate(["--write-baseline"]);
    project.write({ "a.js": `\n\n${UNBOUNDED.replace(/ {2}return (.*)\n/, "  if (urls.first) return $1\n$&")}` });
    const [twin] = fingerprints();
    rmSync(project.path(BASELINE));
    assert.notEqual(twin, old);
    assert.deepEqual(fingerprints(), [old, twin]);
  });
});
