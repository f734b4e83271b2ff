// The fixtures are what the package of 1b1c2f1 offered and wrote. See test/release-2/record.js.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createBudget, createLimiter } from "../../runtime/index.js";
import { missingOffers } from "../release-1/offers.js";
import { SOURCES } from "../release-2/sources.js";
import { withFakeClock } from "../runtime/fake-clock.js";
import { createGauge, flush, range, watch } from "../runtime/scheduling.js";
import { Project, packedProject } from "../support/packed-project.js";

const stored = (name) => JSON.parse(readFileSync(new URL(`../release-2/${name}.json`, import.meta.url), "utf8"));
const load = (project, name) => import(pathToFileURL(project.path(name)));

const ADDED = "export const more = (ids, load) => Promise.all(ids.map(async (id) => load(id)));\n";

describe("the promises of release 2", function () {
  this.timeout(300_000);

  it("offers every entry, export, type, option, setting, command and flag that it had", () => {
    assert.deepEqual(missingOffers(packedProject(), stored("offers")), []);
  });

  for (const [way, files] of Object.entries(stored("written"))) {
    it(`obeys its config and comments, and fixes a new call beside code that it fixed with ${way}`, async () => {
      const project = packedProject({ files });
      const check = project.headgate(["--format", "json"]);
      assert.deepEqual([check.status, JSON.parse(check.stdout).flatMap(({ messages }) => messages)], [0, []]);

      project.write({ "flat.js": files["flat.js"] + ADDED });
      assert.equal(project.headgate(["--fix"]).status, 0);
      for (const name of Object.keys(SOURCES).filter((each) => each !== "flat.js")) {
        assert.equal(project.read(name), files[name]);
      }
      const { loadAll, more } = await load(project, "flat.js");
      const { visit } = await load(project, "tree.js");
      const visitAll = async (items, work) => (await visit({ children: [{ children: items }] }, work)).flat();
      for (const run of [loadAll, more, visitAll]) {
        const gauge = createGauge();
        const results = await run(range(30), (item) => gauge.during(flush).then(() => item));
        assert.deepEqual([results, gauge.peak], [range(30), 5]);
      }
    });
  }

  it("lets its vendored copy share today's limits, retry and give up", async () => {
    const old = await load(new Project({ "a.mjs": stored("written")["a vendored copy"]["limiter.js"] }), "a.mjs");
    for (const limit of [createLimiter(3), createBudget(3)]) {
      const gauge = createGauge();
      await old.mapLimit(range(9), limit, () => gauge.during(flush));
      assert.equal(gauge.peak, 3);
    }
    await withFakeClock(async (clock) => {
      const request = (item) => (item || clock.now < 100 ? { status: 503, headers: {} } : { status: 200 });
      const result = watch(old.mapLimit(range(1000), createLimiter({ concurrency: 4, backoff: true }), request));
      await clock.advance(300_000);
      assert.deepEqual(
        result.value.map(({ status }) => status),
        [200, ...Array(999).fill(503)],
      );
    });
  });

  it("undoes the trial of a --verify that was killed", () => {
    const { name, journal, onTrial } = stored("journal");
    const [project, state] = [packedProject({ files: { "flat.js": onTrial } }), new Project()];
    const inJson = (file) => JSON.stringify(file).slice(1, -1);
    const placed = journal
      .replace("PROJECT/flat.js", inJson(project.path("flat.js")))
      .replace("PROJECT", inJson(project.directory))
      .replace("SCRATCH", inJson(new Project().directory));
    state.write({ [`headgate/${name}`]: placed });
    project.headgate([], { env: { XDG_STATE_HOME: state.directory } });
    assert.notEqual(onTrial, SOURCES["flat.js"]);
    assert.deepEqual([project.read("flat.js"), readdirSync(state.path("headgate"))], [SOURCES["flat.js"], []]);
  });
});
