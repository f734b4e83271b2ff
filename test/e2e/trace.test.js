import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, renameSync, utimesSync } from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { Project, packedProject, root } from "../support/packed-project.js";
import { BIN, PROBE, headgate, reportOf, rowsOf, traced, withFewDescriptors } from "../support/traced.js";

/** Line 4 is narrow, and line 5 is wide. Node 26 keeps no descriptor for a small file, but does for a device. */
const ALIKE = `import { readFile } from "node:fs/promises";
const lists = process.argv.slice(2).map((length) => Array(Number(length)).fill("/dev/null"));
const [few, many] = lists;
const first = await Promise.all(few.map((name) => readFile(name)));
const second = await Promise.all(many.map((name) => readFile(name)));
console.log(first.length, second.length, "é");
`;
const RUN_ALIKE = "node main.js 30 1000";
const MANIFEST = { "package.json": { name: "app", type: "module" } };
const READ = `import { readFile } from "node:fs/promises";\nconst names = (length) => Array(length).fill("package.json");\n`;
const INLINE = ["--runtime", "inline"];

const app = (files) => new Project({ ...MANIFEST, ...files });
const shell = (project, command) => project.run("sh", ["-c", command]);

function record(project, command = RUN_ALIKE) {
  const env = { HEADGATE_TRACE_DIR: "traces", NODE_OPTIONS: `--require ${JSON.stringify(PROBE)}` };
  project.run("sh", ["-c", command], { env });
  return readdirSync(project.path("traces")).map((name) => `traces/${name}`);
}

