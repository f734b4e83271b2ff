import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { packedProject, Project, root } from "../support/packed-project.js";

// `meet` goes on only when all three items have arrived, and `ticket` tells how many are waiting.
const DEPENDENCY = `
let arrived = [];
export const meet = (item) => new Promise((done) => {
  if (arrived.push(() => done(item)) === 3) for (const go of arrived.splice(0)) go();
});
let running = 0;
export const crowd = async () => { running++; await null; const seen = running; await null; running--; return seen; };
export const load = async (item) => item;
`;

const moduleWith = (callee) =>
  `import { ${callee} } from "dependency";\n\nexport const run = (items) => Promise.all(items.map((item) => ${callee}(item)));\n`;

function projectWith(callees, test, more = {}) {
  const sources = Object.fromEntries(
    Object.entries(callees).map(([name, callee]) => [`${name}.js`, moduleWith(callee)]),
  );
  const imports = Object.keys(callees).map((name) => `import { run as ${name} } from "./${name}.js";\n`);
  const project = packedProject({
    files: {
      "node_modules/dependency/package.json": { type: "module", main: "index.js" },
      "node_modules/dependency/index.js": DEPENDENCY,
      "check.js": `import assert from "node:assert/strict";\n${imports.join("")}const three = [1, 2, 3];\n${test}`,
      ...sources,
      ...more,
    },
  });
  const env = { XDG_STATE_HOME: new Project().directory };
  return Object.assign(project, {
    env,
    verify: (command = "node check.js", ...args) => project.headgate(["--fix", "--verify", command, ...args], { env }),
    isUntouched: () => Object.entries(sources).every(([name, text]) => project.read(name) === text),
    isFixed: (name) => /mapLimit\(items, 16, /.test(project.read(name)) && !/Probe/.test(project.read(name)),
  });
}

/** The files that each of the three groups lists. */
function groupsIn(stdout) {
  const groups = stdout.split(/^(?:Rejected|Proven|Fixed but not reached) \(\d+\).*$/m).slice(1);
  return groups.map((group) =>
    Array.from(group.split("\n\n")[0].matchAll(/^ {2}(\S+?):\d+:\d+/gm), ([, name]) => name),
  );
}

const isRunning = (pid) => existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));

async function until(condition) {
  while (!condition()) await pause(20);
}

