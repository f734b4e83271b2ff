import assert from "node:assert/strict";
import { parseOnce } from "../../project/kept-trees.js";

const comment = (length) => `/*${" ".repeat(length)}*/`;

describe("the kept trees", () => {
  it("serve a file again until its text changes", () => {
    const { code } = parseOnce("one();", "/kept/a.js");
    assert.equal(parseOnce("one();", "/kept/a.js").code, code);
    assert.notEqual(parseOnce("one();", "/kept/a.ts").code, code);
    assert.equal(parseOnce("two();", "/kept/a.js").code.text, "two();");
  });

  it("make room by dropping the one that was unused for longest", () => {
    const [unused, used] = ["unused", "used"].map((name) => parseOnce("one();", `/kept/${name}.js`));
    for (let index = 0; index < 40; index++) {
      parseOnce(comment(100_000), `/kept/${index}.js`);
      assert.equal(parseOnce("one();", "/kept/used.js"), used);
    }
    assert.notEqual(parseOnce("one();", "/kept/unused.js"), unused);
  });

  it("leave out a file that is too large to be read as a callee", () => {
    const text = comment(1_000_000);
    assert.notEqual(parseOnce(text, "/kept/bundle.js"), parseOnce(text, "/kept/bundle.js"));
  });
});
