import assert from "node:assert/strict";
import { parseCommand } from "../../cli/arguments.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { UserError } from "../../project/user-error.js";

describe("the bin's arguments", () => {
  const plain = {
    kind: "check",
    paths: ["."],
    mode: "report",
    baseline: "apply",
    format: "stylish",
    since: undefined,
    verify: undefined,
    trace: undefined,
  };

  it("default to checking the current folder, and leave the rule's options to headgate.json", () => {
    assert.deepEqual(parseCommand([]), { ...plain, ruleOptions: {} });
  });

  it("take options anywhere, and a path that looks like one after --", () => {
    assert.deepEqual(parseCommand(["src", "--concurrency=4", "--fix", "--runtime", "inline", "--", "--odd"]), {
      ...plain,
      paths: ["src", "--odd"],
      mode: "fix",
      ruleOptions: { concurrency: 4, runtime: "inline" },
    });
  });

  it("have a flag for each of the rule's options", () => {
    const flags =
      "--concurrency 2 --min-risk high --max-items 0 --runtime inline --limiters a,b --limiters c --strict --on-error stop";
    const { ruleOptions } = parseCommand(flags.split(" "));
    assert.deepEqual(Object.keys(ruleOptions), Object.keys(DEFAULT_OPTIONS));
    assert.deepEqual(Object.values(ruleOptions), [2, "high", 0, "inline", ["a", "b", "c"], true, "stop"]);
    assert.deepEqual(parseCommand(["--strict", "--no-strict"]).ruleOptions, { strict: false });
  });

  it("take a number for each resource", () => {
    const { ruleOptions } = parseCommand(["--concurrency", "query=2, file=32"]);
    assert.deepEqual(ruleOptions, { concurrency: { query: 2, file: 32 } });
  });

  it("write nothing under --diff, even with --fix", () => {
    assert.equal(parseCommand(["--diff", "--fix"]).mode, "diff");
  });

  it("keep a command to verify with as it was typed", () => {
    assert.equal(parseCommand(["--fix", "--verify", `npm test -- --grep "a b"`]).verify, `npm test -- --grep "a b"`);
  });

  it("take a command to trace, or the folders of earlier traces", () => {
    assert.deepEqual(parseCommand(["--trace", "npm run build", "--fix"]).trace, {
      kind: "run",
      command: "npm run build",
    });
    assert.deepEqual(parseCommand(["--trace-from", "a", "src", "--trace-from=b"]).trace, {
      kind: "read",
      folders: ["a", "b"],
    });
  });

  it("take vendor as a command only in first place", () => {
    assert.deepEqual(parseCommand(["vendor", "a.ts"]), { kind: "vendor", file: "a.ts" });
    assert.deepEqual(parseCommand(["src", "vendor"]).paths, ["src", "vendor"]);
  });

  const mistakes = [
    ...["0", "-1", "1.5", "many", "1e3", "99999999999999999999", "query=0", "disk=2"].map((n) => [
      ["--concurrency", n],
      `not "${n}"`,
    ]),
    [["--concurrency"], "--concurrency needs a value"],
    [["--runtime", "--fix"], "--runtime needs a value"],
    [["--fix=false"], "--fix takes no value"],
    [["--max-items", "-1"], "0 or more"],
    [["--on-error", "halt"], '"continue", "stop", "drain", not "halt"'],
    [["--limiters", "a,,b"], "none of them empty"],
    [["--format", "xml"], "stylish, json, sarif, github"],
    [["--verify", "npm test"], "needs --fix"],
    [["--fix", "--diff", "--verify", "npm test"], "cannot be used with --diff"],
    [["--diff", "--format", "json"], "share the standard output"],
    [["--trace"], "--trace needs a value"],
    [["--trace", "a", "--trace", "b"], "takes one command"],
    [["--trace", "a", "--trace-from", "b"], "one of the two"],
    [["--trace-from", "a", "--format", "sarif"], "--trace-from prints the formats stylish and json"],
    [["--trace", "a", "--since", "main"], "cannot be used with --since"],
    [["--write-baseline", "--fix"], "--write-baseline cannot be used with --fix"],
    [["--no-baseline", "--write-baseline"], "cannot be used with --no-baseline"],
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
