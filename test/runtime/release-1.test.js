// The fixtures are what the first release's command wrote: a recursion fixed two ways, and a vendored copy.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inlineHelperSize } from "../../rewrite/shipped/inline-helper.js";
import { isVendoredFile } from "../../rewrite/shipped/vendored-file.js";
import * as current from "../../runtime/index.js";
import { Project } from "../support/packed-project.js";
import { describeBudget } from "./behaviour/budget.js";
import { waitingFor } from "./behaviour/stalls.js";
import { withFakeClock } from "./fake-clock.js";
import { captureProcessEvents, createGauge, drain, flush, range, watch } from "./scheduling.js";

const fixture = (name) => readFileSync(new URL(`../release-1/runtime/${name}.js.txt`, import.meta.url), "utf8");
const load = (text) => import(pathToFileURL(new Project({ "a.mjs": text }).path("a.mjs")));

describe("code that release 1 fixed with a shared budget", () => {
  const folder = (length, create = () => ({})) => ({ children: range(length).map(create) });
  let visit;
  before(async () => {
    const runtime = new URL("../../runtime/index.ts", import.meta.url);
    ({ visit } = await load(fixture("fixed").replace('"headgate"', JSON.stringify(runtime))));
  });

  it("keeps its bound and its results", async () => {
    const gauge = createGauge();
    const results = await visit(
      folder(20, () => folder(20)),
      () => gauge.during(flush),
    );
    assert.deepEqual([results.flat().length, gauge.peak], [400, 16]);
  });

  it("serves a small request beside a large one in three rounds", () =>
    withFakeClock(async (clock) => {
      visit(folder(600), () => clock.sleep(100));
      await clock.advance(1);
      const small = watch(visit(folder(16), () => clock.sleep(100)));
      await clock.advance(300);
      assert.equal(small.status, "fulfilled");
      await clock.advance();
    }));
});

for (const [name, text] of Object.entries({
  "vendored copy": fixture("vendored"),
  "inline helper": `${fixture("inline")}\nexport { createBudget, mapLimit };`,
})) {
  describe(`release 1's ${name}`, () => {
    let old;
    before(async () => (old = await load(text)));

    it("is recognised", () =>
      assert.ok(name === "inline helper" ? inlineHelperSize(text) === "full" : isVendoredFile(text)));

    it("shares a limit with the current runtime, whichever made it", async () => {
      const limiter = current.createLimiter({ concurrency: 3, backoff: true });
      for (const [limit, peak] of [
        [limiter, 3],
        [current.createBudget(3), 4],
        [old.createBudget(3), 4],
      ]) {
        const gauge = createGauge();
        const work = (item) => gauge.during(flush).then(() => item);
        const results = await Promise.all([old, current].map(({ mapLimit }) => mapLimit(range(9), limit, work)));
        assert.deepEqual([results, gauge.peak], [[range(9), range(9)], peak]);
      }
    });

    it("obeys a current limiter's rate", () =>
      withFakeClock(async (clock) => {
        const limit = current.createLimiter({ concurrency: 9, rate: { count: 2, perMs: 100 } });
        const result = watch(old.mapLimit(range(5), limit, () => clock.now));
        await clock.advance();
        assert.deepEqual(result.value, [0, 0, 100, 100, 200]);
      }));

    it("makes budgets under which the current runtime releases a stall", () =>
      captureProcessEvents("warning", async () => {
        const result = watch(current.mapLimit(range(4), old.createBudget(2), waitingFor(3).fn));
        await drain();
        assert.deepEqual(result.value, range(4));
      }));

    if (name === "vendored copy") {
      describeBudget({ createBudget: current.createBudget, mapLimit: (...args) => old.mapLimit(...args) });
    }
  });
}
