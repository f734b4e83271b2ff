import assert from "node:assert/strict";
import { limitFor } from "../../project/concurrency.js";
import { DEFAULT_OPTIONS, withOptions } from "../../project/options.js";

describe("the number for a task", () => {
  it("is the one number, where one is given", () => assert.equal(limitFor(["query"], 20), 20));

  it("is the smallest of its resources' numbers, and keys that are left out keep their defaults", () => {
    assert.equal(limitFor(["request", "query"], {}), 4);
    assert.equal(limitFor(["request", "query"], { query: 30 }), 16);
    assert.equal(limitFor(["file"], { default: 2 }), 16);
    assert.equal(limitFor([], { default: 2 }), 2);
  });
});

describe("strict and minRisk", () => {
  const layers = [
    [[{ strict: true }], "low"],
    [[{ strict: true, minRisk: "high" }], "high"],
    [[{ strict: true }, { minRisk: "high" }], "high"],
    [[{ minRisk: "high" }, { strict: true }], "low"],
    [[{ minRisk: "high" }, { strict: false }], "high"],
    [[{ minRisk: "low" }, { strict: false }], "medium"],
    [[{ minRisk: "low" }, { minRisk: undefined }], "low"],
  ];
  for (const [given, expected] of layers) {
    it(`${JSON.stringify(given)} means ${expected}`, () => {
      const { minRisk, strict } = given.reduce(withOptions, DEFAULT_OPTIONS);
      assert.deepEqual({ minRisk, strict }, { minRisk: expected, strict: expected === "low" });
    });
  }
});