describe("headgate --fix --verify", () => {
  it("keeps the call whose hazard is in a dependency, and fixes the others", () => {
    const project = projectWith(
      { a: "load", b: "crowd", c: "load", d: "load", e: "load" },
      "await a(three); await c([1]); await e(three); assert.deepEqual(await b(three), [3, 3, 3]);",
    );
    const { status, stdout, stderr } = project.verify();
    assert.equal(status, 0, stderr);
    assert.deepEqual(groupsIn(stdout), [["b.js"], ["a.js", "e.js"], ["c.js", "d.js"]]);
    assert.match(stdout, /\| .*AssertionError|\| .*deepStrictEqual/);
    assert.match(stdout, /^\s*Verdict: the tests pass with 4 fixes, and prove 2\. The tests rejected 1 fix\./);
    assert.match(stdout, /fixed 4 calls in 4 files/);
    assert.match(stderr, /Run 2 \(about \d+ more\)/);
    assert.ok(["a.js", "c.js", "d.js", "e.js"].every(project.isFixed));
    const kept = project.read("b.js");
    assert.equal(kept.replace(/\/\/ headgate-ignore: the tests fail .+\n/, ""), moduleWith("crowd"));
    assert.equal(project.headgate(["--fix"]).status, 0);
    assert.equal(project.read("b.js"), kept);
    assert.deepEqual(readdirSync(`${project.env.XDG_STATE_HOME}/headgate`), []);
  });

  it("changes nothing where the untouched code fails", () => {
    const project = projectWith({ a: "load" }, 'throw new Error("already broken");');
    const { status, stderr } = project.verify();
    assert.equal(status, 2);
    assert.match(stderr, /already broken[^]*fails on the untouched code/);
    assert.ok(project.isUntouched());
  });

  it("counts a stall that the runtime released, also where the output is hidden", () => {
    const project = projectWith({ a: "meet", b: "load" }, "await a(three); await b(three);");
    const { stdout } = project.verify("node check.js > /dev/null 2>&1");
    assert.deepEqual(groupsIn(stdout), [["a.js"], ["b.js"], []]);
    assert.match(project.read("a.js"), /headgate-ignore: the tests stall/);
  });

  it("finds two calls that fail only together, beside one that fails alone", () => {
    const project = projectWith(
      { a: "crowd", b: "load", c: "crowd", d: "crowd" },
      "const most = async (run) => Math.max(...(await run(three)));\n" +
        "await b(three); assert.ok((await most(a)) + (await most(d)) > 2); assert.equal(await most(c), 3);",
    );
    const [rejected, proven] = groupsIn(project.verify().stdout);
    assert.deepEqual([rejected.sort(), proven], [["a.js", "c.js", "d.js"], ["b.js"]]);
  });

  it("blames nothing for a flaky failure, and says so", () => {
    const project = projectWith({ a: "load", b: "load" }, "await a(three); await b(three);");
    const { stdout } = project.verify("echo >> runs; [ $(wc -l < runs) != 2 ] && node check.js");
    assert.deepEqual(groupsIn(stdout), [[], ["a.js", "b.js"], []]);
    assert.match(stdout, /flaky/);
  });

  it("proves nothing where the command objects to the probes", () => {
    const project = projectWith({ a: "load" }, "await a(three);");
    const { stdout } = project.verify("! grep -q Probe a.js && node check.js");
    assert.deepEqual(groupsIn(stdout), [[], [], ["a.js"]]);
    assert.match(stdout, /cannot be seen/);
    assert.ok(project.isFixed("a.js"));
  });

  it("sees through a strict TypeScript build, and takes paths", () => {
    const source =
      "export const sizes = (urls: string[], get: (url: string) => Promise<number>): Promise<number[]> =>\n  Promise.all(urls.map((url) => get(url)));\n";
    const compilerOptions = {
      strict: true,
      module: "nodenext",
      target: "es2022",
      lib: ["es2022"],
      types: [],
      rootDir: "src",
      outDir: "out",
    };
    const project = projectWith({ a: "load" }, 'await (await import("./out/$(it).js")).sizes(three, async () => 1);', {
      "src/$(it).ts": source,
      "tsconfig.json": { compilerOptions, include: ["src"] },
    });
    const { stdout } = project.verify(`node "${root}/node_modules/typescript/bin/tsc" && node check.js`, "src");
    assert.deepEqual(groupsIn(stdout), [[], ["src/$(it).ts"], []]);
    assert.ok(project.isUntouched());
  });

  it("keeps an edit that is made meanwhile, without the trial fix", () => {
    const project = projectWith({ a: "load", b: "load" }, "await a(three); await b(three);");
    const edit = "if grep -q mapLimit a.js; then sed -i '1i // mine' a.js; fi";
    const { status, stderr } = project.verify(`${edit}; node check.js`);
    assert.equal(status, 2);
    assert.match(stderr, /a\.js was edited/);
    assert.equal(project.read("a.js"), `// mine\n${moduleWith("load")}`);
    assert.ok(project.isFixed("b.js"));
  });

  it("tries and fixes only the call at a line that was named", () => {
    const text = moduleWith("load") + moduleWith("load").split("\n")[2].replace("run", "other") + "\n";
    const project = projectWith({ a: "load" }, "await a(three);", { "a.js": text });
    const { status, stderr } = project.verify("grep -q 'other = .*Promise.all' a.js && node check.js", "a.js:3");
    assert.equal(status, 0, stderr);
    assert.match(project.read("a.js"), /run = .*mapLimit[^]*other = .*Promise\.all/);
  });

  const duringTrial = (command) => `if grep -q mapLimit a.js; then ${command}; fi; node check.js`;
  const HEADGATE = "node node_modules/headgate/dist/cli.js";

  it("takes its trial out of a line that was edited meanwhile", () => {
    const project = projectWith({ a: "load" }, "await a(three);");
    assert.equal(project.verify(duringTrial("sed -i 's/load(item)/load(item, 2)/' a.js")).status, 2);
    assert.equal(project.read("a.js"), moduleWith("load").replace("load(item)", "load(item, 2)"));
  });

  for (const [trial, guard] of [
    ["with its probe", ""],
    ["that has no probe", "grep -q Probe a.js && exit 1; "],
  ]) {
    it(`fails every later run while a trial ${trial} cannot be taken out`, () => {
      const project = projectWith({ a: "load" }, "await a(three);");
      const run = (...args) => project.headgate(args, { env: project.env });
      assert.equal(project.verify(duringTrial(`${guard}sed -i 's/(items, 1/(items || [], 1/' a.js`)).status, 2);
      for (const { status, stderr } of [run(), run("--fix")]) {
        assert.equal(status, 2);
        assert.match(stderr, /a\.js .* still holds a trial/);
      }
      assert.match(project.read("a.js"), /items \|\| \[\], 1/);
      project.write({ "a.js": readFileSync(/which is (.*)/.exec(run().stderr)[1]) });
      assert.ok(project.isUntouched());
      assert.equal(run().status, 1);
    });
  }

  it("fails on a trial that is saved again after its journal is gone", () => {
    const project = projectWith({ a: "load" }, "await a(three);");
    project.verify("node check.js && (grep -q 'On trial' a.js && cp a.js kept.txt; true)");
    project.write({ "a.js": project.read("kept.txt") });
    const { status, stderr } = project.headgate([], { env: project.env });
    assert.equal(status, 2);
    assert.match(stderr, /a\.js: it still holds a trial of --verify/);
  });

  it("makes a second one exit with 2 during a trial, and lets the tests run a plain check", () => {
    const project = projectWith({ a: "load" }, "await a(three);");
    const others = `${HEADGATE} --fix --verify true 2> said; echo $? >> codes; ${HEADGATE} || exit 1`;
    assert.equal(project.verify(duringTrial(others)).status, 0);
    assert.equal(project.read("codes"), "2\n2\n");
    assert.match(project.read("said"), /Another `headgate --verify`/);
    assert.ok(project.isFixed("a.js"));
  });

  it("shows what the first run is doing, and lists few of the calls that were not reached", () => {
    const names = Array.from("abcdefghijkl", (name) => [name, "load"]);
    const project = projectWith(Object.fromEntries(names), "");
    const waitForProgress = "echo compiling; until grep -q 'running for.*compiling' log; do sleep 0.1; done";
    const script = `${HEADGATE} --fix --verify "${waitForProgress}" 2> log`;
    const stdout = execSync(script, { cwd: project.directory, env: { ...process.env, ...project.env } }).toString();
    assert.match(project.read("log"), /^Run 1 .*\n( {2}running for .*\n)+ {2}passed in /);
    assert.match(stdout, /^\s*Verdict: the tests pass with 12 fixes, but prove none\./);
    assert.equal(groupsIn(stdout)[2].length, 10);
    assert.match(stdout, /and 2 more/);
  });

  it("undoes what a journal of release 1b1c2f1 records", () => {
    const project = projectWith({ a: "load" }, "");
    const trial = moduleWith("load").replace("Promise.all(items.map(", "(mapLimit(items, 1, ");
    const [original, tried] = [moduleWith("load"), trial].map((text) => Buffer.from(text).toString("base64"));
    const files = { [project.path("a.js")]: { original, trials: [tried] } };
    const journal = {
      version: 1,
      pid: 1,
      treeId: "old",
      folder: project.directory,
      scratch: project.path("gone"),
      files,
    };
    project.write({ "a.js": trial, "state/headgate/verify-old.json": { ...journal, identity: "ended" } });
    assert.match(project.headgate([], { env: { XDG_STATE_HOME: project.path("state") } }).stderr, /Restored 1 file/);
    assert.ok(project.isUntouched());
  });

  describe("with a run that hangs", () => {
    const HANG = `import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
if (readFileSync("a.js", "utf8").includes("mapLimit")) {
  const { pid } = spawn("sleep", ["50"], { detached: true, stdio: "ignore" });
  writeFileSync("pids", JSON.stringify([process.pid, pid]));
  setTimeout(() => {}, 50_000);
}`;

    async function endedBy(signal) {
      const project = projectWith({ a: "load" }, HANG);
      const args = [project.path("node_modules/headgate/dist/cli.js"), "--fix", "--verify", "node check.js"];
      const env = { ...process.env, ...project.env };
      const child = spawn(process.execPath, args, { cwd: project.directory, env, stdio: "ignore" });
      await until(() => existsSync(project.path("pids")) && project.read("pids").endsWith("]"));
      child.kill(signal);
      await once(child, "exit");
      return { project, pids: JSON.parse(project.read("pids")) };
    }

    it("undoes its edits and ends its processes on an interrupt", async () => {
      const { project, pids } = await endedBy("SIGINT");
      assert.ok(project.isUntouched());
      await until(() => !pids.some(isRunning));
    });

    it("undoes them on the next run after a kill", async () => {
      const { project, pids } = await endedBy("SIGKILL");
      assert.ok(!project.isUntouched());
      assert.match(project.headgate([], { env: project.env }).stderr, /Restored 1 file/);
      assert.ok(project.isUntouched());
      await until(() => !pids.some(isRunning));
    });

    it("counts the time-out against the fix", () => {
      const project = projectWith({ a: "load" }, HANG);
      assert.deepEqual(groupsIn(project.verify().stdout), [["a.js"], [], []]);
      assert.match(project.read("a.js"), /the tests time out/);
    }).timeout(120_000);
  });
});
