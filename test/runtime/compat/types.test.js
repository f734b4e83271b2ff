import assert from "node:assert/strict";
import { typeCheck } from "../type-check.js";

// Each program is written against an original's own types. It must compile with only the import changed.
const PROGRAMS = [
  [
    "promise-limit",
    "promise-limit",
    `
    import promiseLimit from "PACKAGE";
    const limit = promiseLimit<string>(2);
    const one: string = await limit(async () => "a");
    const lengths: number[] = await limit.map(["a"] as readonly string[], async (name) => name.length);
    const waiting: number = limit.queue;
    const cast = (await promiseLimit()(async () => 1)) as number;
    const named: ReturnType<typeof promiseLimit<number>> = promiseLimit<number>(1);
    await named(() => new Promise((resolve) => resolve(1)));`,
  ],
  [
    "queue6",
    "queue",
    `
    import queue, { type Options, type QueueWorker, type QueueWorkerCallback } from "PACKAGE";
    const options: Options = { concurrency: 2, results: [] };
    const q: queue = queue(options);
    const job: QueueWorker = (done) => done?.(undefined, {});
    job.timeout = 5;
    job();
    q.push(job, (done?: QueueWorkerCallback) => done!(), async () => 1);
    q.on("timeout", (next, late) => next(late)).once("end", (error?: Error) => error).removeAllListeners();
    q.splice(0, 1, job).slice(0).reverse().start((error) => error?.message);
    new queue().start();`,
  ],
  [
    "queue",
    "queue",
    `
    import Queue, { QueueEvent, type QueueWorker } from "PACKAGE";
    class Special extends Queue { stop() { super.stop(); } }
    const q: Queue = new Special({ autostart: true });
    const job: QueueWorker = async () => 1;
    q.push(job, (done) => done?.());
    q.addEventListener("success", (event) => void event.detail.result[0]);
    q.addEventListener("timeout", (event) => { event.detail.next(); event.preventDefault(); }, { once: true });
    const onEnd = (event: QueueEvent<"end", { error?: Error }>) => void event.detail.error;
    q.addEventListener("end", onEnd);
    q.removeEventListener("end", onEnd);
    q.dispatchEvent(new QueueEvent("end", {}));
    q.start((error, results) => results?.length);
    const { results } = await q.start();`,
  ],
];

// The originals of the first two ship no types, and that of the third refuses this.
const OURS_ONLY = [
  [
    "directly",
    `
    import directly from "PACKAGE";
    const lengths: number[] = await directly(2, ["a"].map((name) => async () => name.length));
    const queue = new directly.Queue([async () => 1]);
    new directly(2, queue).terminate();`,
  ],
  [
    "async-limiter",
    `
    import Limiter from "PACKAGE";
    const limiter: Limiter = Limiter({ concurrency: 2 });
    new Limiter().push((done) => done(), async () => limiter.length);`,
  ],
  [
    "queue",
    `
    import Queue from "PACKAGE";
    new Queue().push((done) => done(null, 1, 2));`,
  ],
];

const OPTIONS = { lib: ["es2022", "dom"], types: ["node"] };

function errorsWith(specifier, program) {
  const { file, errorsIn } = typeCheck(program.replace("PACKAGE", specifier), OPTIONS);
  return errorsIn(file);
}

describe("the stand-ins' types", () => {
  for (const [original, name, program] of PROGRAMS) {
    it(`accept code written for ${original}`, () => {
      assert.deepEqual(errorsWith(original, program), [], "the original must accept it");
      assert.deepEqual(errorsWith(`../../runtime/compat/${name}.js`, program), []);
    });
  }
  for (const [name, program] of OURS_ONLY) {
    it(`describe ${name}`, () => assert.deepEqual(errorsWith(`../../runtime/compat/${name}.js`, program), []));
  }
});
