import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { Project, packedProject } from "../support/packed-project.js";
import { PROBE } from "../support/traced.js";

const WIDE = `Array.from({ length: 200 }, () => new Promise((resolve) => setTimeout(resolve, 5)))`;

function probed(project, args, folder = "traces") {
  return project.run(process.execPath, ["--require", PROBE, ...args], { env: { HEADGATE_TRACE_DIR: folder } });
}

const textsIn = (project) => readdirSync(project.path("traces")).map((name) => project.read(`traces/${name}`));

function placesIn(project) {
  const records = textsIn(project).flatMap((text) => text.trim().split("\n"));
  return records.map((line) => JSON.parse(line)).filter(({ at }) => at);
}

const longestIn = (project) =>
  placesIn(project)
    .map(({ longest }) => longest)
    .sort((left, right) => left - right);

describe("the trace's probe", () => {
  describe("leaves as they are", () => {
    const PROGRAMS = {
      "results, and the order of microtasks": `
        const order = [];
        const list = Array.from({ length: 200 }, async (_, index) => index);
        const done = [Promise.all(list), Promise.allSettled(new Set(list)), Promise.all(list.values())];
        done.forEach((each, index) => each.then((values) => order.push(index, values.at(-1))));
        for (let tick = 0; tick < 6; tick++) order.push(await \`tick \${tick}\`);
        console.log(order);`,
      "an error's async stack, and the exit code": `
        // Not a timer: which of Node's frames lie below one depends on what else is due.
        const read = (await import("node:fs/promises")).readFile("main.mjs");
        async function task(index) { await read; if (index === 7) throw new Error("seven"); }
        async function outer() { await Promise.all(Array.from({ length: 200 }, (_, index) => task(index))); }
        await outer();`,
      "an unhandled rejection": `
        process.on("unhandledRejection", (reason, promise) => console.log(reason, promise === all));
        const all = Promise.all([...${WIDE}, Promise.reject("no")]);`,
      "subclasses of Promise": `
        let made = 0, chained = 0;
        class Own extends Promise {
          constructor(executor) { super(executor); made++; }
          then(...handlers) { chained++; return super.then(...handlers); }
        }
        const all = Own.all(${WIDE});
        await all;
        console.log(all instanceof Own, made, chained);`,
      "the errors for what is no list, and for a wrong receiver": `
        for (const value of [undefined, 5, {}]) await Promise.all(value).catch((error) => console.log(String(error)));
        try { (0, Promise.all)([]); } catch (error) { console.log(String(error)); }`,
      "the closing of an iterator": `
        function* values() { try { yield 1; yield 2; } finally { console.log("closed"); } }
        class Refusing extends Promise { static resolve() { throw "refused"; } }
        await Refusing.all(values()).catch(console.log);`,
      "the functions' own properties, and the hooks of Error": `
        Error.stackTraceLimit = 0;
        Error.prepareStackTrace = () => console.log("called");
        await Promise.all(${WIDE});
        const { value, ...flags } = Object.getOwnPropertyDescriptor(Promise, "allSettled");
        console.log(value.name, value.length, /native code/.test(value), flags, Error.stackTraceLimit);`,
      "the end of a program whose call never settles": `
        Promise.all(Array.from({ length: 200 }, () => new Promise(() => {})));
        process.exitCode = 7;`,
    };
    for (const [name, program] of Object.entries(PROGRAMS)) {
      it(name, () => {
        const project = new Project({ "main.mjs": program });
        const plain = project.run(process.execPath, ["main.mjs"]);
        assert.ok(plain.stdout || plain.status !== 0);
        assert.deepEqual(probed(project, ["main.mjs"]), plain);
        assert.equal(textsIn(project).length, 1);
      });
    }
  });

  it("lets the results of a call be collected", () => {
    const project = new Project({
      "main.mjs": `const pause = () => new Promise((resolve) => setTimeout(resolve, 0));
        const results = new WeakRef(await Promise.all(${WIDE}));
        await pause();
        await pause();
        gc();
        console.log(results.deref());`,
    });
    assert.equal(probed(project, ["--expose-gc", "main.mjs"]).stdout, "undefined\n");
  });

  it("writes one line for a place, however many calls widen it, and no value", () => {
    const project = new Project({
      "main.mjs": `for (let length = 101; length <= 1100; length++) await Promise.all(Array(length).fill("secret"));`,
    });
    probed(project, ["main.mjs"]);
    assert.deepEqual(
      placesIn(project).map(({ calls, longest }) => [calls, longest]),
      [[1000, 1100]],
    );
    assert.doesNotMatch(textsIn(project)[0], /secret/);
  });

  it("counts every call of a busy place, and still sees a rare one", () => {
    const project = new Project({
      "main.mjs": `for (let round = 0; round < 20_000; round++) await Promise.all(Array(200).fill());
        await Promise.all(Array(150).fill());`,
    });
    probed(project, ["main.mjs"]);
    assert.deepEqual(
      placesIn(project).map(({ calls, longest }) => [calls, longest]),
      [
        [20_000, 200],
        [1, 150],
      ],
    );
  });

  it("counts sets and iterators", () => {
    const project = new Project({
      "main.mjs": `const numbers = (length) => Array.from({ length }, (_, index) => index);
        await Promise.all(new Set(numbers(110)));
        await Promise.allSettled(new Map(numbers(120).entries()).values());
        await Promise.all((function* () { yield* numbers(130); })());`,
    });
    probed(project, ["main.mjs"]);
    assert.deepEqual(longestIn(project), [110, 120, 130]);
  });

  it("counts the reads and writes of small files until they end, and warns of no deprecation", () => {
    const project = new Project({
      "main.mjs": `import fs from "node:fs";
        import { promisify } from "node:util";
        await Promise.all(Array.from({ length: 40 }, (_, index) => fs.promises.writeFile(\`\${index}.txt\`, "a")));
        await Promise.all(Array.from({ length: 30 }, () => promisify(fs.readFile)("0.txt")));
        await Promise.all(Array.from({ length: 20 }, () => fs.promises.readFile("0.txt")));
        console.log(process.noDeprecation);`,
    });
    const { stdout, stderr } = probed(project, ["--pending-deprecation", "main.mjs"]);
    assert.deepEqual([stdout, stderr], ["undefined\n", ""]);
    // The loader may still be closing a file.
    const counts = placesIn(project).map(({ peak }) => peak.files - (peak.files % 10));
    assert.deepEqual(counts, [40, 30, 20]);
  });

  it("counts processes and sockets, but not those that a server accepted", () => {
    const project = new Project({
      "main.mjs": `import { spawn } from "node:child_process";
        import { once } from "node:events";
        import { connect, createServer } from "node:net";
        await Promise.all(Array.from({ length: 20 }, () => once(spawn("true"), "close")));
        const server = createServer((socket) => setTimeout(() => socket.end(), 100)).listen(0, "127.0.0.1");
        await once(server, "listening");
        await Promise.all(Array.from({ length: 30 }, () => once(connect(server.address().port, "127.0.0.1").resume(), "close")));
        server.close();`,
    });
    probed(project, ["main.mjs"]);
    const [processes, sockets] = placesIn(project);
    assert.deepEqual([processes.peak.processes, sockets.peak.sockets], [20, 30]);
  });

  it("follows workers, and children in other folders, from `--import headgate/trace`", () => {
    const project = packedProject({
      files: {
        "main.js": `import { execFileSync } from "node:child_process";
          import { Worker } from "node:worker_threads";
          await Promise.all(Array(110).fill());
          new Worker("./worker.js");
          execFileSync(process.execPath, ["child.js"], { cwd: "other place" });`,
        "worker.js": "await Promise.all(Array(120).fill());",
        "other place/child.js": "await Promise.all(Array(130).fill());",
      },
    });
    project.output(process.execPath, ["--import", "headgate/trace", "main.js"], {
      env: { HEADGATE_TRACE_DIR: "traces" },
    });
    assert.deepEqual(longestIn(project), [110, 120, 130]);
  });

  it("sees the Promise of a vm context", () => {
    const project = new Project({
      "main.mjs": `import { createContext, runInContext } from "node:vm";
        runInContext("Promise.all(Array(110).fill())", createContext(), { filename: "/sandboxed.js" });`,
    });
    probed(project, ["main.mjs"]);
    assert.equal(placesIn(project)[0].at.file, "/sandboxed.js");
  });

  it("warns once, for all processes, of a folder that cannot be written", () => {
    const project = new Project({
      taken: "a file",
      "main.cjs": `Promise.all(${WIDE}).then(({ length }) => console.log(length));
        if (!process.send) require("node:child_process").fork(__filename);`,
    });
    const { status, stdout, stderr } = probed(project, ["main.cjs"], "taken/traces");
    assert.deepEqual([status, stdout], [0, "200\n200\n"]);
    assert.match(stderr, /^headgate\/trace: .*ENOTDIR.*\n$/);
  });

  it("makes a folder at any depth, and goes on where the file system allows none", function () {
    const project = new Project({ "main.mjs": "console.log('ran');" });
    probed(project, ["main.mjs"], "a/b/c");
    assert.equal(readdirSync(project.path("a/b/c")).length, 1);
    if (process.platform !== "linux") return;
    const options = { env: { HEADGATE_TRACE_DIR: "/proc/headgate/traces" }, timeout: 30_000 };
    const { stdout, stderr } = project.run(process.execPath, ["--require", PROBE, "main.mjs"], options);
    assert.equal(stdout, "ran\n");
    assert.match(stderr, /^headgate\/trace: .*mkdir.*\n$/);
  });

  it("warns once of a fault of its own, and the program goes on", () => {
    const project = new Project({
      "main.mjs": `process.getActiveResourcesInfo = () => { throw new Error("broken"); };
        for (const round of [1, 2]) console.log((await Promise.all(${WIDE})).length);`,
    });
    const { status, stdout, stderr } = probed(project, ["main.mjs"]);
    assert.deepEqual([status, stdout], [0, "200\n200\n"]);
    assert.match(stderr, /^headgate\/trace: .*broken\n$/);
  });

  it("says so where no folder is set", () => {
    assert.match(probed(new Project(), ["--eval", "1"], "").stderr, /^headgate\/trace: .*HEADGATE_TRACE_DIR.*\n$/);
  });

  it("loads only Node's own modules", () => {
    const loaded = Array.from(readFileSync(PROBE, "utf8").matchAll(/\brequire\("(.*?)"\)/g), ([, name]) => name);
    assert.deepEqual([...new Set(loaded.map((name) => name.split(":")[0]))], ["node"]);
  });
});
