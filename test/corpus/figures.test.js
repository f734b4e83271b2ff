import assert from "node:assert/strict";
import { describeFigure, figuresOfLabels, figuresOfLimitedCalls } from "../../scripts/corpus/apps/figures.js";

describe("the figures of the application corpus", () => {
  const reports = [
    { id: "a", risk: "high", resource: "query" },
    { id: "b", risk: "high", resource: "file" },
    { id: "c", risk: "high", resource: "file" },
    { id: "unlabelled", risk: "high", resource: "file" },
    { id: "d", risk: "medium" },
    { id: "e", risk: "low" },
  ];

  it("count each risk's wanted calls, and those that are silent", () => {
    const wanted = { a: true, b: true, c: false, d: true, e: false, silent: true, alsoSilent: true };
    const labels = Object.fromEntries(Object.entries(wanted).map(([id, wanted]) => [id, { wanted }]));
    assert.deepEqual(figuresOfLabels(reports, labels).map(describeFigure), [
      "Reports of high risk that are wanted: 2 of 3 (67%, target 67%: met)",
      "Wanted calls that are of high risk: 2 of 5 (40%, target 50%: missed)",
      "Reports of medium risk that are wanted: 1 of 1 (100%)",
      "Wanted calls that are of medium risk: 1 of 5 (20%)",
      "Reports of low risk that are wanted: 0 of 1 (0%)",
      "Wanted calls that are of low risk: 0 of 5 (0%)",
      "Wanted calls that are silent at any risk: 2 of 5 (40%)",
      "Reports with no label: 1 of 6 (17%)",
      "Reports by default that name a resource: 4 of 5 (80%, target 75%: met)",
    ]);
  });

  it("take a maintainers' call of low risk as not reported", () => {
    assert.deepEqual(figuresOfLimitedCalls([...reports, { id: "silent" }]).map(describeFigure), [
      "Reported by default: 5 of 7 (71%, target 90%: missed)",
      "Of high risk: 4 of 7 (57%, target 50%: met)",
    ]);
  });
});
