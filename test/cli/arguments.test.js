import assert from "node:assert/strict";
import { parseCommand } from "../../cli/arguments.js";
import { UserError } from "../../cli/outcome.js";

describe("the bin's arguments", () => {
  it("default to checking the current folder", () => {
    assert.deepEqual(parseCommand([]), { kind: "check", paths: ["."], fix: false, ruleOptions: {} });
  });

  it("take options anywhere, and a path that looks like one after --", () => {
    assert.deepEqual(parseCommand(["src", "--concurrency=4", "--fix", "--runtime", "inline", "--", "--odd"]), {
      kind: "check",
      paths: ["src", "--odd"],
      fix: true,
      ruleOptions: { concurrency: 4, runtime: "inline" },
    });
  });

  it("take vendor as a command only in first place", () => {
    assert.deepEqual(parseCommand(["vendor", "a.ts"]), { kind: "vendor", file: "a.ts" });
    assert.deepEqual(parseCommand(["src", "vendor"]).paths, ["src", "vendor"]);
  });

  const mistakes = [
    ...["0", "-1", "1.5", "many", "1e3", "99999999999999999999"].map((n) => [["--concurrency", n], `not "${n}"`]),
    [["--concurrency"], "--concurrency needs a value"],
    [["--runtime", "--fix"], "--runtime needs a value"],
    [["--fix=false"], "--fix takes no value"],
    [["--fixx"], "no option --fixx"],
    [["--constructor"], "no option --constructor"],
    [["vendor"], "takes one file"],
    [["vendor", "a.js", "--fix"], "takes one file"],
  ];
  for (const [args, words] of mistakes) {
    it(`refuse ${args.join(" ")}`, () => {
      assert.throws(
        () => parseCommand(args),
        (error) => error instanceof UserError && error.message.includes(words),
      );
    });
  }
});
