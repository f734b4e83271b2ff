import assert from "node:assert/strict";
import fc from "fast-check";
import { applyEdits, minimalEdits } from "../../engine/minimal-edits.js";

describe("minimal edits", () => {
  it("turn any text into any other, and never split a CRLF or a surrogate pair", () => {
    const pieces = fc.array(fc.constantFrom("a", "b", "\n", "\r\n", "😀", "😁", "🈀"), { maxLength: 20 });
    const property = fc.property(pieces, pieces, (from, to) => {
      const edits = minimalEdits(from.join(""), to.join(""));
      assert.equal(applyEdits(from.join(""), edits), to.join(""));
      const positions = [0, ...from.map((_, index) => from.slice(0, index + 1).join("").length)];
      for (const { start, end } of edits) assert.ok(positions.includes(start) && positions.includes(end));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it("leave what lies between two changes alone", () => {
    assert.deepEqual(minimalEdits("keep\nx = old(1);\n", "import;\nkeep\nx = new(1);\n"), [
      { start: 0, end: 0, text: "import;\n" },
      { start: 9, end: 12, text: "new" },
    ]);
  });

  it("become one edit where thousands of lines change", () => {
    const lines = (word) => Array.from({ length: 2000 }, (_, index) => `${word} ${index}\nsame\n`).join("");
    const edits = minimalEdits(lines("old"), lines("new"));
    assert.equal(edits.length, 1);
    assert.equal(applyEdits(lines("old"), edits), lines("new"));
  });
});
