import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { inlineHelperText } from "../../rewrite/shipped/inline-helper.js";
import { createBudget, streamLimit } from "../../runtime/index.js";
import { packedProject } from "../support/packed-project.js";
import { waitingFor } from "./behaviour/stalls.js";
import { captureProcessEvents, drain, flush, range, watch } from "./scheduling.js";

const HELPER = inlineHelperText({ name: "limiter", typed: false, jsdoc: false, size: "small" });

const PRELUDE = `import { createBudget, createLimiter, mapLimit, streamLimit } from "headgate";
const items = Array.from({ length: 200 }, (_, index) => index);
function stalling() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return (item) => (item === 199 ? open() : opened);
}
`;

describe("a process whose tasks wait for a later one", () => {
  let project;
  before(() => (project = packedProject()));

  function run(program) {
    project.write({ "main.js": PRELUDE + program });
    const { status, stdout, stderr } = project.run(process.execPath, ["--expose-gc", "main.js"]);
    const warnings = stderr.split("\n").filter((line) => line.includes("Warning:"));
    assert.ok(
      warnings.every((line) => line.includes("[HEADGATE_STALL] HeadgateWarning: ")),
      stderr,
    );
    return {
      status,
      stdout,
      lines: warnings.map((line) => [...line.matchAll(/main\.js:(\d+)/g)].map(([, n]) => n - 7)),
    };
  }

  it("finishes, with one warning for each place, though nothing else wakes its event loop", () => {
    const program = `for (const round of [1, 2]) await mapLimit(items, 1, stalling());
      await mapLimit(items, createBudget(16), stalling());
      await mapLimit(streamLimit(items, 1, Number), 16, stalling());
      for await (const result of streamLimit(items, 16, stalling()));
      console.log("listeners", process.listenerCount("beforeExit"));`;
    assert.deepEqual(run(program), { status: 0, stdout: "listeners 0\n", lines: [[1], [2], [3], [4]] });
  });

  it("has one listener for many copies of the runtime", () => {
    const program = `const calls = items.slice(0, 30).map(() => limiter().mapLimit(items, 16, stalling()));
      console.log(process.listenerCount("beforeExit"), (await Promise.all(calls)).length);\n${HELPER}`;
    assert.deepEqual(run(program), { status: 0, stdout: "1 30\n", lines: [[1]] });
  });

  it("stays within a limiter's cap", () => {
    const program = `const limit = createLimiter(16);
      mapLimit(items, limit, stalling());
      streamLimit(items, limit, stalling()).next();
      process.on("exit", () => console.log(limit.active));`;
    assert.deepEqual(run(program), { status: 0, stdout: "16\n", lines: [] });
  });

  it("is not warned where no item waits for a slot", () => {
    const program = `const never = () => new Promise(() => {});
      mapLimit([1, 2], 2, never);
      mapLimit({ [Symbol.asyncIterator]: () => ({ next: never }) }, 2, never);
      await streamLimit(items, 2, Number).next();
      await mapLimit(items, 100, () => new Promise((resolve) => setTimeout(resolve, 5)));`;
    assert.deepEqual(run(program), { status: 0, stdout: "", lines: [] });
  });

  it("finishes although the collector runs while it is stalled", () => {
    const program = `setTimeout(gc, 10), setTimeout(gc, 30), setTimeout(gc, 50);
      console.log((await mapLimit(items, 4, stalling())).length);`;
    assert.deepEqual(run(program), { status: 0, stdout: "200\n", lines: [[2]] });
  });

  const PEAK = `let [running, peak, started] = [0, 0, 0];
    const counted = (work) => async () => { started++; peak = Math.max(peak, ++running); await work(); running--; };
    const nap = () => new Promise((resolve) => setTimeout(resolve, 10).unref());
    process.on("exit", () => console.log(peak, started));`;

  it("keeps its limit while tasks wait on an unref'd timer, also inside another call", () => {
    const program = `${PEAK} mapLimit([1, 2, 3], 1, () => mapLimit(items, 4, counted(nap)));`;
    assert.deepEqual(run(program), { status: 0, stdout: "4 600\n", lines: [] });
  });

  it("keeps its limit while tasks wait on an unref'd worker", () => {
    const program = `${PEAK}
      const { Worker } = await import("node:worker_threads");
      const echo = 'import("node:worker_threads").then(({ parentPort: port }) => port.on("message", () => port.postMessage(0)))';
      const [worker, replies] = [new Worker(echo, { eval: true }), []];
      const ask = () => new Promise((resolve) => (replies.push(resolve), worker.postMessage(0)));
      worker.on("message", () => replies.shift()());
      await ask();
      worker.unref();
      mapLimit(items, 4, counted(ask));`;
    assert.deepEqual(run(program), { status: 0, stdout: "4 200\n", lines: [] });
  });

  it("is not kept alive by an endless stream whose tasks wait on an unref'd timer", () => {
    const { status, stdout, lines } = run(`${PEAK}
      const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) };
      (async () => { for await (const result of streamLimit(endless, 4, counted(nap))); })();`);
    assert.deepEqual([status, parseInt(stdout), lines], [0, 4, []]);
  });

  it("keeps its limit while tasks wait in a paused limiter", () => {
    const program = `${PEAK} const limit = createLimiter(2);
      mapLimit(items, 4, counted(() => limit(() => limit.pause())));`;
    assert.deepEqual(run(program), { status: 0, stdout: "4 5\n", lines: [] });
  });

  it("is still released beside a limiter that was paused before", () => {
    const program = `const limit = createLimiter(2); limit.pause(); limit(Number);
      console.log((await mapLimit(items, 4, stalling())).length);`;
    assert.deepEqual(run(program), { status: 0, stdout: "200\n", lines: [[2]] });
  });

  it("still exits if the tasks wait for ever, even with an endless stream", () => {
    const program = `mapLimit(items, 2, () => (globalThis.never ??= new Promise(() => {})));
      const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) };
      streamLimit(endless, 2, (item, index) => index || never).next();`;
    assert.deepEqual(run(program), { status: 0, stdout: "", lines: [[1], [3]] });
  });
});

describe("the stall net", () => {
  it("releases a stream whose budget another call has used up", () =>
    captureProcessEvents("warning", async () => {
      const budget = createBudget(4);
      const other = streamLimit(range(3), budget, waitingFor(-1).fn);
      other.next();
      await flush();
      const stream = streamLimit(range(9), budget, waitingFor(3).fn);
      const first = watch(stream.next());
      await drain();
      assert.deepEqual(first.value, { done: false, value: 0 });
      await Promise.all([stream.return(), other.return()]);
    }));

  const untouchable = { on: assert.fail, off: assert.fail, emitWarning: assert.fail };
  for (const [host, globals] of Object.entries({
    "a browser": {},
    "a bundler's stand-in for `process`": { process: { env: {}, ...untouchable } },
    workerd: { process: { pid: 1, ...untouchable }, WebSocketPair: class {} },
  })) {
    it(`does nothing in ${host}`, async () => {
      const { mapLimit } = runInNewContext(`${HELPER}\nlimiter()`, globals);
      assert.deepEqual([...(await mapLimit(range(9), 2, async (item) => item))], range(9));
    });
  }
});
