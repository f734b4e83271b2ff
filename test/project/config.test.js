import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { CONFIG_SCHEMA } from "../../project/config-schema.js";
import { ConfigError, configFor } from "../../project/config.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { Project, root } from "../support/packed-project.js";

const configOf = (content, more) => configFor(new Project({ "headgate.json": content, ...more }).path("src/a.js"));
const shippedSchema = JSON.parse(readFileSync(`${root}/headgate.schema.json`, "utf8"));

describe("headgate.json", () => {
  it("is the nearest one, and is read again when it changes", () => {
    const project = new Project({ "headgate.json": { maxItems: 1 }, "a/headgate.json": { concurrency: 2 } });
    const optionsIn = (folder) => configFor(project.path(folder, "deep/x.js")).options;
    assert.deepEqual([optionsIn("a"), optionsIn("b")], [{ concurrency: 2 }, { maxItems: 1 }]);
    project.write({ "a/headgate.json": { concurrency: 3 }, "b/headgate.json": "" });
    assert.deepEqual([optionsIn("a"), optionsIn("b")], [{ concurrency: 3 }, {}]);
  });

  it("may have comments, trailing commas, a $schema and a byte-order mark", () => {
    const text = `\uFEFF// ours\r\n{ "$schema": "https://a/b", /* few */ "concurrency": 4, }`;
    for (const encoding of ["utf8", "utf16le"])
      assert.deepEqual(configOf(Buffer.from(text, encoding)).options, { concurrency: 4 });
  });

  it("starts a runtime's path from its own folder", () => {
    for (const runtime of ["./lib/limit.js", "lib/limit.js", ".\\lib\\limit.js"]) {
      const { options, folder } = configOf({ runtime }, { "lib/other.js": "" });
      assert.equal(options.runtime, `${folder}/lib/limit.js`);
    }
    for (const runtime of ["inline", "@/limit.js", "pkg/limit.js"])
      assert.equal(configOf({ runtime }).options.runtime, runtime);
  });

  it("ignores by globs from its own folder", () => {
    const { ignores, folder } = configOf({
      ignore: ["./old/", "/top.js", "**/*.{test,spec}.ts", "gen/**", "!gen/kept.js"],
    });
    const ignored = ["old/a/b.js", "top.js", "a.test.ts", ".hidden/a.spec.ts", "gen/a.js"];
    const checked = ["src/old/a.js", "older/a.js", "src/top.js", "a.test.js", "gen/kept.js"];
    assert.deepEqual(
      [...ignored, ...checked].filter((name) => ignores(`${folder}/${name}`)),
      ignored,
    );
  });

  it("takes folders' names as they are written", () => {
    const { ignores, folder } = configOf({ ignore: ["app/(shop)", "app/[id]", "win\\old", "@(x|y).js"] });
    const ignored = ["app/(shop)/a.js", "app/[id]/a.js", "win/old/a.js", "y.js"];
    assert.deepEqual(
      [...ignored, "app/shop/a.js"].filter((name) => ignores(`${folder}/${name}`)),
      ignored,
    );
  });

  const mistakes = [
    [{ concurency: 8 }, 'no key "concurency"'],
    [{ constructor: 8 }, 'no key "constructor"'],
    [{ concurrency: "8" }, '"concurrency" must be a positive integer, not "8"'],
    [{ concurrency: 0 }, "not 0"],
    [{ concurrency: { disk: 2 } }, "for any of query, process, request, file, default"],
    [{ concurrency: { query: 0 } }, 'not {"query":0}'],
    [{ minRisk: "none" }, '"minRisk" must be one of "high", "medium", "low"'],
    [{ maxItems: 1.5 }, '"maxItems" must be an integer of 0 or more'],
    [{ runtime: "" }, '"runtime" must be a string that is not empty'],
    [{ ignore: "dist" }, '"ignore" must be a list'],
    [{ limiters: [1] }, '"limiters" must be a list'],
    [{ strict: null }, '"strict" must be true or false'],
    [{ onError: "halt" }, '"onError" must be one of "continue", "stop", "drain"'],
    [[], "must hold an object"],
    ['{\n  "strict": true\n  "maxItems": 1\n}', "comma expected at line 3, column 3"],
  ];
  for (const [content, words] of mistakes) {
    it(`is refused by name, as by its schema, for ${JSON.stringify(content)}`, () => {
      const isNamed = ({ file, message }) => message.startsWith(`${file}: `) && message.includes(words);
      assert.throws(
        () => configOf(content),
        (error) => error instanceof ConfigError && isNamed(error),
      );
      assert.equal(new Ajv().validate(shippedSchema, content), false);
    });
  }

  it("has a schema file that holds what the code checks", () => {
    assert.deepEqual(shippedSchema, CONFIG_SCHEMA);
    assert.ok(new Ajv().validate(shippedSchema, { ...DEFAULT_OPTIONS, $schema: "a", ignore: ["b"] }));
  });
});
