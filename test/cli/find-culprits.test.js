import assert from "node:assert/strict";
import fc from "fast-check";
import { Search } from "../../cli/verify/find-culprits.js";

const upTo = (length) => Array.from({ length }, (_, index) => index);

/** Tests that fail when all the calls of any one set are fixed. */
function testsWith(faultySets, failsByChance = () => false) {
  const trial = async (calls) => {
    trial.runs++;
    return (
      faultySets.some((set) => set.every((call) => calls.includes(call))) || failsByChance(trial.runs) || undefined
    );
  };
  trial.runs = 0;
  return trial;
}

describe("the search for calls at fault", () => {
  it("finds one among 181 in eleven runs", async () => {
    for (const culprit of [0, 77, 180]) {
      const trial = testsWith([[culprit]]);
      assert.deepEqual((await new Search().culpritsAmong(upTo(181), trial)).calls, [culprit]);
      assert.ok(trial.runs <= 11, `${trial.runs} runs`);
    }
  });

  it("finds exactly one set that fails only together", async () => {
    const sets = fc
      .uniqueArray(fc.nat(39), { minLength: 1, maxLength: 7 })
      .chain((calls) =>
        fc
          .integer({ min: 1, max: 3 })
          .map((size) => upTo(Math.ceil(calls.length / size)).map((at) => calls.slice(at * size, (at + 1) * size))),
      );
    const property = fc.asyncProperty(sets, async (faulty) => {
      const search = new Search();
      const { calls } = await search.culpritsAmong(upTo(40), testsWith(faulty));
      assert.ok(faulty.some((set) => set.toSorted((left, right) => left - right).join() === calls.join()));
      assert.equal(search.isFlaky, false);
    });
    await fc.assert(property, { seed: 12, numRuns: 200 });
  });

  it("blames no call for failures that come by chance", async () => {
    for (const period of [2, 3, 4, 5]) {
      for (const phase of upTo(period)) {
        const search = new Search();
        search.noteContradiction();
        const trial = testsWith([], (run) => run % period === phase);
        assert.equal(await search.culpritsAmong(upTo(20), trial), undefined);
      }
    }
  });

  it("gives up when the tests fail with no fix at all", async () => {
    const search = new Search();
    const trial = testsWith([[]]);
    assert.equal(await search.culpritsAmong(upTo(4), trial), undefined);
    await assert.rejects(search.culpritsAmong(upTo(4), trial), /no fix at all/);
  });
});
