import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { bundleMapLimit } from "../../bench/bundle.js";
import * as runtime from "../../runtime/index.js";
import { describeMapLimit } from "./map-limit-behaviour.js";

describeMapLimit("the runtime", () => runtime);

describe("mapLimit", () => {
  it("takes more items than Promise.all can", async () => {
    const results = await runtime.mapLimit(new Array(2_100_000).fill(1), 16, (item, index) => item + index);
    assert.deepEqual([results.length, results[0], results.at(-1)], [2_100_000, 1, 2_100_000]);
  });

  it("adds at most 2.95 kB to a bundle, minified and gzipped, and nothing of a limiter or a budget", async () => {
    const bundle = await bundleMapLimit("./runtime/index.ts");
    const { length } = gzipSync(bundle);
    assert.ok(length <= 2950, `${length} bytes`);
    assert.doesNotMatch(Buffer.from(bundle).toString(), /EMFILE|retry-after|weight|perMs|Date\.now/i);
  });
});
