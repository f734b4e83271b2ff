import assert from "node:assert/strict";
import { drawSample, figuresOf, withLabels } from "../../scripts/corpus/apps/sample.js";

describe("the sample of the application corpus", () => {
  const sites = Array.from({ length: 400 }, (_, line) => ({ id: `app/file.js:${line}:1` }));

  it("is the same 150 sites, in whatever order they are found", () => {
    assert.equal(drawSample(sites).length, 150);
    assert.deepEqual(drawSample(sites.toReversed()).reverse(), drawSample(sites));
    assert.notDeepEqual(drawSample(sites), sites.slice(0, 150));
  });

  it("is not scored while a label is missing or blank", () => {
    const sample = [{ id: "a", outcome: "fixed" }];
    assert.throws(() => withLabels(sample, {}), /The first is a/);
    assert.throws(() => withLabels(sample, { a: { wanted: null, safe: null, why: "" } }), /The first is a/);
  });

  it("gives each figure out of the sites that it is about", () => {
    const judged = [
      { outcome: "fixed", wanted: true, safe: true },
      { outcome: "fixed", wanted: false, safe: false },
      { outcome: "held back", wanted: true, safe: false },
      { outcome: "silent", wanted: true, safe: true },
      { outcome: "silent", wanted: true, safe: true },
      { outcome: "silent", wanted: false, safe: false },
    ];
    const figures = Object.entries(figuresOf(judged)).map(
      ([name, [some, all]]) => `${name}: ${some.length}/${all.length}`,
    );
    assert.deepEqual(figures, [
      "Reports that are wanted: 2/3",
      "Wanted sites that are silent: 2/4",
      "Fixes that are unsafe: 1/2",
      "Wanted reports that are fixed: 1/2",
      "Sites that are wanted: 4/6",
    ]);
  });
});