describe("headgate --trace", function () {
  this.timeout(180_000);

  describe("takes a crash to its line, and on to a cure", () => {
    it("of two calls that read alike, with no descriptor left", () => {
      const project = packedProject({ files: { "main.js": ALIKE } });
      const command = withFewDescriptors(RUN_ALIKE);
      const { status, stdout, stderr } = project.headgate(["--trace", command]);
      assert.match(stderr, /EMFILE/);
      assert.match(
        stdout,
        /\nmain\.js:5:22 +1000 +1 +100\d files +can be fixed\n\n1 call got wide.*\n.*with code 1\.\n$/,
      );
      assert.equal(status, 1);

      assert.equal(project.headgate(["--trace", command, "--fix"]).status, 0);
      assert.match(project.read("main.js"), /Promise\.all\(few\.map[^]*mapLimit\(many, 16/);
      assert.equal(shell(project, command).stdout, "30 1000 é\n");
      assert.match(
        project.headgate(["--trace", command]).stdout,
        /No call got wide\. The longest list had 30 items, at main/,
      );
    });

    it("of a heap that runs out", () => {
      const project = app({
        "main.js": `import { setTimeout as sleep } from "node:timers/promises";
          async function render(id) {
            await sleep(1);
            const pixels = new Array(100_000).fill(id);
            await new Promise(setImmediate);
            return pixels.length;
          }
          const ids = Array.from({ length: Number(process.argv[2]) }, (_, id) => id);
          console.log((await Promise.all(ids.map((id) => render(id)))).length);`,
      });
      const command = "ulimit -c 0; node --max-old-space-size=48 main.js 600";
      const report = traced(project, command, "--fix", ...INLINE);
      assert.match(report.stderr, /heap out of memory/);
      assert.deepEqual(rowsOf(project, report), ["main.js:9 fixed"]);
      assert.equal(report.findings[0].openAtEnd, true);
      assert.equal(shell(project, command).stdout, "600\n");
    });

    it("of a process that gets SIGKILL", () => {
      const project = app({
        "main.js": `${READ}await Promise.all(names(+process.argv[2]).map((name) => readFile(name).then(die)));
          function die() { process.kill(process.pid, "SIGKILL"); }`,
      });
      assert.deepEqual(rowsOf(project, traced(project, "node main.js 500")), ["main.js:3 fixable"]);
    });
  });

  describe("the report", () => {
    it("puts the peak first, and gives each verdict", () => {
      const project = app({
        "main.js": `${READ}const some = names(+process.argv[2]), more = names(+process.argv[3]);
          await Promise.all(more.map((name, index) => index % 10 ? null : readFile(name)));
          let count = 0;
          await Promise.all(some.map(async (name) => { const seen = count; await readFile(name); count = seen + 1; }));
          const started = new Map(names(300).map((name, index) => [index, readFile(name)]));
          await Promise.all(globalThis.structuredClone ? started.values() : []);
          // headgate-ignore
          await Promise.all(some.slice(100).map((name) => readFile(name)));`,
      });
      const report = traced(project, "node main.js 500 2000");
      assert.deepEqual(rowsOf(project, report), [
        "main.js:6 held-back",
        "main.js:10 unchecked",
        "main.js:8 other-shape",
        "main.js:4 fixable",
      ]);
      assert.match(report.findings[0].reason, /`count/);
      assert.deepEqual([report.status, report.run.exitCode], [1, 0]);
    });

    it("passes over long lists behind a limiter, seen or unseen, also while another call is wide", () => {
      const project = packedProject({
        link: ["p-limit"],
        files: {
          "main.js": `${READ}import pLimit from "p-limit";
            const many = names(+process.argv[2]), limit = pLimit(4);
            globalThis.hidden = { run: pLimit(4) };
            await Promise.all([
              Promise.all(many.map((name) => limit(() => readFile(name)))),
              Promise.all(many.map((name) => globalThis[process.argv[3]].run(readFile, name))),
              Promise.all(many.slice(-20).map((name) => readFile(name))),
              Promise.all(many.map((name) => readFile(name))),
            ]);
            await Promise.all(many.map(async (name) => globalThis.encodeURI(name)));`,
        },
      });
      const report = traced(project, "node main.js 400 hidden");
      assert.deepEqual(rowsOf(project, report), ["main.js:10 fixable"]);
      assert.equal(report.others.length, 4);
    });

    it("keeps a call that was as wide as another, at another time", () => {
      const project = app({
        "main.js": `${READ}await readFile("package.json");
          await Promise.all(names(+process.argv[2]).map((name) => readFile(name)));
          const started = new Map(names(+process.argv[2]).map((name, index) => [index, readFile(name)]));
          await Promise.all(globalThis.structuredClone ? started.values() : []);`,
      });
      assert.deepEqual(rowsOf(project, traced(project, "node main.js 300")).sort(), [
        "main.js:4 fixable",
        "main.js:6 other-shape",
      ]);
    });

    it("sees tasks that start their work late, and short lists that multiply", () => {
      const project = app({
        "main.js": `${READ}const some = names(+process.argv[2]);
          await Promise.all(names(+process.argv[3]).map(async (name) => { await null; await null; return readFile(name); }));
          await Promise.all(some.map((name) => Promise.all([1, 2, 3, 4, 5].map(() => readFile(name)))));`,
      });
      assert.deepEqual(rowsOf(project, traced(project, "node main.js 40 500")), [
        "main.js:4 fixable",
        "main.js:5 fixable",
      ]);
    });

    it("gives the rule's reason for a file that it leaves alone", () => {
      const project = app({ "main.js": ALIKE, "headgate.json": { ignore: ["main.js"] } });
      assert.match(traced(project, RUN_ALIKE, "--fix").findings[0].reason, /headgate\.json ignores/);
      assert.equal(project.read("main.js"), ALIKE);
    });

    it("names the caller of a helper that only waits", () => {
      const project = app({
        "main.js": `${READ}const waitFor = (promises) => Promise.all(promises);
          await waitFor(names(+process.argv[2]).map((name) => readFile(name)));`,
      });
      assert.deepEqual(rowsOf(project, traced(project, "node main.js 500")), ["main.js:4 other-shape"]);
    });

    it("exits with 0 where nothing is wide, whatever the command returned", () => {
      const project = app({ "main.js": "await Promise.all([1, 2, 3]); console.log('own'); process.exit(3);" });
      assert.deepEqual(headgate(project, ["--trace", "node main.js"]), {
        status: 0,
        stdout: "\nNo call got wide. The longest list had 3 items.\nThe command exited with code 3.\n",
        stderr: "own\n",
      });
    });

    it("names a lower --max-items where the command failed below the threshold", () => {
      const project = app({
        "main.js": `import { once } from "node:events";
import { createServer } from "node:http";
let waiting = 0;
const server = createServer((_, response) => {
  response.statusCode = ++waiting > 20 ? 429 : 200;
  setTimeout(() => { waiting--; response.end(); }, 300);
}).listen(0, "127.0.0.1");
await once(server, "listening");
const urls = Array(+process.argv[2]).fill(\`http://127.0.0.1:\${server.address().port}\`);
await Promise.all(urls.map(async (url) => { if (!(await fetch(url)).ok) throw new Error("429"); }));
process.exit();`,
      });
      const { stdout } = headgate(project, ["--trace", "node main.js 60"]);
      assert.match(stdout, /had 60 items, at main\.js:10:7,[^]*try --max-items 30 for the call at main\.js:10:7\./);
      assert.deepEqual(rowsOf(project, traced(project, "node main.js 60", "--max-items", "30")), [
        "main.js:10 fixable",
      ]);
      assert.doesNotMatch(headgate(project, ["--trace", "node main.js 18"]).stdout, /--max-items/);
    });

    it("gives the place of `Promise` for each call", () => {
      const project = app({
        "main.js": `${READ}await Promise\n  .allSettled(names(20));
await Promise.all(globalThis.structuredClone ? new Map(names(300).map((name, at) => [at, readFile(name)])).values() : []);`,
      });
      const { findings, others } = traced(project, "node main.js");
      assert.deepEqual(
        [...findings, ...others].map(({ line, column }) => `${line}:${column}`),
        ["5:7", "3:7"],
      );
    });

    it("says what to do about a heap that ran out before the call", () => {
      const project = app({
        "main.js": "await Promise.all(Array.from({ length: 600 }, async (_, id) => Array(100_000).fill(id)));",
      });
      const { stdout } = headgate(project, ["--trace", "ulimit -c 0; node --max-old-space-size=48 main.js"]);
      assert.match(stdout, /No call got wide[^]*Trace a smaller input/);
    });

    it("fails where no Node process ran", () => {
      const { status, stderr } = headgate(app(), ["--trace", "exit 127"]);
      assert.equal(status, 2);
      assert.match(stderr, /exit code 127\) started no Node process/);
    });

    it("comes after an interrupt, for a program that does not end", async () => {
      const project = app({ "main.js": `${ALIKE}setInterval(() => {}, 1000);` });
      const child = spawn(process.execPath, [BIN, "--trace", RUN_ALIKE], { cwd: project.directory });
      let stdout = "";
      child.stdout.on("data", (text) => (stdout += text));
      await once(child.stderr, "data");
      child.kill("SIGINT");
      assert.deepEqual(await once(child, "close"), [1, null]);
      assert.match(stdout, /main\.js:5:22[^]*was interrupted/);
    });
  });

  it("works from a path with spaces, in a project without the package, beside the user's NODE_OPTIONS", () => {
    const tool = packedProject();
    renameSync(tool.path("node_modules"), tool.path("my 'npx' cache"));
    const project = new Project({
      "my app/package.json": { type: "module", scripts: { build: RUN_ALIKE } },
      "my app/main.js": `${ALIKE}console.log(process.title);`,
    });
    const args = [tool.path("my 'npx' cache/headgate/dist/cli.js"), "--trace", "npm run build"];
    const options = { cwd: project.path("my app"), env: { NODE_OPTIONS: "--title=kept" } };
    const { stdout, stderr } = project.run(process.execPath, args, options);
    assert.match(stdout, /\nmain\.js:5:22/);
    assert.match(stderr, /^kept$/m);
  });

  describe("with --fix", () => {
    it("fixes a call that the analysis took for short, and one that the baseline hides", () => {
      const project = app({
        "main.js": `${ALIKE}const locales = process.env.LOCALES.split(",");
          await Promise.all(locales.map((locale) => readFile(locale)));`,
      });
      assert.doesNotMatch(headgate(project, []).stdout, /8:\d+/);
      headgate(project, ["--write-baseline"]);
      assert.equal(headgate(project, []).status, 0);
      const command = `LOCALES=${Array(200).fill("main.js")} ${RUN_ALIKE}`;
      assert.deepEqual(rowsOf(project, traced(project, command, "--fix", ...INLINE)), [
        "main.js:5 fixed",
        "main.js:8 fixed",
      ]);
      assert.match(project.read("main.js"), /Promise\.all\(few\.map/);
    });

    it("fixes tasks that only sleep or compute, but none that wait for promises that already run", () => {
      const project = app({
        "main.js": `import { setTimeout as sleep } from "node:timers/promises";
          import { gzip } from "node:zlib";
          import { promisify } from "node:util";
          const ids = Array.from({ length: +process.argv[2] }, (_, id) => id), pack = promisify(gzip);
          await Promise.all(ids.map(async (id) => { const cells = Array(99).fill(id); await sleep(30); return cells.length; }));
          await Promise.all(ids.map((id) => pack(String(id))));
          const running = new Map(ids.map((id) => [id, sleep(30)]));
          await Promise.all(ids.map(async (id) => running.get(id)));
          const later = ids.map(() => sleep(30));
          await Promise.all(later.map(async (promise) => { await promise; await sleep(1); }));
          await Promise.all(ids.slice(1).map((id) => sleep(30).then(() => Array(99).fill(id))));
          const byId = Object.fromEntries(ids.slice(50).map((id) => [id, sleep(30)]));
          await Promise.all(ids.map(async (id) => { await sleep(1); return byId[id]; }));`,
      });
      assert.deepEqual(rowsOf(project, traced(project, "node main.js 500", "--fix", ...INLINE)).sort(), [
        "main.js:10 held-back",
        "main.js:11 fixed",
        "main.js:13 other-shape",
        "main.js:5 fixed",
        "main.js:6 fixed",
        "main.js:8 other-shape",
      ]);
      assert.equal(shell(project, "node main.js 40").status, 0);
    });

    it("says that a wide call already goes through a limiter, and leaves it", () => {
      const main = `${READ}import pLimit from "p-limit";\nconst limit = pLimit(5000);
await Promise.all(names(+process.argv[2]).map((name) => limit(() => readFile(name))));`;
      const project = packedProject({ link: ["p-limit"], files: { "main.js": main } });
      const { status, stdout } = headgate(project, ["--trace", "node main.js 500", "--fix"]);
      assert.match(stdout, /\nmain\.js:5:7 .* already limited\n.*Lower that limiter's number/);
      assert.deepEqual([status, project.read("main.js")], [1, main]);
    });

    it("prints the cures and the imports that did not resolve, as --fix does", () => {
      const main = `${READ}await Promise.all(names(+process.argv[2]).map(async (name) => {
          if (!name && (await fetch(name)).status === 429) await (await import("./generated.js")).note(name);
          return readFile(name);
        }));`;
      const caveatsIn = ({ stdout }) => /^A limit alone[^]*tsconfig\.json\.$/m.exec(stdout)?.[0];
      const [plain, measured] = [[], ["--trace", "node main.js 500"]].map((args) =>
        headgate(app({ "main.js": main }), [...args, "--fix", ...INLINE]),
      );
      assert.ok(caveatsIn(plain), plain.stdout);
      assert.equal(caveatsIn(measured), caveatsIn(plain));
    });

    it("holds back a call in an install hook's script", () => {
      const manifest = { type: "module", scripts: { postinstall: "node main.js" }, devDependencies: { headgate: "*" } };
      const project = app({ "main.js": ALIKE, "package.json": manifest });
      const report = traced(project, RUN_ALIKE, "--fix");
      assert.deepEqual(rowsOf(project, report), ["main.js:5 held-back"]);
      assert.match(report.findings[0].reason, /install hook/);
      assert.equal(project.read("main.js"), ALIKE);
    });

    it("keeps to the paths that are given, and writes nothing with --diff", () => {
      const project = app({ "main.js": ALIKE, "src/other.js": "" });
      assert.match(traced(project, RUN_ALIKE, "--fix", "src").findings[0].reason, /outside the paths/);
      const { status, stdout } = headgate(project, ["--trace", RUN_ALIKE, "--diff"]);
      assert.match(stdout, /^diff --git[^]*\n\+const second = await mapLimit/);
      assert.deepEqual([status, project.read("main.js")], [1, ALIKE]);
    });

    it("still prints the table where the command of --verify fails from the start", () => {
      const project = packedProject({ files: { "main.js": ALIKE } });
      const report = traced(project, RUN_ALIKE, "--fix", "--verify", "false");
      assert.deepEqual(rowsOf(project, report), ["main.js:5 fixable"]);
      assert.match(report.stderr, /fails on the untouched code/);
      assert.deepEqual([report.status, project.read("main.js")], [2, ALIKE]);
    });

    it("keeps only what --verify accepts", () => {
      const project = packedProject({ files: { "main.js": ALIKE } });
      const tests = `node main.js 1 1 && grep -q "Promise.all(few" main.js`;
      const report = traced(project, "node main.js 500 1000", "--fix", "--verify", tests);
      assert.deepEqual(rowsOf(project, report), ["main.js:5 fixed", "main.js:4 held-back"]);
      assert.match(project.read("main.js"), /Promise\.all\(few\.map[^]*mapLimit\(many/);
    });
  });

  describe("in a dependency", () => {
    const LIBRARY = `const { readFile } = require("node:fs/promises");
exports.readAll = async (names) => await Promise.all(names.map((name) => readFile(name)));
`;
    const FILE = "node_modules/@acme/reader/index.js";
    const manifest = { name: "@acme/reader", version: "1.2.3" };
    const withLibrary = (files) =>
      app({
        [FILE]: LIBRARY,
        "node_modules/@acme/reader/package.json": manifest,
        "main.js": `import { readAll } from "@acme/reader";\nawait readAll(Array(500).fill("main.js"));`,
        ...files,
      });

    it("names the package and the user's frame, and writes only a file that is named", () => {
      const project = withLibrary();
      const { status, stdout } = headgate(project, ["--trace", "node main.js", "--fix", "."]);
      assert.match(stdout, /In @acme\/reader 1\.2\.3, called from main\.js:2:7\./);
      assert.match(
        stdout,
        /--fix --runtime inline node_modules\/@acme\/reader\/index\.js[^]*patch-package @acme\/reader/,
      );
      assert.deepEqual([status, project.read(FILE)], [1, LIBRARY]);

      assert.deepEqual(rowsOf(project, traced(project, "node main.js", "--fix", FILE)), [`${FILE}:2 fixed`]);
      assert.equal(shell(project, withFewDescriptors("node main.js")).status, 0);
    });

    it("fixes the copy that `pnpm patch` hands out", () => {
      const copy = "node_modules/.pnpm_patches/@acme/reader@1.2.3";
      const project = withLibrary({ [`${copy}/index.js`]: LIBRARY, [`${copy}/package.json`]: manifest });
      assert.equal(traced(project, "node main.js", "--fix", ...INLINE, copy).status, 0);
      assert.match(project.read(`${copy}/index.js`), /mapLimit\(names, 16/);
      assert.equal(project.read(FILE), LIBRARY);
    });
  });

  describe("through source maps", () => {
    const TYPED = `interface Unused {\n  name: string;\n}\n${ALIKE}`;
    const typed = () => app({ "src/main.ts": TYPED });
    const tool = (name) => JSON.stringify(path.join(root, "node_modules", name));
    const build = (project, options) =>
      buildSync({
        absWorkingDir: project.directory,
        entryPoints: ["src/main.ts"],
        outfile: "dist/main.js",
        ...{ bundle: true, minify: true, platform: "node", format: "esm", ...options },
      });
    const RUN_BUILT = "node dist/main.js 30 1000";

    it("tsc, and not for a source that is newer than its map", () => {
      const project = typed();
      const flags = "--noCheck --sourceMap --target es2022 --module es2022 --outDir dist";
      project.output("sh", ["-c", `node ${tool("typescript/bin/tsc")} ${flags} src/main.ts`]);
      assert.deepEqual(rowsOf(project, traced(project, RUN_BUILT)), ["src/main.ts:8 fixable"]);
      project.write({ "src/main.ts": `\n${TYPED}` });
      assert.deepEqual(rowsOf(project, traced(project, RUN_BUILT, "--fix")), ["src/main.ts:8 unchecked"]);
    });

    it("tsx, with no descriptor left", () => {
      const project = typed();
      const command = withFewDescriptors(`node ${tool("tsx/dist/cli.mjs")} src/main.ts 3 1000`);
      assert.deepEqual(rowsOf(project, traced(project, command, "--fix", ...INLINE)), ["src/main.ts:8 fixed"]);
      assert.equal(shell(project, command).stdout, "3 1000 é\n");
    });

    for (const sourcemap of ["linked", "inline", "external"]) {
      it(`a minified bundle with its map ${sourcemap}`, () => {
        const project = typed();
        build(project, { sourcemap });
        assert.deepEqual(rowsOf(project, traced(project, RUN_BUILT)), ["src/main.ts:8 fixable"]);
      });
    }

    it("gives a place as it is, where its map is broken", () => {
      const project = typed();
      build(project, { sourcemap: true });
      project.write({ "dist/main.js.map": "{ broken" });
      assert.deepEqual(rowsOf(project, traced(project, RUN_BUILT, "--fix")), ["dist/main.js:1 unchecked"]);
    });
  });
});

describe("headgate --trace-from", function () {
  this.timeout(180_000);

  const from = (project, ...args) => reportOf(project, ["--trace-from", "traces", ...args]);

  it("merges the traces of checkouts at other paths, and fixes this one", () => {
    const machines = [app({ "main.js": ALIKE }), app({ "main.js": ALIKE })];
    const project = app({ "main.js": ALIKE.replaceAll("\n", "\r\n") });
    machines.forEach((machine, index) => {
      record(machine, `node main.js 3 ${500 + index}`);
      cpSync(machine.path("traces"), project.path("traces", `machine ${index}`), { recursive: true });
    });
    const report = from(project, "--fix", ...INLINE);
    assert.deepEqual(rowsOf(project, report), ["main.js:5 fixed"]);
    assert.deepEqual([report.threads, report.findings[0].calls, report.findings[0].longest], [2, 2, 501]);
    assert.equal(machines[0].read("main.js"), ALIKE);
  });

  it("does not fix by a stale line, even where the other call now stands on it", () => {
    const project = app({ "main.js": ALIKE });
    record(project);
    project.write({ "main.js": `\n${ALIKE}` });
    utimesSync(project.path("main.js"), 0, 0);
    const report = from(project, "--fix");
    assert.deepEqual(rowsOf(project, report), ["main.js:5 unchecked"]);
    assert.deepEqual([report.status, project.read("main.js")], [1, `\n${ALIKE}`]);
  });

  it("reads a file that is cut short as far as it goes, and names those that are foreign", () => {
    const project = app({ "main.js": ALIKE });
    const [file] = record(project);
    project.write({
      [file]: `${project.read(file)}{"id":9,"at":{"fi`,
      "traces/empty.jsonl": "",
      "traces/later.jsonl": '{"format":"headgate-trace","version":2}\n',
      "traces/notes.txt": "Some notes\n",
    });
    const report = from(project);
    assert.deepEqual(rowsOf(project, report), ["main.js:5 fixable"]);
    assert.match(
      report.stderr,
      /cut short.*\n.*empty\.jsonl.*empty.*\n.*later\.jsonl.*version 2.*\n.*notes\.txt was skipped/,
    );
  });

  it("fails for a folder that is missing or holds no trace", () => {
    const project = app({ "other/notes.txt": "" });
    for (const [folder, message] of Object.entries({ traces: /does not exist/, other: /Found no trace in "other"/ })) {
      const { status, stderr } = headgate(project, ["--trace-from", folder]);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });

  it("prints a trace's text as text", () => {
    const project = app({ "main.js": ALIKE });
    const [file] = record(project);
    project.write({ [file]: project.read(file).replaceAll("main.js", "node_modules/\\u001b[2J\\n\\u009b/a.js") });
    for (const format of ["stylish", "json"]) {
      const { stdout } = headgate(project, ["--trace-from", "traces", "--format", format]);
      assert.match(stdout, /\[2J/);
      assert.doesNotMatch(stdout, /[^\P{Cc}\n]/u);
    }
  });
});
