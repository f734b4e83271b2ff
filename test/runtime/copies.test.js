import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import * as runtime from "../../runtime/index.js";
import { createGauge, flush, range } from "./scheduling.js";

/** A separate copy of a module, in a realm that has nothing but the language's own globals. */
async function loadInBareRealm(file) {
  const entryPoints = [fileURLToPath(new URL(`../../runtime/${file}`, import.meta.url))];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false, globalName: "copy" });
  return runInNewContext(`${outputFiles[0].text}; copy`);
}

describe("a second copy of the runtime", () => {
  for (const create of ["createLimiter", "createBudget"]) {
    it(`respects a limit from the first one's ${create}`, async () => {
      const copy = await loadInBareRealm("index.ts");
      const [limit, gauge] = [runtime[create](3), createGauge()];
      await copy.mapLimit(range(9), limit, () => gauge.during(flush));
      for await (const peak of copy.streamLimit(range(9), limit, () => gauge.during(flush).then(() => gauge.peak))) {
        assert.equal(peak, 3);
      }
      assert.equal(gauge.peak, 3);
    });
  }

  it("runs the job queues in a host without `process` or `EventTarget`", async () => {
    for (const [file, finish] of [
      ["compat/queue.ts", "start"],
      ["compat/async-limiter.ts", "onDone"],
    ]) {
      const queue = (await loadInBareRealm(file)).default();
      let ran = false;
      queue.push((done) => done(void (ran = true)));
      await new Promise((resolve) => queue[finish](resolve));
      assert.ok(ran);
    }
  });
});
