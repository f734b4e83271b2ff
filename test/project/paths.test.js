import assert from "node:assert/strict";
import { isWithin, pathKey, relativeSpecifier } from "../../project/paths.js";

function on(platform, work) {
  const real = Object.getOwnPropertyDescriptor(process, "platform");
  Object.defineProperty(process, "platform", { value: platform });
  try {
    return work();
  } finally {
    Object.defineProperty(process, "platform", real);
  }
}

describe("comparing paths", () => {
  const answers = () => [
    isWithin("/Work/App", "/work/app/a.js"),
    relativeSpecifier("/Work/App/src", "/work/app/Lib/a.js"),
  ];

  it("disregards case on macOS, and keeps the target's spelling", () => {
    assert.deepEqual(on("darwin", answers), [true, "../Lib/a.js"]);
    assert.equal(pathKey("/Café", "darwin"), pathKey("/cafe\u0301", "darwin"));
  });

  it("disregards case and the kind of slash on Windows", () => {
    assert.equal(pathKey("C:\\Work\\App", "win32"), pathKey("c:/work/app", "win32"));
  });

  it("minds case on Linux", () => {
    assert.deepEqual(on("linux", answers), [false, "../../../work/app/Lib/a.js"]);
    assert.equal(isWithin("/work/app", "/work/app2/a.js"), false);
  });
});
